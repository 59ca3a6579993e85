import type { LidarModel } from '../../formats/sensors/sensor-model.ts';
import { clamp } from '../../math/scalar.ts';
import { checkLength, type Vector } from '../arguments.ts';
import { sphericalPattern, type RayPattern } from '../ray-grid.ts';
import type { Work } from './capture.ts';
import type { NoiseField } from './noise.ts';
import { Sensor, type Moment } from './sensor.ts';

/** Some of a lidar's columns: `count` of them from `first`, which wrap around to column 0. */
export interface Sweep {
  first: number;
  count: number;
}

/** Columns that are cast together. */
const STRIP = 64;
/** In columns. A sweep that is whole but for rounding counts as whole. */
const SLACK = 1e-6;

/** With both ends, or in the middle if there is only one. */
const spread = (count: number, from: number, to: number): Float64Array =>
  Float64Array.from(
    { length: count },
    (_, i) => from + (to - from) * (count > 1 ? i / (count - 1) : 0.5),
  );

export class SpinningLidar extends Sensor<LidarModel, Float32Array> {
  /** How far its head has turned, in columns, within one turn. */
  #phase = 0;
  /** Of the last update, or of all since the scan was set. It ends at the head. */
  #swept = 0;
  #pattern?: RayPattern;

  /** The x, y and z in its own frame of each hit of the last sweep, column by column. */
  getScan(): Float32Array {
    return this.read()?.slice() ?? new Float32Array();
  }

  /** A viewer's points get the sensor's range and noise. Any others are kept as they are. */
  setScan(points: Vector, moment?: Moment): void {
    checkLength('The scan, with three to a point,', points, 3 * Math.ceil(points?.length / 3));
    const isRendered = this.getMeasurementSource() === 'viewer';
    this.write(isRendered ? this.#degrade(points) : new Float32Array(points), moment);
  }

  /** Each column's angle about z, in the order in which they are swept. */
  getYaws(): Float64Array {
    const { yawSamples, fan, clockwise } = this.model;
    if (fan) return spread(yawSamples, ...fan);
    const step = ((clockwise ? -2 : 2) * Math.PI) / yawSamples;
    return Float64Array.from({ length: yawSamples }, (_, i) => i * step);
  }

  /** Each row's angle above the x-y plane, from the lowest. */
  getPitches(): Float64Array {
    const { pitchSamples, minPitch, maxPitch } = this.model;
    return spread(pitchSamples, minPitch, maxPitch);
  }

  /** The columns of the last update. While it is due, those of every update since the scan was set. */
  getSweep(): Sweep {
    const { yawSamples } = this.model;
    const count = this.#swept;
    return { first: (Math.floor(this.#phase + SLACK) - count + yawSamples) % yawSamples, count };
  }

  /** @internal */
  override save(): number[] {
    return [this.#phase, this.#swept, ...super.save()];
  }

  /** @internal */
  override restore([phase = 0, swept = 0, ...rest]: readonly number[]): void {
    this.#phase = phase % this.model.yawSamples;
    this.#swept = Math.min(swept, this.model.yawSamples);
    super.restore(rest);
  }

  /** @internal */
  protected override turn(seconds: number): void {
    const { yawSamples, spinRate, fan } = this.model;
    const phase = this.#phase + yawSamples * (fan ? 1 : spinRate * seconds);
    const passed = Math.floor(phase + SLACK) - Math.floor(this.#phase + SLACK);
    this.#swept = Math.min(yawSamples, passed + (this.isDue() ? this.#swept : 0));
    this.#phase = phase % yawSamples;
  }

  /** @internal */
  protected measure(update: number, whole: boolean): Work<Float32Array> {
    const sweep = whole ? { first: 0, count: this.model.yawSamples } : this.getSweep();
    return this.#scan(sweep, this.noise(this.model.noise, update));
  }

  *#scan({ first, count }: Sweep, error: NoiseField): Work<Float32Array> {
    const { storage: carrier } = this;
    const { yawSamples, pitchSamples, near, far } = this.model;
    const { columns, rows } = (this.#pattern ??= sphericalPattern(
      this.getYaws(),
      this.getPitches(),
    ));
    const view = { pose: this.getPose(), near, far, carrier };
    const points = new Float32Array(3 * count * pitchSamples);
    const ranges = new Float64Array(STRIP * pitchSamples);
    let end = 0;
    for (let done = 0, width; done < count; done += width) {
      const left = (first + done) % yawSamples;
      width = Math.min(STRIP, count - done, yawSamples - left);
      const strip = { columns: columns.subarray(2 * left, 2 * (left + width)), rows };
      for (const patch of carrier.scene.rays.cast(strip, view)) {
        ranges.set(patch.ranges, patch.top * width);
        yield;
      }
      for (let i = 0; i < width; i++) {
        for (let j = 0; j < pitchSamples; j++) {
          const exact = ranges[j * width + i];
          if (Number.isNaN(exact)) continue;
          const range = clamp(exact + error((left + i) * pitchSamples + j), near, far);
          points[end++] = range * rows[2 * j] * strip.columns[2 * i];
          points[end++] = range * rows[2 * j] * strip.columns[2 * i + 1];
          points[end++] = range * rows[2 * j + 1];
        }
      }
    }
    return points.subarray(0, end);
  }

  #degrade(exact: Vector): Float32Array {
    const { near, far, noise } = this.model;
    const error = this.noise(noise);
    const points = new Float32Array(exact.length);
    let end = 0;
    for (let at = 0; at < exact.length; at += 3) {
      const range = Math.sqrt(exact[at] ** 2 + exact[at + 1] ** 2 + exact[at + 2] ** 2);
      if (!(range > 0 && range >= near && range <= far)) continue;
      const stretch = clamp(range + error(at / 3), near, far) / range;
      for (let k = 0; k < 3; k++) points[end++] = stretch * exact[at + k];
    }
    return points.subarray(0, end);
  }
}
