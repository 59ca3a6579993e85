// A chart of whole runs, with their falls and pushes, and the playhead.
import uPlot from 'uplot';
import { chartOptions } from '../network/plots/chart.ts';
import { readToken } from '../store/theme.ts';
import type { Line } from './lines.ts';
import { seek, usePlayhead, watchPlayhead } from './playhead.ts';
import type { Run } from './runs.ts';

/** The same on every chart, so that their times line up. */
const AXIS_WIDTH = 76;

/** Keeps a chart the size of its frame. Returns how to stop. */
export function fitTo(chart: uPlot, frame: HTMLElement): () => void {
  const resizing = new ResizeObserver(([{ contentRect }]) => {
    const { width, height } = contentRect;
    if (width > 0 && height > 0) chart.setSize({ width, height });
  });
  resizing.observe(frame);
  return () => resizing.disconnect();
}

function drawEvents(chart: uPlot, runs: readonly Run[]): void {
  const { ctx, bbox } = chart;
  const size = 4 * devicePixelRatio;
  ctx.save();
  for (const { summary } of runs) {
    ctx.fillStyle = readToken('--error');
    for (const { time } of summary.falls)
      ctx.fillRect(chart.valToPos(time, 'x', true) - size / 4, bbox.top, size / 2, bbox.height);
    ctx.fillStyle = readToken('--text-muted');
    for (const { time } of summary.pushes) {
      const x = chart.valToPos(time, 'x', true);
      ctx.fill(new Path2D(`M${x} ${bbox.top}l${size} ${-1.5 * size}h${-2 * size}z`));
    }
  }
  ctx.restore();
}

/** Draws until the returned function is called. `onTime` has the pointer's time, or else the playhead's. */
export function drawLines(
  frame: HTMLElement,
  lines: readonly Line[],
  runs: readonly Run[],
  onTime: (time: number) => void,
): () => void {
  const seconds = Math.max(0.01, ...runs.map(({ summary }) => summary.seconds));
  const options = chartOptions(lines, () => [0, seconds]);
  const playhead = Object.assign(document.createElement('div'), { className: 'playhead' });
  const report = (chart: uPlot): void => {
    const { left = -1 } = chart.cursor;
    onTime(left < 0 ? usePlayhead.getState().time : chart.posToVal(left, 'x'));
  };
  const tables = lines.map(({ times, values }): uPlot.AlignedData => [
    [...times],
    Array.from(values, (value) => (Number.isFinite(value) ? value : null)),
  ]);
  const chart = new uPlot(
    {
      ...options,
      axes: options.axes?.map((axis, i) =>
        i > 0 ? { ...axis, size: AXIS_WIDTH, space: 22 } : axis,
      ),
      hooks: { draw: [(drawn) => drawEvents(drawn, runs)], setCursor: [report] },
    },
    uPlot.join(tables),
    frame,
  );
  chart.over.append(playhead);
  chart.over.addEventListener('click', ({ offsetX }) => seek(chart.posToVal(offsetX, 'x')));

  const stopFitting = fitTo(chart, frame);
  const stopWatching = watchPlayhead((time) => {
    playhead.style.left = `${100 * Math.min(time / seconds, 1)}%`;
    report(chart);
  });
  return () => {
    stopWatching();
    stopFitting();
    chart.destroy();
  };
}
