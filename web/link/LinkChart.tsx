import { useEffect, useRef } from 'react';
import uPlot from 'uplot';
import { chartOptions } from '../network/plots/chart.ts';
import { Pen } from '../rollouts/Chart.tsx';
import { useView } from '../store/view.ts';
import { HISTORY_MS, type Sample, useLinkHistory } from './history.ts';
import { type Figures, partsOf } from './rates.ts';
import { Figure, scaled } from './Figure.tsx';

/** The same on every chart, so that their times line up. */
const AXIS_WIDTH = 80;

export interface ChartKind {
  title: string;
  unit: string;
  /** Its axis reaches at least this high, so that noise around zero looks like nothing. */
  least: number;
  lines: { figure: keyof Figures; label: string; pen: number }[];
}

function dataOf(samples: readonly Sample[], key: string, { lines }: ChartKind): uPlot.AlignedData {
  const parts = samples.map(
    ({ rates }) => rates && partsOf(rates).find((part) => part.key === key),
  );
  return [
    samples.map(({ timeMs }) => (timeMs - samples.at(-1)!.timeMs) / 1000),
    ...lines.map(({ figure }) =>
      parts.map((part) => (Number.isFinite(part?.figures[figure]) ? part!.figures[figure]! : null)),
    ),
  ];
}

/** Draws until the returned function is called. */
function draw(frame: HTMLElement, key: string, kind: ChartKind): () => void {
  const { unit, least, lines } = kind;
  const pens = lines.map(({ pen }) => ({ pen, unit }));
  const options = chartOptions(pens, () => [-HISTORY_MS / 1000, 0]);
  const range: uPlot.Range.Function = (_, __, most) => [0, Math.max(1.1 * most || 0, least)];
  const values = (_: uPlot, ticks: number[]): string[] =>
    ticks.map((tick) => scaled(tick, unit).join(' '));
  const chart = new uPlot(
    {
      ...options,
      cursor: { show: false },
      scales: { ...options.scales, [`y ${unit}`]: { range } },
      axes: options.axes?.map((axis, i) =>
        i > 0 ? { ...axis, size: AXIS_WIDTH, space: 20, values } : axis,
      ),
      series: options.series.map((series) => ({ ...series, points: { show: false } })),
    },
    dataOf(useLinkHistory.getState().samples, key, kind),
    frame,
  );
  const resizing = new ResizeObserver(([{ contentRect }]) => {
    const { width, height } = contentRect;
    if (width > 0 && height > 0) chart.setSize({ width, height });
  });
  resizing.observe(frame);
  const stop = useLinkHistory.subscribe(({ samples }) => chart.setData(dataOf(samples, key, kind)));
  return () => {
    stop();
    resizing.disconnect();
    chart.destroy();
  };
}

interface LinkChartProps {
  kind: ChartKind;
  /** The key of the part that is drawn, and its latest figures. */
  part: string;
  figures: Figures;
}

export function LinkChart({ kind, part, figures }: LinkChartProps): React.JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const theme = useView((view) => view.theme);
  useEffect(() => draw(frame.current!, part, kind), [part, kind, theme]);
  const { title, unit, lines } = kind;
  return (
    <figure className="run-chart" aria-label={`${title} chart`}>
      <figcaption>
        <h3>{title}</h3>
        <ul>
          {lines.map(({ figure, label, pen }) => (
            <li key={figure}>
              <Pen pen={pen} />
              <span className="name">{label}</span>
              <output className="readout" aria-label={`${title}: ${label}`} aria-live="off">
                <Figure value={figures[figure]} unit={unit} />
              </output>
            </li>
          ))}
        </ul>
      </figcaption>
      <div ref={frame} className="frame" />
    </figure>
  );
}
