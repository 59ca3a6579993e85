// What a rollout records: a table with a row for each sample, whose size is fixed when it starts.
import type { Vec3 } from '../../math/spatial.ts';

/** In seconds. A long run, or one with very wide rows, is sampled less often. */
const SAMPLE_PERIOD = 0.02;
const MOST_SAMPLES = 6000;
const MOST_VALUES = 2_000_000;

/** Row-major, `width` numbers to a sample. */
export interface Channel {
  width: number;
  values: Float32Array;
}

export interface Sample {
  /** Forward, left and yaw rate, as is `velocity`. */
  command: Vec3;
  velocity: Vec3;
  /** Of the trunk in the world, and `height` above the ground under it. */
  position: Vec3;
  height: readonly [number];
  tilt: readonly [number];
  /** The slowest call of the controller since the sample before, or else its last. */
  callMs: readonly [number];
  observation: ArrayLike<number>;
  action: ArrayLike<number>;
  /** For each of the robot's bodies, a position and a quaternion. */
  poses: ArrayLike<number>;
}

export type ChannelName = keyof Sample;
export type Trace = { time: Float64Array } & Record<ChannelName, Channel>;

/** One column of a channel. */
export function columnOf({ width, values }: Channel, column: number): Float32Array {
  const rows = width === 0 ? 0 : values.length / width;
  return Float32Array.from({ length: rows }, (_, row) => values[row * width + column]);
}

export class TraceRecorder {
  /** Time steps from one sample to the next. */
  readonly stride: number;
  readonly #time: Float64Array;
  readonly #channels: [ChannelName, Channel][];
  #rows = 0;

  /** For a run of `steps`, whose samples are as wide as `first`. */
  constructor(first: Sample, steps: number, timeStep: number) {
    const widths = (Object.keys(first) as ChannelName[]).map(
      (name) => [name, first[name].length] as const,
    );
    const rowWidth = widths.reduce((sum, [, width]) => sum + width, 0);
    const most = Math.min(MOST_SAMPLES, Math.ceil(MOST_VALUES / rowWidth));
    this.stride = Math.max(Math.round(SAMPLE_PERIOD / timeStep), Math.ceil(steps / most), 1);
    // With room for the start, and for an end that falls between two samples.
    const rows = Math.floor(steps / this.stride) + 2;
    this.#time = new Float64Array(rows);
    this.#channels = widths.map(([name, width]) => [
      name,
      { width, values: new Float32Array(rows * width) },
    ]);
  }

  /** A second sample at the same time replaces the first. */
  add(time: number, sample: Sample): void {
    if (this.#time[this.#rows - 1] === time) this.#rows--;
    for (const [name, { width, values }] of this.#channels)
      for (let i = 0; i < width; i++) values[this.#rows * width + i] = sample[name][i];
    this.#time[this.#rows++] = time;
  }

  finish(): Trace {
    const channels = this.#channels.map(([name, { width, values }]) => [
      name,
      { width, values: values.slice(0, this.#rows * width) },
    ]);
    return { time: this.#time.slice(0, this.#rows), ...Object.fromEntries(channels) } as Trace;
  }
}
