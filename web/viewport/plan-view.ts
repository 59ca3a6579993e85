// A controller's plan. Everything is made once, and a message only moves the instances.
import {
  type BufferGeometry,
  ConeGeometry,
  CylinderGeometry,
  Group,
  InstancedMesh,
  MeshBasicMaterial,
  Object3D,
  RingGeometry,
  Vector3,
} from 'three';
import { fields, finite, items } from '../store/readings.ts';

/** Further items of a message are not drawn. */
export const MOST = { path: 256, footholds: 64, forces: 32 };
/** In metres. `arrow` is the length of the largest total force seen, about the robot's weight. */
const SIZE = { path: 0.006, foothold: 0.035, lift: 0.004, shaft: 0.006, head: 0.045, arrow: 0.6 };
/** By this share with each message, so that one spike does not shrink the arrows for good. */
const FORGETTING = 0.01;
const ALONG = new Vector3(0, 1, 0);

const [from, to, piece] = [new Vector3(), new Vector3(), new Object3D()];

/** Returns whether the item is a point that the GPU can take. */
function read(item: unknown, into: Vector3): boolean {
  const { x, y, z } = fields(item);
  return Number.isFinite(Math.fround(into.set(finite(x), finite(y), finite(z)).lengthSq()));
}

function instances(
  geometry: BufferGeometry,
  most: number,
): InstancedMesh<BufferGeometry, MeshBasicMaterial> {
  // The path runs inside the trunk, and the forces inside the legs.
  const material = new MeshBasicMaterial({ depthTest: false, transparent: true, opacity: 0.9 });
  const mesh = new InstancedMesh(geometry, material, most);
  return Object.assign(mesh, { count: 0, frustumCulled: false, renderOrder: 1 });
}

/** Adds an instance at `at`, with its y axis along the unit vector and scaled by `length`. */
function put(mesh: InstancedMesh, at: Vector3, along: Vector3, length = 1): void {
  piece.position.copy(at);
  piece.quaternion.setFromUnitVectors(ALONG, along);
  piece.scale.set(1, length, 1);
  piece.updateMatrix();
  mesh.setMatrixAt(mesh.count++, piece.matrix);
}

const rod = (radius: number): BufferGeometry =>
  new CylinderGeometry(radius, radius, 1, 6).translate(0, 0.5, 0);

export class PlanView {
  readonly path = instances(rod(SIZE.path), MOST.path);
  readonly footholds = instances(
    new RingGeometry(0.6 * SIZE.foothold, SIZE.foothold, 20).translate(0, 0, SIZE.lift),
    MOST.footholds,
  );
  readonly shafts = instances(rod(SIZE.shaft), MOST.forces);
  readonly heads = instances(
    new ConeGeometry(0.36 * SIZE.head, SIZE.head, 10).translate(0, SIZE.head / 2, 0),
    MOST.forces,
  );
  readonly #meshes = [this.path, this.footholds, this.shafts, this.heads];
  readonly root = new Group().add(...this.#meshes);
  #fullForce = 0;

  /** Takes a `sultana_msgs/msg/MotionPlan`. Anything else draws nothing. */
  show(message: unknown): void {
    const { path, footholds, force_points, forces } = fields(message);
    for (const mesh of this.#meshes) mesh.count = 0;
    this.#showPath(items(path));
    this.#showFootholds(items(footholds));
    this.#showForces(items(force_points), items(forces));
    for (const mesh of this.#meshes) {
      mesh.visible = mesh.count > 0;
      mesh.instanceMatrix.needsUpdate = true;
    }
  }

  paint(path: string, footholds: string, forces: string): void {
    const colors = [path, footholds, forces, forces];
    this.#meshes.forEach(({ material }, i) => material.color.set(colors[i]));
  }

  dispose(): void {
    for (const mesh of this.#meshes) {
      mesh.geometry.dispose();
      mesh.material.dispose();
      mesh.dispose();
    }
  }

  #showPath(points: ArrayLike<unknown>): void {
    for (let i = 1; i < Math.min(points.length, MOST.path); i++) {
      if (!read(points[i - 1], from) || !read(points[i], to)) continue;
      const length = to.sub(from).length();
      if (length > 0) put(this.path, from, to.divideScalar(length), length);
    }
  }

  #showFootholds(points: ArrayLike<unknown>): void {
    for (let i = 0; i < Math.min(points.length, MOST.footholds); i++)
      if (read(points[i], from)) put(this.footholds, from, ALONG);
  }

  #showForces(points: ArrayLike<unknown>, forces: ArrayLike<unknown>): void {
    const count = Math.min(points.length, forces.length, MOST.forces);
    let total = 0;
    for (let i = 0; i < count; i++) if (read(forces[i], to)) total += to.length();
    this.#fullForce = Math.max(total, (1 - FORGETTING) * this.#fullForce);
    for (let i = 0; i < count; i++) {
      if (!read(points[i], from) || !read(forces[i], to)) continue;
      const length = (SIZE.arrow * to.length()) / this.#fullForce - SIZE.head;
      if (!(length > 0)) continue;
      put(this.shafts, from, to.normalize(), length);
      put(this.heads, from.addScaledVector(to, length), to);
    }
  }
}
