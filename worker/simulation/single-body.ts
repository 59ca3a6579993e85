import { meshColor, parseAppearance, UNPAINTED } from '../formats/appearance.ts';
import type { Rgba } from '../formats/mesh/mesh.ts';
import type * as model from '../formats/world-model.ts';
import { IDENTITY, matrixFromQuat, toQuat, toVec3, ZERO } from '../math/spatial.ts';
import {
  checkChoice,
  checkIndex,
  checkInertia,
  checkNonNegative,
  checkOrientation,
  checkPose,
  checkPositive,
  checkVec3,
  pointOfForce,
  type Vector,
} from './arguments.ts';
import { comOf, push, velocityAt } from './body-access.ts';
import { defaultInertial, solidsOf } from './body-shape.ts';
import { Motion } from './generated/layout.ts';
import { jointAxes } from './joint-layout.ts';
import type { Scene } from './scene.ts';
import { TreeStorage } from './tree-storage.ts';
import { checkIdentity, WorldObject } from './world-object.ts';

export const BodyType = { DYNAMIC: 'DYNAMIC', KINEMATIC: 'KINEMATIC', STATIC: 'STATIC' } as const;
export type BodyType = model.BodyType;

const MOTIONS: Record<BodyType, Motion> = {
  DYNAMIC: Motion.Dynamic,
  KINEMATIC: Motion.Kinematic,
  STATIC: Motion.Static,
};

// Where each part of the state starts in q or u.
const POSITION = 0;
const ORIENTATION = 3;
const LINEAR = 0;
const ANGULAR = 3;

/** A call may start with the body index, as a robot's does. It is always 0. */
type OfBody<Arguments extends unknown[]> = Arguments | [body: number, ...Arguments];

function withoutBodyIndex<Arguments extends unknown[]>(args: OfBody<Arguments>): Arguments {
  if (typeof args[0] !== 'number') return args as Arguments;
  checkIndex('The body index', args[0], 1);
  return args.slice(1) as Arguments;
}

/** One rigid body. Its position and linear velocity are those of its frame's origin. */
export class SingleBody extends WorldObject {
  readonly #shape: model.BodyShape;

  /** @internal */
  constructor(scene: Scene, body: model.SingleBodyModel) {
    const { shape, bodyType = 'DYNAMIC' } = body;
    const identity = checkIdentity(body, shape.type);
    const solids = solidsOf(shape);
    const mass = (bodyType === 'DYNAMIC' ? checkPositive : checkNonNegative)('mass', body.mass);
    const uniform = defaultInertial(shape, solids, mass);
    const inertial = {
      mass,
      com: checkVec3('com', body.com ?? uniform.com),
      inertia: checkInertia('inertia', body.inertia ?? uniform.inertia),
    };
    const shapes = solids.map((part) => ({
      ...identity,
      ...part,
      material: part.material || identity.material,
    }));
    const plan = {
      name: identity.name,
      parent: -1,
      origin: IDENTITY,
      axes: jointAxes('floating'),
      inertial,
      shapes,
    };
    super(new TreeStorage(scene, [plan]), identity);
    this.#shape = shape.type === 'mesh' ? { ...shape } : structuredClone(shape);

    this.storage.setUp(() => {
      const { position, orientation } = checkPose(body.pose);
      this.storage.tree.maySleep = true;
      this.setPosition(position);
      this.setOrientation(orientation);
      this.setVelocity(body.linearVelocity ?? ZERO, body.angularVelocity ?? ZERO);
      this.setLinearDamping(body.linearDamping ?? 0);
      this.setAngularDamping(body.angularDamping ?? 0);
      this.setBodyType(bodyType);
    });
  }

  getBodyType(): BodyType {
    const { motion } = this.storage.tree;
    return Object.values(BodyType).find((type) => MOTIONS[type] === motion) ?? 'DYNAMIC';
  }

  /** A kinematic body keeps its velocity whatever it meets. A static one has none. */
  setBodyType(type: BodyType): void {
    const motion = checkChoice('The body type', type, MOTIONS);
    if (motion === Motion.Dynamic) checkPositive("A dynamic body's mass", this.getMass());
    if (motion === Motion.Static) this.setVelocity(ZERO, ZERO);
    this.storage.setMotion(motion);
  }

  getPosition(): Float64Array {
    return this.#read('q', POSITION, 3);
  }

  setPosition(position: Vector): void {
    this.#write('q', POSITION, checkVec3('position', position));
  }

  /** A quaternion, w x y z. */
  getOrientation(): Float64Array {
    return this.#read('q', ORIENTATION, 4);
  }

  /** Row-major. */
  getRotationMatrix(): Float64Array {
    return Float64Array.from(matrixFromQuat(toQuat(this.getOrientation())));
  }

  /** A quaternion, or a row-major rotation matrix. */
  setOrientation(orientation: Vector): void {
    this.#write('q', ORIENTATION, checkOrientation('orientation', orientation));
  }

  getLinearVelocity(): Float64Array {
    return this.#read('u', LINEAR, 3);
  }

  setLinearVelocity(velocity: Vector): void {
    this.setVelocity(velocity, this.getAngularVelocity());
  }

  getAngularVelocity(): Float64Array {
    return this.#read('u', ANGULAR, 3);
  }

  setAngularVelocity(velocity: Vector): void {
    this.setVelocity(this.getLinearVelocity(), velocity);
  }

  /** Of the body's point that is at `point` in the world. */
  getVelocity(point: Vector): Float64Array {
    return Float64Array.from(velocityAt(this.storage, 0, checkVec3('point', point)));
  }

  setVelocity(linear: Vector, angular: Vector): void {
    const u = [
      ...checkVec3('The linear velocity', linear),
      ...checkVec3('The angular velocity', angular),
    ];
    if (this.getBodyType() === 'STATIC' && u.some(Boolean)) {
      throw new Error(
        `"${this.getName()}" is static, so it has no velocity. Make it KINEMATIC to move it.`,
      );
    }
    this.#write('u', LINEAR, u);
  }

  getMass(): number {
    return this.storage.bodies[0].mass;
  }

  /** The inertia stays as it is. */
  setMass(mass: number): void {
    this.storage.bodies[0].mass = checkPositive('mass', mass);
    this.storage.invalidate();
  }

  /** About the centre of mass, on the body's own axes. */
  getInertia(): Float64Array {
    return this.storage.bodies[0].localInertia.slice();
  }

  setInertia(inertia: Vector): void {
    this.storage.bodies[0].localInertia.set(checkInertia('inertia', inertia));
    this.storage.invalidate();
  }

  /** In the world. */
  getCOM(): Float64Array {
    return Float64Array.from(comOf(this.storage, 0));
  }

  getKineticEnergy(): number {
    const { heap, address, u } = this.storage.tree;
    const momentum = heap.query(6, (out) => heap.kernel.generalizedMomentum(address, out));
    return heap.read(u, 6).reduce((sum, velocity, i) => sum + velocity * momentum[i], 0) / 2;
  }

  /** Acts during the next step only; calls add up. At the centre of mass, unless given a world `position`. */
  setExternalForce(...args: OfBody<[force: Vector, options?: { position?: Vector }]>): void {
    const [force, options] = withoutBodyIndex(args);
    push(this.storage, 0, checkVec3('force', force), ZERO, pointOfForce(options));
  }

  /** Acts during the next step only; calls add up. */
  setExternalTorque(...args: OfBody<[torque: Vector]>): void {
    const [torque] = withoutBodyIndex(args);
    push(this.storage, 0, ZERO, checkVec3('torque', torque));
  }

  /** In N·s/m. */
  setLinearDamping(damping: number): void {
    this.#setDamping(LINEAR, damping);
  }

  /** In N·m·s/rad. */
  setAngularDamping(damping: number): void {
    this.#setDamping(ANGULAR, damping);
  }

  isSleeping(): boolean {
    return this.storage.tree.resting && this.getBodyType() === 'DYNAMIC';
  }

  /** @internal */
  override colorOf(_body: number, index: number): Rgba {
    const shape = this.#shape;
    const own = shape.type === 'compound' ? shape.children[index].appearance : undefined;
    const ofFile = shape.type === 'mesh' ? meshColor(shape.mesh) : undefined;
    return parseAppearance(own || this.identity.appearance) ?? ofFile ?? UNPAINTED;
  }

  describe(): model.SingleBodyModel {
    const { bodies, dofs } = this.storage;
    return {
      kind: 'body',
      ...this.identity,
      shape: this.#shape,
      bodyType: this.getBodyType(),
      mass: this.getMass(),
      com: toVec3(bodies[0].localCom),
      inertia: [...this.getInertia()],
      pose: { position: toVec3(this.getPosition()), orientation: toQuat(this.getOrientation()) },
      linearVelocity: toVec3(this.getLinearVelocity()),
      angularVelocity: toVec3(this.getAngularVelocity()),
      linearDamping: dofs[LINEAR].damping,
      angularDamping: dofs[ANGULAR].damping,
    };
  }

  #read(vector: 'q' | 'u', start: number, count: number): Float64Array {
    const { tree } = this.storage;
    return tree.heap.read(tree[vector] + 8 * start, count);
  }

  #write(vector: 'q' | 'u', start: number, values: Vector): void {
    const { tree } = this.storage;
    tree.heap.write(tree[vector] + 8 * start, values);
    this.storage.invalidate();
  }

  #setDamping(start: number, damping: number): void {
    checkNonNegative('damping', damping);
    for (const dof of this.storage.dofs.slice(start, start + 3)) dof.damping = damping;
  }
}
