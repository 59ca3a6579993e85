// The plot's canvas. Time runs up to 0 at the right, and each unit has an axis of its own.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { plotView, type Series } from '../../store/plots.ts';
import { readToken } from '../../store/theme.ts';
import { significant } from '../format.ts';

const COLORS = 8;
const DRAW_MS = 50;

export function penOf({ pen }: { pen: number }): { token: `--${string}`; dashed: boolean } {
  return { token: `--series-${(pen % COLORS) + 1}`, dashed: pen >= COLORS };
}

function axis(unit: string, gridded: boolean): uPlot.Axis {
  return {
    stroke: readToken('--text-muted'),
    font: `11px ${readToken('--font')}`,
    grid: { show: gridded, stroke: readToken('--line'), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => `${significant(tick, 9)} ${unit}`.trim()),
  };
}

/** How every chart against time looks. `span` gives the times at its two ends. */
export function chartOptions(
  series: readonly Pick<Series, 'pen' | 'unit'>[],
  span: () => [from: number, to: number],
): uPlot.Options {
  const units = [...new Set(series.map(({ unit }) => unit))];
  return {
    width: 0,
    height: 0,
    padding: [12, units.length > 1 ? 0 : 16, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: { x: { time: false, range: span } },
    axes: [
      { ...axis('s', true), size: 26, space: 64 },
      ...units.map((unit, i) => ({
        ...axis(unit, i === 0),
        scale: `y ${unit}`,
        side: i % 2 === 0 ? 3 : 1,
        size: (_: uPlot, labels?: string[]) =>
          14 + 6.5 * Math.max(4, ...(labels ?? []).map(({ length }) => length)),
      })),
    ],
    series: [
      {},
      ...series.map((one) => ({
        scale: `y ${one.unit}`,
        stroke: readToken(penOf(one).token),
        dash: penOf(one).dashed ? [6, 4] : [],
        width: 1.5,
        pxAlign: 0,
        points: { size: 4, fill: readToken(penOf(one).token) },
      })),
    ],
  };
}

/**
 * Draws until the returned function is called. After each draw `onValues` has each series' value:
 * under the pointer, or else the latest.
 */
export function drawChart(
  frame: HTMLElement,
  series: readonly Series[],
  onValues: (values: number[]) => void,
): () => void {
  let view = plotView();
  let drawn = '';
  const chart = new uPlot(
    chartOptions(series, () => [view.from - view.to, 0]),
    undefined,
    frame,
  );

  function draw(): void {
    view = plotView();
    const { from, to, traceOf } = view;
    const { clientWidth: width, clientHeight: height } = frame;
    const picture = [from, to, width, height].join();
    if (picture !== drawn && width > 0 && height > 0) {
      const tables = series.map((one): uPlot.AlignedData => {
        const { times, values } = traceOf(one).outline(from, to, width);
        return [times.map((time) => time - to), values.map((y) => (Number.isFinite(y) ? y : null))];
      });
      if (width !== chart.width || height !== chart.height) chart.setSize({ width, height });
      chart.setData(uPlot.join(tables));
      drawn = picture;
    }
    const { left = -1 } = chart.cursor;
    const time = left < 0 ? to : to + chart.posToVal(left, 'x');
    onValues(series.map((one) => traceOf(one).valueAt(time)));
  }

  const timer = setInterval(draw, DRAW_MS);
  draw();
  return () => {
    clearInterval(timer);
    chart.destroy();
  };
}
