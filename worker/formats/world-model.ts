// A world as plain data: what world files are read into, and written from. It survives structured cloning.
// Whatever is optional takes the engine's default.
import type { Pose, Vec3 } from '../math/spatial.ts';
import type { BodyTreeOptions } from './body-tree.ts';
import type { Mesh } from './mesh/mesh.ts';
import type { Problem, SourceLocation } from './problem.ts';
import type { Geometry, Inertial, RobotModel } from './robot-model.ts';
import type { SensorModel } from './sensors/sensor-model.ts';

/** How two materials meet. */
export interface MaterialProperties {
  friction: number;
  /** The rebound speed is this times the impact speed beyond the threshold. */
  restitution: number;
  restitutionThreshold: number;
  /** Friction at rest. It fades linearly into `friction`, reached at the slip speed below. */
  staticFriction: number;
  staticFrictionVelocity: number;
}

export interface MaterialsModel {
  /** For every pair that is not listed. */
  default?: MaterialProperties;
  pairs: { names: readonly [string, string]; properties: MaterialProperties }[];
}

/** Sample (ix, iy) is `heights[iy·xSamples + ix]`. The outer samples lie on the edges of the size. */
export interface HeightField {
  xSamples: number;
  ySamples: number;
  xSize: number;
  ySize: number;
  centerX: number;
  centerY: number;
  heights: Float64Array;
}

interface ObjectBase {
  name: string;
  /** Unsigned 64-bit sets. */
  group?: bigint;
  mask?: bigint;
  material?: string;
  /** A colour name, `r g b a`, or `hidden`. */
  appearance?: string;
  location?: SourceLocation;
}

export interface GroundModel extends ObjectBase {
  kind: 'ground';
  height: number;
}

export interface HeightMapModel extends ObjectBase {
  kind: 'heightMap';
  field: HeightField;
}

export type Primitive = Exclude<Geometry, { type: 'mesh' }>;

export interface CompoundChild {
  geometry: Primitive;
  pose: Pose;
  /** The compound's own, unless given. */
  material?: string;
  appearance?: string;
}

export type BodyShape =
  | Primitive
  | { type: 'compound'; children: CompoundChild[] }
  /** `uri` is the file's name as written. A mesh that was not found has no parts. */
  | { type: 'mesh'; uri: string; mesh: Mesh; scale: number; collision: 'triangles' | 'hull' };

export type BodyType = 'DYNAMIC' | 'KINEMATIC' | 'STATIC';

export interface SingleBodyModel extends ObjectBase {
  kind: 'body';
  shape: BodyShape;
  bodyType?: BodyType;
  mass: number;
  /** By default those of uniform density; of the bounding box for a mesh or a compound. */
  com?: Inertial['com'];
  inertia?: Inertial['inertia'];
  pose: Pose;
  /** Of the body's origin, in the world frame. */
  linearVelocity?: Vec3;
  angularVelocity?: Vec3;
  linearDamping?: number;
  angularDamping?: number;
}

/** What can be set on a robot while it runs. The targets' `q` is the size of q. */
export const ROBOT_SETTINGS = [
  'targetQ',
  // The size of u.
  'targetU',
  'feedforward',
  'kp',
  'kd',
  'damping',
  'rotorInertia',
  'lower',
  'upper',
  'minEffort',
  'maxEffort',
  // The last step's impulses, which the next solve starts from: the size of u, then 4 for each pin.
  'limitImpulse',
  'frictionImpulse',
  'mimicImpulse',
  'pinImpulses',
  // For each body: 1, 3 and 9 numbers.
  'masses',
  'coms',
  'inertias',
] as const;

export interface RobotObjectModel extends ObjectBase, BodyTreeOptions {
  kind: 'robot';
  model: RobotModel;
  collideWithParent?: boolean;
  convexifyCollisionMeshes?: boolean;
  /** The model's nominal configuration, at rest, unless given. */
  q?: readonly number[];
  u?: readonly number[];
  /** Of a fixed base. */
  basePose?: Pose;
  controlMode?: 'FORCE_AND_TORQUE' | 'PD_PLUS_FEEDFORWARD_TORQUE';
  integrationScheme?: 'TRAPEZOID' | 'SEMI_IMPLICIT' | 'EULER' | 'RUNGE_KUTTA_4';
  /** Only those that differ from the model's. Limits may be infinite. */
  settings?: Partial<Record<(typeof ROBOT_SETTINGS)[number], readonly number[]>>;
  /** Pairs of body indices, besides those that the model lists. */
  ignoredCollisions?: (readonly [number, number])[];
  /** In place of the model's. */
  sensors?: readonly SensorModel[];
}

export type ObjectModel = GroundModel | HeightMapModel | SingleBodyModel | RobotObjectModel;

export type StretchType = 'STRETCH_RESISTANT_ONLY' | 'COMPRESSION_RESISTANT_ONLY' | 'BOTH';

export interface WireEnd {
  /** Index into the world's objects, since names may repeat. */
  object: number;
  body: number;
  /** In that body's frame. */
  position: Vec3;
}

export interface WireModel {
  name: string;
  type: 'stiff' | 'compliant' | 'custom';
  ends: readonly [WireEnd, WireEnd];
  length: number;
  stretchType?: StretchType;
  /** Of a compliant wire. */
  stiffness?: number;
  /** Of a custom wire. It pulls the ends together when positive. */
  tension?: number;
  /** The last step's, which the next solve starts from. */
  impulse?: number;
  /** For the viewer. */
  width?: number;
  color?: string;
  location?: SourceLocation;
}

export interface WorldSettings {
  gravity?: Vec3;
  timeStep?: number;
  time?: number;
  erp?: number;
  erp2?: number;
  solverIterations?: number;
  solverThreshold?: number;
  /** The direction of the solver's sweeps over the contacts. */
  solverOrder?: 'alternating' | 'forward' | 'backward';
  sleeping?: boolean;
  /** Speeds below which a body counts as at rest, and how long it must be so to sleep. */
  sleepLinear?: number;
  sleepAngular?: number;
  sleepTime?: number;
}

export interface WorldModel {
  /** The file that it was read from. */
  file?: string;
  settings: WorldSettings;
  materials: MaterialsModel;
  objects: ObjectModel[];
  wires: WireModel[];
  /** A hint for the viewer: the name of an object to follow, and the camera's offset from it. */
  camera?: { follow?: string; position: Vec3 };
  /** Of the file and of everything that it refers to. */
  missing: string[];
  warnings: Problem[];
}
