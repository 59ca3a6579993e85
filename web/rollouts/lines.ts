// Runs as lines on charts.
import { type ChannelName, columnOf } from '../../worker/learning/rollout/trace.ts';
import type { Run } from './runs.ts';

export const AXES = [
  { name: 'Forward', unit: 'm/s' },
  { name: 'Left', unit: 'm/s' },
  { name: 'Yaw rate', unit: 'rad/s' },
] as const;

/** A pen this far on has the same colour, and is dashed. */
const DASHED = 8;
/** Of one group. A height scan has hundreds. */
const MOST_LINES = 48;

export interface Line {
  label: string;
  pen: number;
  unit: string;
  times: Float64Array;
  values: Float32Array;
}

function lineOf(
  { trace }: Run,
  channel: ChannelName,
  column: number,
): Pick<Line, 'times' | 'values'> {
  return { times: trace.time, values: columnOf(trace[channel], column) };
}

/** A run's pen is its place in `runs`. */
export function overlaid(
  runs: readonly Run[],
  channel: ChannelName,
  unit: string,
  column = 0,
): Line[] {
  return runs.map((run, pen) => ({
    label: `Run ${run.number}`,
    pen,
    unit,
    ...lineOf(run, channel, column),
  }));
}

export function trackingLines(runs: readonly Run[], axis: number): Line[] {
  const { unit } = AXES[axis];
  const commands = overlaid(runs, 'command', unit, axis);
  const [first, second = first] = commands.map(({ values }) => values);
  const isShared = first.length === second.length && first.every((value, i) => value === second[i]);
  return [
    ...overlaid(runs, 'velocity', unit, axis),
    ...(isShared
      ? [{ ...commands[0], label: 'Command', pen: 2 * DASHED - 1 }]
      : commands.map((line) => ({
          ...line,
          label: `${line.label} command`,
          pen: line.pen + DASHED,
        }))),
  ];
}

export function groupLines(run: Run, channel: 'observation' | 'action', group: string): Line[] {
  return [...run.labels[channel].entries()]
    .filter(([, label]) => label.group === group)
    .slice(0, MOST_LINES)
    .map(([column, { name, unit }], pen) => ({
      label: name,
      pen,
      unit,
      ...lineOf(run, channel, column),
    }));
}

/** The last sample that is not after `time`, or the first. */
export function rowAt(times: ArrayLike<number>, time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
