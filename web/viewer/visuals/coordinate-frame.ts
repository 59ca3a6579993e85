import {
  BoxGeometry,
  BufferAttribute,
  type BufferGeometry,
  Color,
  Matrix4,
  MeshBasicMaterial,
  Quaternion,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { NO_ROTATION, type Pose } from '../../../worker/math/spatial.ts';
import {
  checkIndex,
  checkPose,
  checkPositive,
  type Vector,
} from '../../../worker/simulation/arguments.ts';
import { Instances, MOST_INSTANCES } from './instances.ts';
import { Item } from './item.ts';

const COLORS = [0xf03c3c, 0x30c050, 0x3878ff];
/** Of an axis's length. */
const THICKNESS = 0.04;

function unitAxes(): BufferGeometry {
  const bars = COLORS.map((hex, axis) => {
    const size = new Vector3().setScalar(THICKNESS).setComponent(axis, 1);
    const centre = new Vector3().setComponent(axis, 0.5);
    const bar = new BoxGeometry(...size).translate(centre.x, centre.y, centre.z);
    const colors = Array.from({ length: bar.attributes.position.count }, () => [...new Color(hex)]);
    return bar.setAttribute('color', new BufferAttribute(new Float32Array(colors.flat()), 3));
  });
  return mergeGeometries(bars);
}

/** Red, green and blue axes for x, y and z at any number of poses, in one draw call. */
export class CoordinateFrame extends Item {
  readonly #mesh = new Instances(
    unitAxes(),
    new MeshBasicMaterial({ vertexColors: true, toneMapped: false }),
  );
  #poses: Pose[] = [];
  #length = 0.3;

  constructor(name: string, changed: () => void) {
    super(name, changed);
    this.root.add(this.#mesh);
    this.setPoses([{ position: [0, 0, 0] }]);
  }

  /** At first there is one, at the origin. */
  setPoses(poses: readonly { position: Vector; orientation?: Vector }[]): void {
    if (!Array.isArray(poses))
      throw new TypeError('poses must be an array of { position, orientation }.');
    checkIndex('The number of poses', poses.length, MOST_INSTANCES + 1);
    this.#poses = Array.from(poses as Pose[], ({ position, orientation }) =>
      checkPose({ position, orientation: orientation ?? NO_ROTATION }),
    );
    this.#place();
  }

  count(): number {
    return this.#poses.length;
  }

  setAxisLength(length: number): void {
    this.#length = checkPositive('The axis length', length);
    this.#place();
  }

  getAxisLength(): number {
    return this.#length;
  }

  dispose(): void {
    this.#mesh.disposeAll();
  }

  #place(): void {
    const [matrix, place, turn] = [new Matrix4(), new Vector3(), new Quaternion()];
    const size = new Vector3().setScalar(this.#length);
    this.#mesh.resize(this.count());
    this.#poses.forEach(({ position, orientation: [w, x, y, z] }, i) =>
      this.#mesh.setMatrixAt(i, matrix.compose(place.set(...position), turn.set(x, y, z, w), size)),
    );
    this.changed();
  }
}
