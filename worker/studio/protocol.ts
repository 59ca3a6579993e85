// What the simulation worker tells the page. All of it is plain data.
import type { MaterialProperties, WorldSettings } from '../formats/world-model.ts';
import type { Vec3 } from '../math/spatial.ts';
import type { RobotDescription } from '../robot/drive-layout.ts';

/** A position, then a quaternion (w, x, y, z). */
export const POSE_SIZE = 7;
/** A point, then a force, in the world. */
export const CONTACT_SIZE = 6;
/** A mass, then its centre and its inertia tensor in the body's frame. */
export const INERTIAL_SIZE = 13;

export interface BodyAddress {
  object: number;
  body: number;
}

/** What the engine made of a change, with its own defaults filled in. */
export interface SceneReport {
  settings: Required<WorldSettings>;
  defaultMaterial: MaterialProperties;
  /** Those that the change built anew. */
  robots: Map<number, RobotDescription>;
}

/** What changes only now and then. The session announces it. */
export interface Playback {
  running: boolean;
  speed: number;
  divergence?: { object: string; body: string; time: number };
}

export interface ObjectFrame {
  /** Each body's pose in the world. */
  poses: Float64Array;
  /** Each joint axis's position, or its velocity if it is driven by that. */
  readings?: Float64Array;
  inertials?: Float64Array;
}

/** What a frame has only when it is asked for. */
export interface FrameExtras {
  contacts?: boolean;
  inertials?: boolean;
}

/** What changes all the time. The page asks for it when it is ready to draw. */
export interface Frame {
  time: number;
  realTimeFactor: number;
  /** Their poses share one buffer. */
  objects: Map<number, ObjectFrame>;
  contacts?: Float64Array;
  push?: { point: Vec3; target: Vec3; force: number };
}
