import { toCsv, type Column } from '../../formats/csv.ts';
import type { LabelledRollout } from './run-controller.ts';
import { columnOf, type ChannelName } from './trace.ts';

const AXES = ['forward (m/s)', 'left (m/s)', 'yaw rate (rad/s)'];

/** A row for each sample. Each push and fall is on the first row that is not before it. */
export function traceCsv({ trace, summary, labels }: LabelledRollout): string {
  const times = trace.time;
  const columns = (channel: ChannelName, titles: string[]): Column[] =>
    titles.map((title, i) => {
      // A float32 has no more digits than these.
      const values = Array.from(columnOf(trace[channel], i), (value) =>
        Number(value.toPrecision(7)),
      );
      return { title, times, values };
    });
  const events = (title: string, amounts: [time: number, amount: number][]): Column => {
    const values = new Float64Array(times.length);
    for (const [time, amount] of amounts) values[times.findIndex((row) => row >= time)] += amount;
    return { title, times, values };
  };
  const table = toCsv([
    ...columns(
      'command',
      AXES.map((axis) => `command ${axis}`),
    ),
    ...columns(
      'velocity',
      AXES.map((axis) => `velocity ${axis}`),
    ),
    ...columns('position', ['x (m)', 'y (m)', 'z (m)']),
    ...columns('height', ['height (m)']),
    ...columns('tilt', ['tilt (rad)']),
    ...columns('callMs', ['call (ms)']),
    events(
      'push (m/s)',
      summary.pushes.map(({ time, velocity }) => [time, Math.hypot(...velocity)]),
    ),
    events(
      'falls',
      summary.falls.map(({ time }) => [time, 1]),
    ),
    ...(['observation', 'action'] as const).flatMap((channel) =>
      columns(
        channel,
        labels[channel].map(
          ({ group, name, unit }) => `${channel}/${group}/${name}${unit && ` (${unit})`}`,
        ),
      ),
    ),
  ]);
  // Without the mark, Excel does not read it as UTF-8.
  return `\uFEFF${table}`;
}
