import type { ImuModel, Noise } from '../../formats/sensors/sensor-model.ts';
import { mapThree } from '../../math/columns.ts';
import { clamp } from '../../math/scalar.ts';
import {
  conjugate,
  rotate,
  subtract,
  toVec3,
  ZERO,
  type Quat,
  type Vec3,
} from '../../math/spatial.ts';
import { checkOrientation, checkVec3, type Vector } from '../arguments.ts';
import { angularVelocityOf } from '../body-access.ts';
import type { Work } from './capture.ts';
import { type MeasurementSource, Sensor } from './sensor.ts';
import { planMotion, type SnapshotPlan } from './snapshot.ts';

export interface ImuReading {
  linearAcceleration: Vec3;
  angularVelocity: Vec3;
  orientation: Quat;
}

/** An accelerometer and a gyroscope. */
export class Imu extends Sensor<ImuModel, ImuReading> {
  override setMeasurementSource(source: MeasurementSource): void {
    if (source === 'viewer')
      throw new RangeError("A viewer cannot draw an IMU's readings. Use 'engine' or 'manual'.");
    super.setMeasurementSource(source);
  }

  /** The specific force on its own axes: 9.81 m/s² upward at rest, and zero in free fall. */
  getLinearAcceleration(): Float64Array {
    return Float64Array.from(this.#last().linearAcceleration);
  }

  /** On its own axes. */
  getAngularVelocity(): Float64Array {
    return Float64Array.from(this.#last().angularVelocity);
  }

  /** In the world at the reading, as a quaternion: w x y z. */
  override getOrientation(): Float64Array {
    return Float64Array.from(this.#last().orientation);
  }

  setLinearAcceleration(acceleration: Vector): void {
    this.write({ ...this.#last(), linearAcceleration: checkVec3('acceleration', acceleration) });
  }

  setAngularVelocity(velocity: Vector): void {
    this.write({ ...this.#last(), angularVelocity: checkVec3('velocity', velocity) });
  }

  /** A quaternion, or a row-major rotation matrix. */
  setOrientation(orientation: Vector): void {
    this.write({ ...this.#last(), orientation: checkOrientation('orientation', orientation) });
  }

  /** @internal */
  protected override plan(): SnapshotPlan {
    return planMotion(this.storage, this.mount.body);
  }

  /** @internal */
  protected *measure(update: number): Work<ImuReading> {
    const { model, storage } = this;
    const { heap, settings } = storage.scene;
    const { position, orientation } = this.getPose();
    const body = storage.posedBodies[this.mount.body];
    const acceleration = heap.query(3, (out) =>
      heap.kernel.pointAcceleration(body.address, out, ...position),
    );
    const sense = (inWorld: Vec3, limit: number, first: number, noise?: Noise): Vec3 => {
      const exact = rotate(conjugate(orientation), inWorld);
      const error = this.noise(noise, update);
      return mapThree((axis) => clamp(exact[axis] + error(first + axis), -limit, limit));
    };
    const force = subtract(toVec3(acceleration), toVec3(settings.gravity));
    const spin = angularVelocityOf(body);
    yield;
    return {
      linearAcceleration: sense(force, model.accelerationLimit, 0, model.accelerationNoise),
      angularVelocity: sense(spin, model.angularVelocityLimit, 3, model.angularVelocityNoise),
      orientation,
    };
  }

  #last(): ImuReading {
    return (
      this.read() ?? {
        linearAcceleration: ZERO,
        angularVelocity: ZERO,
        orientation: this.getPose().orientation,
      }
    );
  }
}
