import { useEffect, useRef } from 'react';
import { reading, write } from '../controls/format.ts';
import { penOf } from '../network/plots/chart.ts';
import { useView } from '../store/view.ts';
import { drawLines } from './draw-lines.ts';
import { type Line, rowAt } from './lines.ts';
import type { Run } from './runs.ts';

export function Pen({ pen }: { pen: number }): React.JSX.Element {
  const { token, dashed } = penOf({ pen });
  return <span className="pen" data-dashed={dashed} style={{ color: `var(${token})` }} />;
}

interface ChartProps {
  title: string;
  /** Takes the place of the title on screen. */
  heading?: React.ReactNode;
  /** A new array draws the chart anew. */
  lines: readonly Line[];
  runs: readonly Run[];
}

/** A chart and its legend, whose values are written straight into the page. */
export function Chart({ title, heading, lines, runs }: ChartProps): React.JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const legend = useRef<HTMLUListElement>(null);
  const theme = useView((view) => view.theme);

  useEffect(() => {
    const outputs = legend.current!.querySelectorAll('output');
    return drawLines(frame.current!, lines, runs, (time) =>
      lines.forEach(({ times, values }, i) => {
        const value = time <= times.at(-1)! ? values[rowAt(times, time)] : undefined;
        write(outputs[i], reading(value, 3));
      }),
    );
  }, [lines, runs, theme]);

  return (
    <figure className="run-chart" aria-label={title}>
      <figcaption>
        {heading ?? <h3>{title}</h3>}
        <ul ref={legend}>
          {lines.map(({ label, pen }) => (
            <li key={pen}>
              <Pen pen={pen} />
              <span className="name" title={label}>
                {label}
              </span>
              <output className="readout" aria-label={`${title}: ${label}`} aria-live="off" />
            </li>
          ))}
        </ul>
      </figcaption>
      <div ref={frame} className="frame" />
    </figure>
  );
}
