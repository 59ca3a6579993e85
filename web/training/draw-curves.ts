// A chart against iterations, which grows as a training goes on.
import uPlot from 'uplot';
import { significant } from '../network/format.ts';
import { chartOptions } from '../network/plots/chart.ts';
import { fitTo } from '../rollouts/draw-lines.ts';
import { rowAt } from '../rollouts/lines.ts';
import { chartsOf, type CurveChart } from './charts.ts';
import { useWatched } from './watched.ts';

const AXIS_WIDTH = 54;
const SHORT = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
/** From the least value to the greatest, beyond which an early loss would flatten the rest. */
const LOG_RATIO = 50;

export function isLogarithmic({ range, lines }: CurveChart): boolean {
  const values = lines.flatMap((line) => [...line.values]);
  const least = values.reduce((a, b) => Math.min(a, b), Infinity);
  return range === 'wide' && least > 0 && values.some((value) => value > LOG_RATIO * least);
}

const decades: uPlot.Axis.Filter = (_, ticks) =>
  ticks.map((tick) => (tick.toExponential(0).startsWith('1e') ? tick : null));

const fromZero = (least: number): uPlot.Scale => ({
  range: (_, __, most) => [0, Math.max(1.1 * most || 0, least)],
});

function optionsOf(plan: CurveChart): uPlot.Options {
  const { lines, unit, range } = plan;
  const options = chartOptions(
    lines.map(({ pen }) => ({ pen, unit })),
    () => [0, useWatched.getState().progress?.iterations || 1],
  );
  const [across, up] = options.axes!;
  const scales: Record<CurveChart['range'], uPlot.Scale> = {
    share: { range: [0, 1] },
    time: fromZero(0.1),
    count: fromZero(5),
    wide: isLogarithmic(plan) ? { distr: 3 } : {},
  };
  const grid: uPlot.Axis.Grid = { ...up.grid, ...(isLogarithmic(plan) && { filter: decades }) };
  const label = (tick: number | null): string =>
    tick === null ? '' : `${significant(tick, 6)} ${unit}`.trim();
  return {
    ...options,
    scales: { ...options.scales, [up.scale!]: scales[range] },
    axes: [
      { ...across, space: 48, values: (_, ticks) => ticks.map((tick) => SHORT.format(tick)) },
      { ...up, grid, size: AXIS_WIDTH, space: 22, values: (_, ticks) => ticks.map(label) },
    ],
  };
}

/** Draws until the returned function is called. `show` has the values under the pointer, or else the latest. */
export function drawCurves(
  frame: HTMLElement,
  title: string,
  show: (texts: string[]) => void,
): () => void {
  const find = (): CurveChart | undefined =>
    chartsOf(useWatched.getState().curves).find((chart) => chart.title === title);
  let plan = find();
  if (!plan) return () => {};

  function report(chart: uPlot): void {
    const { left = -1 } = chart.cursor;
    const at = left < 0 ? Infinity : chart.posToVal(left, 'x');
    const { lines, unit } = plan!;
    const values = lines.map((line) => line.values[rowAt(line.iterations, at)]);
    show(values.map((value) => `${significant(value, 3)} ${unit}`.trim()));
  }
  const tables = ({ lines }: CurveChart): uPlot.AlignedData =>
    uPlot.join(
      lines.map(({ iterations, values }) => [
        [...iterations],
        Array.from(values, (value) => (Number.isFinite(value) ? value : null)),
      ]),
    );
  const hooks = { setCursor: [report], setData: [report] };
  const chart = new uPlot({ ...optionsOf(plan), hooks }, tables(plan), frame);
  const stops = [
    fitTo(chart, frame),
    useWatched.subscribe(({ curves }, before) => {
      const grown = curves !== before.curves && find();
      // With other lines, the panel makes another chart.
      if (grown && grown.lines.length === plan!.lines.length) chart.setData(tables((plan = grown)));
    }),
    () => chart.destroy(),
  ];
  return () => stops.forEach((stop) => stop());
}
