// The follow camera's motion. Each lag is 1 − exp(−dt / τ), which is the same at any frame rate.
import { MathUtils, Spherical, Vector3 } from 'three';
import { type Pose, rotate } from '../../worker/math/spatial.ts';

/** In seconds. A trot bobs and sways at 2 to 4 Hz, which these all but remove. */
const LAG = { level: 0.3, height: 0.8, heading: 0.6, swing: 0.45 };
/** In metres. A subject that leaps further in one frame was put there, and is not chased. */
const LEAP = 2;
/** Behind and a little to the left, from above; `distance` is in radii of the subject. */
const CHASE = { azimuth: Math.PI - 0.4, polar: 1.13, distance: 8 };
const SETTLED = 1e-3;
const UP = new Vector3(0, 0, 1);

const share = (seconds: number, lag: number): number => 1 - Math.exp(-seconds / lag);
const shortest = (angle: number): number =>
  MathUtils.euclideanModulo(angle + Math.PI, 2 * Math.PI) - Math.PI;

export interface Following {
  /** Whether to lag, or else keep rigidly with the subject. */
  smooth: boolean;
  /** Whether to turn with its heading. */
  chase: boolean;
}

export class Follower {
  readonly #eye: Vector3;
  readonly #focus: Vector3;
  readonly #seen = new Vector3();
  readonly #anchor = new Vector3();
  readonly #step = new Vector3();
  readonly #orbit = new Spherical();
  #heading?: number;
  /** While the camera moves to its driving place. */
  #swing?: { radius: number; height: number };

  /** It moves these two. */
  constructor(eye: Vector3, focus: Vector3) {
    this.#eye = eye;
    this.#focus = focus;
  }

  /** The next pose is taken as it is. */
  forget(): void {
    this.#heading = undefined;
  }

  /** Centres a subject whose middle is `height` over its pose, with room around it. */
  swingTo(radius: number, height: number): void {
    this.#swing = { radius, height };
  }

  /** The operator has taken the camera. */
  endSwing(): void {
    this.#swing = undefined;
  }

  /** Returns whether it has further to go. */
  update({ position, orientation }: Pose, seconds: number, { smooth, chase }: Following): boolean {
    const step = this.#step;
    const [x, y] = rotate(orientation, [1, 0, 0]);
    // A subject that points straight up or down has no heading.
    const heading = Math.hypot(x, y) > 0.2 ? Math.atan2(y, x) : (this.#heading ?? 0);
    const leapt = step.set(...position).distanceTo(this.#seen) > LEAP;
    this.#seen.copy(step);
    if (this.#heading === undefined) this.#anchor.copy(step);
    this.#heading ??= heading;

    const [level, height] = [LAG.level, LAG.height].map((lag) =>
      smooth && !leapt ? share(seconds, lag) : 1,
    );
    step.sub(this.#anchor);
    step.set(step.x * level, step.y * level, step.z * height);
    for (const point of [this.#anchor, this.#eye, this.#focus]) point.add(step);

    const behind = shortest(heading - this.#heading);
    const turn = behind * share(seconds, LAG.heading);
    this.#heading += turn;
    if (chase) this.#eye.sub(this.#focus).applyAxisAngle(UP, turn).add(this.#focus);
    this.#swingOn(seconds, chase);
    const lagging = this.#anchor.distanceTo(this.#seen) + (chase ? Math.abs(behind) : 0);
    return this.#swing !== undefined || lagging > SETTLED;
  }

  #swingOn(seconds: number, chase: boolean): void {
    if (!this.#swing) return;
    const part = share(seconds, LAG.swing);
    const step = this.#step.subVectors(this.#eye, this.#focus);
    // Three's spherical coordinates have y up.
    const orbit = this.#orbit.setFromCartesianCoords(step.y, step.z, step.x);
    const turn = chase ? shortest(this.#heading! + CHASE.azimuth - orbit.theta) : 0;
    const tilt = chase ? CHASE.polar - orbit.phi : 0;
    const retreat = Math.max(CHASE.distance * this.#swing.radius - orbit.radius, 0);
    orbit.set(orbit.radius + part * retreat, orbit.phi + part * tilt, orbit.theta + part * turn);

    step.copy(this.#anchor).setZ(this.#anchor.z + this.#swing.height);
    const left = step.distanceTo(this.#focus) + Math.abs(turn) + Math.abs(tilt) + retreat;
    this.#focus.lerp(step, part);
    step.setFromSpherical(orbit);
    this.#eye.set(step.z, step.x, step.y).add(this.#focus);
    if (left < 10 * SETTLED) this.endSwing();
  }
}
