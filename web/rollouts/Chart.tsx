import { useCallback, useEffect, useRef } from 'react';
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

/** Draws until the returned function is called, and has each line's value shown in the legend. */
export type DrawChart = (frame: HTMLElement, show: (texts: string[]) => void) => () => void;

interface FigureProps {
  title: string;
  /** Takes the place of the title on screen. */
  heading?: React.ReactNode;
  lines: readonly Pick<Line, 'label' | 'pen'>[];
  /** A new function draws the chart anew. */
  draw: DrawChart;
}

/** A chart and its legend, whose values are written straight into the page. */
export function ChartFigure({ title, heading, lines, draw }: FigureProps): React.JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const legend = useRef<HTMLUListElement>(null);
  const theme = useView((view) => view.theme);

  useEffect(() => {
    const outputs = legend.current!.querySelectorAll('output');
    return draw(frame.current!, (texts) => texts.forEach((text, i) => write(outputs[i], text)));
  }, [draw, theme]);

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

interface ChartProps extends Pick<FigureProps, 'title' | 'heading'> {
  /** A new array draws the chart anew. */
  lines: readonly Line[];
  runs: readonly Run[];
}

/** Of whole runs, against time. */
export function Chart({ runs, ...figure }: ChartProps): React.JSX.Element {
  const { lines } = figure;
  const draw = useCallback<DrawChart>(
    (frame, show) =>
      drawLines(frame, lines, runs, (time) =>
        show(
          lines.map(({ times, values }) =>
            reading(time <= times.at(-1)! ? values[rowAt(times, time)] : undefined, 3),
          ),
        ),
      ),
    [lines, runs],
  );
  return <ChartFigure {...figure} draw={draw} />;
}
