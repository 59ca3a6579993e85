import type { CameraModel } from '../../formats/sensors/sensor-model.ts';
import { checkLength, type Vector } from '../arguments.ts';
import { Camera } from './camera.ts';
import type { Work } from './capture.ts';
import type { Moment } from './sensor.ts';
import { Shader } from './shading.ts';

export class RgbCamera extends Camera<CameraModel<'rgb'>, Uint8ClampedArray> {
  /** Blue, green, red and alpha for each pixel. */
  getImageBuffer(): Uint8Array {
    return new Uint8Array(this.read() ?? new Uint8ClampedArray(4 * this.pixelCount));
  }

  /** A viewer's image gets the sensor's noise. Any other is kept as it is. */
  setImageBuffer(bgra: Vector, moment?: Moment): void {
    checkLength('The image buffer', bgra, 4 * this.pixelCount);
    const image = new Uint8ClampedArray(bgra);
    if (this.getMeasurementSource() === 'viewer' && this.model.noise) {
      const error = this.noise(this.model.noise);
      for (let at = 0; at < image.length; at++) if (at % 4 < 3) image[at] += 255 * error(at);
    }
    this.write(image, moment);
  }

  /** @internal */
  protected *measure(update: number): Work<Uint8ClampedArray> {
    const error = this.noise(this.model.noise, update);
    const shader = new Shader(this.storage.scene.objects, this.pattern, this.getPose());
    const image = new Uint8ClampedArray(4 * this.pixelCount);
    for (const patch of this.cast(false)) {
      for (let j = 0; j < patch.height; j++) {
        let at = 4 * ((patch.top + j) * this.model.width + patch.left);
        for (let i = 0; i < patch.width; i++, at += 4) {
          shader.shade(patch, i, j);
          for (let c = 0; c < 3; c++) image[at + c] = 255 * (shader.color[2 - c] + error(at + c));
          image[at + 3] = 255;
        }
      }
      yield;
    }
    return image;
  }
}
