import type { CameraModel } from '../../formats/sensors/sensor-model.ts';
import { pinholePattern, type RayPatch, type RayPattern } from '../ray-grid.ts';
import { Sensor } from './sensor.ts';

/** A pinhole with square pixels, which looks along x. Images go row by row, from the top left. */
export abstract class Camera<
  Model extends CameraModel<'rgb'> | CameraModel<'depth'>,
  Reading,
> extends Sensor<Model, Reading> {
  #pattern?: RayPattern;

  /** @internal */
  protected get pixelCount(): number {
    return this.model.width * this.model.height;
  }

  /** @internal */
  protected get pattern(): RayPattern {
    const { width, height, horizontalFov } = this.model;
    return (this.#pattern ??= pinholePattern(width, height, horizontalFov));
  }

  /** @internal */
  protected cast(blindsWhenNear: boolean): Iterable<RayPatch> {
    const { storage: carrier, model } = this;
    const view = { pose: this.getPose(), near: model.near, far: model.far };
    return carrier.scene.rays.cast(this.pattern, { ...view, carrier, blindsWhenNear });
  }
}
