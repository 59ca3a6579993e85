import { useEffect, useRef } from 'react';
import { columnOf } from '../../worker/learning/rollout/trace.ts';
import { penOf } from '../network/plots/chart.ts';
import { rowAt } from './lines.ts';
import { watchPlayhead } from './playhead.ts';
import type { Run } from './runs.ts';

const [WIDTH, HEIGHT, MARGIN] = [400, 220, 18];
/** In metres, so that a robot that stands still is a dot. */
const LEAST_SPAN = 1;

type Point = [x: number, y: number];

/** The paths in the picture's units, with x to the right and y up at one scale. */
function project(runs: readonly Run[]): { paths: Point[][]; perMetre: number } {
  const [xs, ys] = [0, 1].map((axis) => runs.map(({ trace }) => columnOf(trace.position, axis)));
  const [x, y] = [xs, ys].map((columns) => {
    const all = columns.flatMap((column) => [...column]);
    const [low, high] = [Math.min(...all), Math.max(...all)];
    return { middle: (low + high) / 2, span: Math.max(high - low, LEAST_SPAN) };
  });
  const perMetre = Math.min((WIDTH - 2 * MARGIN) / x.span, (HEIGHT - 2 * MARGIN) / y.span);
  const paths = xs.map((column, run) =>
    Array.from(column, (value, row): Point => [
      WIDTH / 2 + perMetre * (value - x.middle),
      HEIGHT / 2 - perMetre * (ys[run][row] - y.middle),
    ]),
  );
  return { paths, perMetre };
}

/** Where each run went, with a dot at the playhead and a cross at each fall. */
export function Paths({ runs }: { runs: readonly Run[] }): React.JSX.Element {
  const picture = useRef<SVGSVGElement>(null);
  const { paths, perMetre } = project(runs);
  const pointAt = (run: number, time: number): Point =>
    paths[run][rowAt(runs[run].trace.time, time)];
  const metres = 10 ** Math.ceil(Math.log10(12 / perMetre));
  const pitch = metres * perMetre;
  const [startX, startY] = paths[0][0];

  useEffect(() => {
    const dots = picture.current!.querySelectorAll('circle');
    return watchPlayhead((time) =>
      dots.forEach((dot, run) =>
        dot.setAttribute('transform', `translate(${pointAt(run, time).join()})`),
      ),
    );
  });

  return (
    <figure className="run-paths" aria-label="Paths from above">
      <figcaption>
        <h3>From above</h3>
        <span className="unit">Grid {metres} m, starting to the right</span>
      </figcaption>
      <svg ref={picture} viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden>
        <pattern
          id="run-grid"
          x={startX}
          y={startY}
          width={pitch}
          height={pitch}
          patternUnits="userSpaceOnUse"
        >
          <path d={`M0 ${pitch}V0H${pitch}`} />
        </pattern>
        <rect width={WIDTH} height={HEIGHT} fill="url(#run-grid)" />
        {runs.map(({ number, summary }, pen) => (
          <g key={number} color={`var(${penOf({ pen }).token})`}>
            <polyline
              points={paths[pen].map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ')}
            />
            <path
              d={summary.falls
                .map(({ time }) => `M${pointAt(pen, time).join()}m-4-4l8 8m0-8l-8 8`)
                .join('')}
            />
            <circle r={4} />
          </g>
        ))}
      </svg>
    </figure>
  );
}
