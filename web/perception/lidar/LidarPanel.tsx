import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { IDENTITY, ZERO } from '../../../worker/math/spatial.ts';
import type { Cloud } from '../../../worker/perception/cloud.ts';
import { rangeOf, steadyRange } from '../../../worker/perception/color-map.ts';
import { transformPoints, valuesOf } from '../../../worker/perception/coloring.ts';
import { projectTopDown } from '../../../worker/perception/top-down.ts';
import { Button } from '../../controls/Button.tsx';
import { decodeCloud } from '../cloud-decoders.ts';
import { AgeMark, FaultMark, keepMarks, type Legend, LegendMark } from '../marks.tsx';
import { OneTopic } from '../OneTopic.tsx';
import { type Origin, Reception } from '../reception.ts';
import type { SensorTopic } from '../sensor-topics.ts';
import { holdFrames, placementFault } from '../transforms.ts';

/** In metres, to the outer of four rings. */
const RADII = [1, 2, 4, 8, 20, 40, 100, 200];
const RINGS = [1, 2, 3, 4];
/** CSS pixels to a point. */
const POINT_SIZE = 2;

const sideOf = ({ clientWidth }: Element): number => Math.ceil(clientWidth / POINT_SIZE);

function Rings({ radius }: { radius: number }): React.JSX.Element {
  return (
    <svg className="rings" aria-hidden>
      {RINGS.map((ring) => (
        <circle key={ring} cx="50%" cy="50%" r={`${12.5 * ring - 0.2}%`} />
      ))}
      {[2, 4].map((ring) => (
        <text key={ring} x={`${50 + 12.5 * ring}%`} y="50%" dx={-3} dy={4}>
          {(radius * ring) / 4} m
        </text>
      ))}
      <svg x="50%" y="50%" overflow="visible">
        <path d="M0-7 5 6 0 3-5 6z" />
      </svg>
    </svg>
  );
}

function TopDown({ topic: { name, kind } }: { topic: SensorTopic }): React.JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const redraw = useRef(() => {});
  const [zoom, setZoom] = useState(3);
  const radius = useEffectEvent(() => RADII[zoom]);

  useEffect(() => {
    const { frames, isSettled, release } = holdFrames();
    const element = canvas.current!;
    let last: (Origin & { cloud: Cloud }) | undefined;
    let legend: Legend | undefined;
    let fault: string | undefined;

    function draw(): void {
      const side = sideOf(element);
      if (!last || side === 0 || !isSettled()) return;
      const located = frames.aboutRobot(last.frame, last.time || undefined);
      const lost = 'missing' in located;
      fault = lost
        ? `${placementFault(located)} It is drawn about the sensor.`
        : placementFault(located);
      const placed = { cloud: last.cloud, ...(lost ? { pose: IDENTITY, eye: ZERO } : located) };
      // A scan is flat.
      const values = valuesOf(placed, kind === 'scan' ? 'range' : 'height');
      const range = steadyRange(rangeOf(values), legend?.range);
      legend = { range, unit: 'm', ramp: 'rising' };
      const points = transformPoints(last.cloud.positions, placed.pose);
      const rgba = projectTopDown(points, values, range, radius(), side);
      if (element.height !== side || element.width !== side) element.width = element.height = side;
      element
        .getContext('2d', { willReadFrequently: true })!
        .putImageData(new ImageData(rgba, side), 0, 0);
    }

    const reception = new Reception(name, (message, origin) => {
      last = { ...origin, cloud: decodeCloud(kind, message) };
      draw();
    });
    const stopMarks = keepMarks(root.current!, () => {
      // The transforms may have come since, or the panel may have another size.
      if (fault || !legend || element.width !== sideOf(element)) draw();
      const status = reception.status();
      return { ...status, fault: status.fault ?? fault, legend };
    });
    redraw.current = draw;
    return () => [reception.close, stopMarks, release].forEach((stop) => stop());
  }, [name, kind]);

  useEffect(() => redraw.current(), [zoom]);

  return (
    <div ref={root} className="sensor-view top-down">
      <figure
        className="dial"
        aria-label={`Points within ${RADII[zoom]} m, from above. The robot faces up.`}
      >
        <canvas ref={canvas} />
        <Rings radius={RADII[zoom]} />
      </figure>
      <header>
        <span className="name" title={name}>
          {name}
        </span>
        <AgeMark />
      </header>
      <FaultMark />
      <footer>
        <Button
          icon="subtract"
          label="Zoom out"
          disabled={zoom === RADII.length - 1}
          onClick={() => setZoom(zoom + 1)}
        />
        <LegendMark />
        <Button
          icon="add"
          label="Zoom in"
          disabled={zoom === 0}
          onClick={() => setZoom(zoom - 1)}
        />
      </footer>
    </div>
  );
}

export function LidarPanel(): React.JSX.Element {
  return (
    <OneTopic
      label="Lidar"
      icon="lidar"
      sensor="lidar"
      types="PointCloud2 or LaserScan"
      kinds={['cloud', 'scan']}
      View={TopDown}
    />
  );
}
