import {
  type BufferGeometry,
  type ColorRepresentation,
  ConeGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  Matrix4,
  MeshLambertMaterial,
  Quaternion,
  Vector3,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { asHelper } from './layers.ts';
import { roomFor } from './visuals/capacity.ts';

/** In metres. Less of a change than this is not worth a redraw. */
const STILL = 2e-4;
const Z = new Vector3(0, 0, 1);
const NO_TURN = new Quaternion();
const [matrix, turn, size] = [new Matrix4(), new Quaternion(), new Vector3()];

/** From the origin to z = 1, with a head 1 across. */
export function arrowGeometry(): BufferGeometry {
  return mergeGeometries([
    new CylinderGeometry(0.17, 0.17, 0.76, 8).translate(0, 0.38, 0),
    new ConeGeometry(0.5, 0.24, 12).translate(0, 0.88, 0),
  ]).rotateX(Math.PI / 2);
}

/** Copies of one shape, in one draw call and over everything else. They are listed anew each frame. */
export class Markers {
  readonly root = new Group();
  #mesh: InstancedMesh<BufferGeometry, MeshLambertMaterial>;
  #listed: number[] = [];

  constructor(geometry: BufferGeometry, color: ColorRepresentation, opacity = 1) {
    const material = new MeshLambertMaterial({
      color,
      opacity,
      transparent: true,
      depthTest: false,
      depthWrite: false,
      fog: false,
    });
    // Half lit, so that it has a shape and still shows in the dark.
    material.emissive.copy(material.color.multiplyScalar(0.5));
    this.#mesh = new InstancedMesh(geometry, material, 0);
    this.root.renderOrder = 1;
  }

  add(at: Vector3, sides: Vector3 | number, orientation = NO_TURN): void {
    matrix.compose(at, orientation, typeof sides === 'number' ? size.setScalar(sides) : sides);
    if (matrix.elements.every(Number.isFinite)) this.#listed.push(...matrix.elements);
  }

  /** For an arrow. One that is short is thin too. */
  addAlong(from: Vector3, span: Vector3, width: number): void {
    const length = span.length();
    if (!(length > STILL)) return;
    turn.setFromUnitVectors(Z, size.copy(span).normalize());
    const across = Math.min(width, length / 3);
    this.add(from, size.set(across, across, length), turn);
  }

  /** Shows those added since the last call. Returns whether they differ from what was shown. */
  show(): boolean {
    const listed = this.#listed;
    const count = listed.length / 16;
    this.#listed = [];
    const { array } = this.#mesh.instanceMatrix;
    const same = (value: number, i: number): boolean => Math.abs(value - array[i]) < STILL;
    if (count === this.#mesh.count && listed.every(same)) return false;

    if (listed.length > array.length) {
      this.#mesh.removeFromParent().dispose();
      this.#mesh = new InstancedMesh(this.#mesh.geometry, this.#mesh.material, roomFor(count));
      this.root.add(asHelper(this.#mesh));
    }
    Object.assign(this.#mesh, { count, visible: count > 0, frustumCulled: false });
    this.#mesh.instanceMatrix.set(listed).needsUpdate = true;
    return true;
  }

  dispose(): void {
    for (const part of [this.#mesh, this.#mesh.geometry, this.#mesh.material]) part.dispose();
  }
}
