import type { CameraModel } from '../../formats/sensors/sensor-model.ts';
import { clamp } from '../../math/scalar.ts';
import { IDENTITY, matrixFromQuat } from '../../math/spatial.ts';
import { checkLength, type Vector } from '../arguments.ts';
import { Camera } from './camera.ts';
import type { Work } from './capture.ts';
import type { Moment } from './sensor.ts';

export class DepthCamera extends Camera<CameraModel<'depth'>, Float32Array> {
  /** What `set3DPoints` gave, which stands until the next reading. */
  #given?: { points: Float32Array; version: number };

  /** In metres along x, not along the ray. NaN where it sees nothing, or something too near. */
  getDepthArray(): Float32Array {
    return this.read()?.slice() ?? new Float32Array(this.pixelCount).fill(NaN);
  }

  /** A viewer's depths get the sensor's range and noise. Any others are kept as they are. */
  setDepthArray(depths: Vector, moment?: Moment): void {
    checkLength('The depth array', depths, this.pixelCount);
    const reading = new Float32Array(depths);
    if (this.getMeasurementSource() === 'viewer') {
      const { near, far, noise } = this.model;
      const error = this.noise(noise);
      reading.forEach((depth, i) => {
        reading[i] = depth >= near && depth <= far ? clamp(depth + error(i), near, far) : NaN;
      });
    }
    this.write(reading, moment);
  }

  /** Each pixel's x, y and z in the world. NaN where it has no depth. */
  get3DPoints(): Float32Array {
    if (this.#given?.version === this.version) return this.#given.points.slice();
    return this.depthToPointCloud(this.getDepthArray());
  }

  set3DPoints(points: Vector): void {
    checkLength('The points', points, 3 * this.pixelCount);
    this.#given = { points: new Float32Array(points), version: this.version };
  }

  /** Writes each pixel's x, y and z: in the world, from where the last reading was taken, unless `inSensorFrame`. */
  depthToPointCloud<Out extends Float32Array | Float64Array | number[] = Float32Array>(
    depths: Vector,
    out: Out = new Float32Array(3 * this.pixelCount) as Out,
    inSensorFrame = false,
  ): Out {
    checkLength('The depth array', depths, this.pixelCount);
    if (!Array.isArray(out)) checkLength('The points', out, 3 * this.pixelCount);
    const { width } = this.model;
    const { columns, rows } = this.pattern;
    const { position, orientation } = inSensorFrame ? IDENTITY : this.getReadingPose();
    const turn = matrixFromQuat(orientation);
    for (let pixel = 0; pixel < depths.length; pixel++) {
      const y = columns[2 * (pixel % width) + 1];
      const z = rows[2 * Math.floor(pixel / width) + 1];
      for (let k = 0; k < 3; k++) {
        const along = turn[3 * k] + turn[3 * k + 1] * y + turn[3 * k + 2] * z;
        out[3 * pixel + k] = position[k] + depths[pixel] * along;
      }
    }
    return out;
  }

  /** @internal */
  protected *measure(update: number): Work<Float32Array> {
    const { width, near, far, noise } = this.model;
    const error = this.noise(noise, update);
    const depths = new Float32Array(this.pixelCount);
    for (const { ranges, left, top, width: across, height: down } of this.cast(true)) {
      for (let j = 0, k = 0; j < down; j++) {
        for (let i = 0, pixel = (top + j) * width + left; i < across; i++, k++, pixel++)
          depths[pixel] = clamp(ranges[k] + error(pixel), near, far);
      }
      yield;
    }
    return depths;
  }
}
