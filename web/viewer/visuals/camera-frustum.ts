import {
  BufferAttribute,
  BufferGeometry,
  type Camera,
  LineBasicMaterial,
  LineSegments,
  Vector3,
} from 'three';
import { checkPositive, type Vector } from '../../../worker/simulation/arguments.ts';
import type { DepthCamera } from '../../../worker/simulation/sensors/depth-camera.ts';
import type { RgbCamera } from '../../../worker/simulation/sensors/rgb-camera.ts';
import { toColor } from '../appearance.ts';
import { aimLens } from '../sensors/lens.ts';
import { checkColor, checkSensorType } from './arguments.ts';
import { Item } from './item.ts';

/** To the right and up, once round. */
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
/** Corners 0 to 3 are near, and 4 to 7 are far. */
const EDGES = [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, 4 + i, 4 + ((i + 1) % 4), i, 4 + i]);

/** The outline of what a camera sees. It is empty until it is given one. */
export class CameraFrustum extends Item {
  readonly #corners = new BufferAttribute(new Float32Array(3 * 8), 3);
  readonly #lines = new LineSegments(
    new BufferGeometry().setAttribute('position', this.#corners).setIndex(EDGES),
    new LineBasicMaterial({ toneMapped: false }),
  );

  constructor(name: string, changed: () => void) {
    super(name, changed);
    Object.assign(this.#lines, { frustumCulled: false, visible: false, raycast: () => {} });
    this.root.add(this.#lines);
  }

  /** From a perspective or orthographic view camera. It ends at `reach` if that is before the far plane. */
  updateFromCamera(camera: Camera, reach = Infinity): void {
    if (!camera?.isCamera) throw new TypeError('camera must be a view camera.');
    if (reach !== Infinity) checkPositive('reach', reach);
    const back = (x: number, y: number, z: number): Vector3 =>
      new Vector3(x, y, z).applyMatrix4(camera.projectionMatrixInverse);
    CORNERS.forEach(([x, y], i) => {
      const [near, far] = [back(x, y, -1), back(x, y, 1)];
      const share = Math.min(Math.max((reach + near.z) / (near.z - far.z), 0), 1);
      near.toArray(this.#corners.array, 3 * i);
      near.lerp(far, share).toArray(this.#corners.array, 3 * (4 + i));
    });
    camera.getWorldPosition(this.root.position);
    camera.getWorldQuaternion(this.root.quaternion);
    this.#corners.needsUpdate = this.#lines.visible = true;
    this.changed();
  }

  /** From a depth or colour camera, where it is now. */
  updateFromSensor(sensor: DepthCamera | RgbCamera, reach?: number): void {
    checkSensorType(sensor, ['depth', 'rgb']);
    this.updateFromCamera(aimLens(sensor.getProperties(), sensor.getPose()), reach);
  }

  setColor(color: Vector | string): void {
    const { material } = this.#lines;
    const rgba = checkColor('color', color);
    const transparent = rgba[3] < 1;
    material.needsUpdate = material.transparent !== transparent;
    material.setValues({ color: toColor(rgba), opacity: rgba[3], transparent });
    this.changed();
  }

  dispose(): void {
    this.#lines.geometry.dispose();
    this.#lines.material.dispose();
  }
}
