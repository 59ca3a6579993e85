import { useEffect, useRef } from 'react';
import {
  type Attitude,
  type ImuMessage,
  readAttitude,
} from '../../../worker/perception/attitude.ts';
import { reading, write } from '../../controls/format.ts';
import { AgeMark, FaultMark, keepMarks } from '../marks.tsx';
import { OneTopic } from '../OneTopic.tsx';
import { Reception } from '../reception.ts';
import type { SensorTopic } from '../sensor-topics.ts';
import { holdFrames, placementFault } from '../transforms.ts';

const DEGREES = 180 / Math.PI;
/** The dial has a radius of 50, and the horizon moves by this for each degree of pitch. */
const PER_DEGREE = 1.2;
const RUNGS = [-60, -40, -30, -20, -10, 10, 20, 30, 40, 60];
const BANKS = [-60, -45, -30, -20, -10, 0, 10, 20, 30, 45, 60];
const ANGLES = { Roll: 'roll', Pitch: 'pitch', Yaw: 'yaw' } as const;

/** The world as the robot sees it: the horizon turns against the roll, and rises as the nose drops. */
function horizonTransform({ roll, pitch }: Attitude): string {
  return `rotate(${(-roll * DEGREES).toFixed(1)}) translate(0 ${(-pitch * DEGREES * PER_DEGREE).toFixed(1)})`;
}

function Indicator({ topic: { name } }: { topic: SensorTopic }): React.JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  const horizon = useRef<SVGGElement>(null);

  useEffect(() => {
    const { frames, isSettled, release } = holdFrames();
    const [ball, numbers] = [horizon.current!, root.current!.querySelectorAll('.readout > b')];
    let attitude: Attitude | undefined;
    let fault: string | undefined;
    const reception = new Reception<ImuMessage>(name, (imu, { frame }) => {
      if (!isSettled()) return;
      const mount = frames.onBody(frame);
      const lost = 'missing' in mount;
      fault = lost ? `${placementFault(mount)} These are the IMU’s own angles.` : undefined;
      attitude = readAttitude(imu, lost ? undefined : mount.pose.orientation);
      const transform = horizonTransform(attitude);
      if (ball.getAttribute('transform') !== transform) ball.setAttribute('transform', transform);
    });
    const stopMarks = keepMarks(root.current!, () => {
      Object.values(ANGLES).forEach((angle, i) =>
        write(numbers[i], reading((attitude?.[angle] ?? NaN) * DEGREES, 1)),
      );
      const status = reception.status();
      return {
        ...status,
        state: attitude ? status.state : 'waiting',
        fault: status.fault ?? fault,
      };
    });
    return () => [reception.close, stopMarks, release].forEach((stop) => stop());
  }, [name]);

  return (
    <div ref={root} className="sensor-view attitude">
      <header>
        <span className="name" title={name}>
          {name}
        </span>
        <AgeMark />
      </header>
      <div className="dial">
        <svg viewBox="-50 -50 100 100" aria-hidden>
          <g ref={horizon}>
            <path className="sky" d="M-80-200h160V0H-80z" />
            <path className="earth" d="M-80 0h160v200H-80z" />
            <path d="M-80 0H80" />
            {RUNGS.map((degrees) => (
              <g key={degrees} transform={`translate(0 ${degrees * PER_DEGREE})`}>
                <path d={degrees % 20 ? 'M-6 0H6' : 'M-12 0H12'} />
                {degrees % 20 === 0 && (
                  <text x={15} y={2.5}>
                    {Math.abs(degrees)}°
                  </text>
                )}
              </g>
            ))}
          </g>
          {BANKS.map((degrees) => (
            <path
              key={degrees}
              transform={`rotate(${degrees})`}
              d={degrees % 30 ? 'M0-50v4' : 'M0-50v7'}
            />
          ))}
          <path className="wings" d="M-34 0h22l6 6 6-6 6 6 6-6h22" />
        </svg>
      </div>
      <FaultMark />
      <div className="angles">
        {Object.keys(ANGLES).map((label) => (
          <div key={label} className="gauge">
            <span>{label}</span>
            <output className="readout" aria-label={`${label} angle`} aria-live="off">
              <b />°
            </output>
          </div>
        ))}
      </div>
    </div>
  );
}

export function AttitudePanel(): React.JSX.Element {
  return (
    <OneTopic
      label="Attitude"
      icon="attitude"
      sensor="IMU"
      types="Imu"
      kinds={['imu']}
      View={Indicator}
    />
  );
}
