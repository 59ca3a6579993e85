// A robot as plain data: what every robot format is read into. It survives structured cloning.
import type { Mat3, Pose, Vec3 } from '../math/spatial.ts';
import type { Mesh, Rgba } from './mesh/mesh.ts';
import type { Problem, SourceLocation } from './problem.ts';
import type { SensorModel } from './sensors/sensor-model.ts';

/** Capsules and cylinders run along z. A capsule's height excludes its caps. */
export type Geometry =
  | { type: 'sphere'; radius: number }
  | { type: 'box'; size: Vec3 }
  | { type: 'capsule' | 'cylinder'; radius: number; height: number }
  | { type: 'mesh'; uri: string; scale: Vec3 };

export interface Visual {
  origin: Pose;
  geometry: Geometry;
  color?: Rgba;
  /** An image for a mesh that has none of its own, as written. Loading puts it into the mesh. */
  texture?: string;
  location: SourceLocation;
}

export interface Collision {
  origin: Pose;
  geometry: Geometry;
  /** The contact material's name. */
  material: string;
  /** MJCF's filter: two shapes collide if either's `type` shares a bit with the other's `affinity`. */
  contact?: { type: number; affinity: number };
  location: SourceLocation;
}

export interface Inertial {
  mass: number;
  com: Vec3;
  /** About the centre of mass, on the axes of the frame that `com` is given in. */
  inertia: Mat3;
}

export interface Link {
  name: string;
  /** All zero for a link that states none. */
  inertial: Inertial;
  visuals: Visual[];
  collisions: Collision[];
  location: SourceLocation;
}

export type JointType =
  'fixed' | 'revolute' | 'continuous' | 'prismatic' | 'spherical' | 'planar' | 'floating';

/** How many numbers each type adds to the generalized coordinate and to the velocity. */
export const JOINT_DIMENSIONS: Record<JointType, { q: number; u: number }> = {
  fixed: { q: 0, u: 0 },
  revolute: { q: 1, u: 1 },
  continuous: { q: 1, u: 1 },
  prismatic: { q: 1, u: 1 },
  spherical: { q: 4, u: 3 },
  planar: { q: 3, u: 3 },
  floating: { q: 7, u: 6 },
};

export interface Joint {
  name: string;
  type: JointType;
  parent: string;
  child: string;
  /** The joint frame in the parent link's frame. At zero position it is the child link's frame. */
  origin: Pose;
  /** Unit length, in the joint frame. The plane's normal for a planar joint. */
  axis: Vec3;
  /** Limits are infinite where there is none. */
  lower: number;
  upper: number;
  effort: number;
  velocity: number;
  damping: number;
  friction: number;
  rotorInertia: number;
  stiffness: number;
  /** The spring's rest position, in the joint's coordinates. Zero position if absent. */
  springMount?: readonly number[];
  /** This joint's position is `multiplier` times that joint's, plus `offset`. */
  mimic?: { joint: string; multiplier: number; offset: number };
  location: SourceLocation;
}

/** Closes a loop by holding a point of one link to the point of another that it starts on. */
export interface Pin {
  link1: string;
  link2: string;
  /** In `link1`'s frame. The other link's anchor is where this lies in the nominal configuration. */
  anchor: Vec3;
  /** Unit vectors in `link1`'s frame. If given, the points are held together only along these. */
  axes?: Vec3[];
  location: SourceLocation;
}

/** Turns one control value into a drive on a joint with one degree of freedom. */
export interface Actuator {
  name: string;
  joint: string;
  /**
   * A motor's joint force is gear·control. A position servo's is gear·(kp·(control - gear·q) - kv·gear·u),
   * and a velocity servo's gear·kv·(control - gear·u).
   */
  type: 'motor' | 'position' | 'velocity';
  gear: number;
  kp: number;
  kv: number;
  /** Infinite where there is no limit. */
  controlRange: readonly [number, number];
  /** Before the gear. */
  forceRange: readonly [number, number];
}

/** A named state, in our own coordinates and default joint order. */
export interface Keyframe {
  name: string;
  q: readonly number[];
  u: readonly number[];
  controls?: readonly number[];
}

export interface RobotModel {
  name: string;
  location: SourceLocation;
  /** The link that is no joint's child. The base is fixed if it is named `world`. */
  root: string;
  /** In file order. Together with `joints` they are known to form one tree. */
  links: Link[];
  joints: Joint[];
  /** A generalized coordinate that the file gives as the robot's usual pose. */
  nominalConfiguration?: readonly number[];
  pins?: Pin[];
  /** Pairs of links that never collide. */
  ignoredCollisions?: (readonly [string, string])[];
  actuators?: Actuator[];
  keyframes?: Keyframe[];
  sensors?: readonly SensorModel[];
  /** The meshes that were found, by their `uri`. */
  meshes: Map<string, Mesh>;
  /** References that were not found, as written. */
  missing: string[];
  warnings: Problem[];
}
