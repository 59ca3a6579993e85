import { UnfitError } from '../learning/controller.ts';
import { solveDamped } from '../math/columns.ts';
import { clamp } from '../math/scalar.ts';
import {
  norm,
  rotate,
  scale,
  subtract,
  toVec3,
  transformPoint,
  ZERO,
  type Vec3,
} from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { poseOf } from '../simulation/body-access.ts';
import { findTip, tipOnLink, type Tip } from './arm.ts';
import type { Controller } from './controller.ts';
import type { JointDrives } from './joint-drives.ts';
import { fromXyz, type Jog } from './messages.ts';
import type { Motor } from './motors.ts';

/** The tip's speed for each unit of the command, in m/s. */
const TIP_SPEED = 0.25;
/** In 1/s: the tip closes on a target at this times its distance. */
const APPROACH = 5;
/** Of the arm's reach: the damping of the least squares, and the farthest that a target pulls from. */
const DAMPING = 0.05;
const MAX_PULL = 0.2;
/** In seconds: how long a joint takes to reach its top speed. */
const RAMP = 0.1;
/** In seconds at top speed: how far a target may lead its joint, so that a blocked arm stores no lunge. */
const MAX_LEAD = 0.2;

export interface JogInputs {
  /** The jog that is to be obeyed now, if any. */
  jog(): Jog | undefined;
  /** In rad/s. */
  jointSpeed(): number;
  /** In m/s. */
  tipSpeed(): number;
}

/** Moves an arm by joint, or by its tip. Speeds are in the order of `joints`. */
export class Jogger implements Controller {
  readonly #system: ArticulatedSystem;
  readonly #drives: JointDrives;
  readonly #joints: Motor[];
  readonly #inputs: JogInputs;
  readonly #tip: Tip;
  readonly #reach: number;
  #speeds: number[];

  constructor(system: ArticulatedSystem, drives: JointDrives, joints: Motor[], inputs: JogInputs) {
    if (joints.length === 0)
      throw new UnfitError('Jogging needs a joint that takes a position and is no leg or wheel.');
    const axes = new Set(joints.map(({ axis }) => axis));
    const { reach, ...tip } = findTip(system.tree, (body) =>
      axes.has(system.storage.bodies[body].firstDof),
    );
    this.#system = system;
    this.#drives = drives;
    this.#joints = joints;
    this.#inputs = inputs;
    this.#tip = tip;
    this.#reach = Math.max(reach, 0.1);
    this.#speeds = joints.map(() => 0);
  }

  reset(): void {
    this.#speeds.fill(0);
  }

  update(command: Vec3, targets: Float64Array, seconds: number): Float64Array | undefined {
    const wanted = this.#fromJog(targets) ?? this.#fromCommand(command, targets);
    if (!wanted && this.#speeds.every((speed) => speed === 0)) return undefined;
    const positions = this.#drives.positions();
    const tops = this.#topSpeeds();
    // Speeds change together, which keeps the tip on its line.
    const changes = this.#speeds.map((speed, i) => (wanted?.[i] ?? 0) - speed);
    const steps = within(
      changes,
      tops.map((top) => (top * seconds) / RAMP),
    );
    this.#speeds = this.#speeds.map((speed, i) => speed + steps[i]);
    this.#joints.forEach(({ axis }, i) => {
      const [target, lead] = [targets[axis], MAX_LEAD * this.#drives.glideRate(axis)];
      targets[axis] = clamp(
        target + this.#speeds[i] * seconds,
        Math.min(target, positions[axis] - lead),
        Math.max(target, positions[axis] + lead),
      );
    });
    return targets;
  }

  #topSpeeds(): number[] {
    const most = this.#inputs.jointSpeed();
    return this.#joints.map(({ axis }) => Math.min(most, this.#drives.glideRate(axis)));
  }

  #fromJog(targets: Float64Array): number[] | undefined {
    const jog = this.#inputs.jog();
    if (!jog) return undefined;
    if (jog.link !== '') {
      const tip = tipOnLink(this.#system, jog.link, fromXyz(jog.point));
      if (!tip) return undefined;
      const error = subtract(fromXyz(jog.target), this.#whereIs(tip));
      const share = Math.min(1, (MAX_PULL * this.#reach) / norm(error));
      const speeds = this.#solve(tip, scale(error, share * APPROACH), targets);
      return speeds.every(Number.isFinite) ? speeds : undefined;
    }
    const { names, velocities } = jog;
    const given = this.#joints.map(({ name }) => names.indexOf(name));
    const known = given.filter((index) => index >= 0).length;
    if (known === 0 || known !== names.length || known !== velocities.length) return undefined;
    if (!velocities.every(Number.isFinite)) return undefined;
    return this.#topSpeeds().map((top, i) => clamp(velocities[given[i]] ?? 0, -top, top));
  }

  /** Forward and left are by the base's heading. */
  #fromCommand(command: Vec3, targets: Float64Array): number[] | undefined {
    if (norm(command) === 0) return undefined;
    const [w, , , z] = this.#system.getPose().orientation;
    const length = Math.hypot(w, z);
    const turned = length > 1e-6 ? rotate([w / length, 0, 0, z / length], command) : command;
    return this.#solve(this.#tip, scale(turned, TIP_SPEED), targets);
  }

  /** A joint that would be driven into its limit is left out, and the others do its share. */
  #solve(tip: Tip, wanted: Vec3, targets: Float64Array): number[] {
    const velocity = scale(wanted, Math.min(1, this.#inputs.tipSpeed() / norm(wanted)));
    const jacobian = this.#system.getDenseJacobian(tip.body, this.#whereIs(tip));
    const dofs = targets.length;
    const columns = this.#joints.map(({ axis }) =>
      toVec3([0, 1, 2].map((row) => jacobian[row * dofs + axis])),
    );
    for (;;) {
      const speeds = solveDamped(columns, DAMPING * this.#reach, velocity);
      const blocked = this.#joints.findIndex(
        ({ axis, lower, upper }, i) =>
          columns[i] !== ZERO &&
          ((speeds[i] < 0 && targets[axis] <= lower) || (speeds[i] > 0 && targets[axis] >= upper)),
      );
      if (blocked < 0) return within(speeds, this.#topSpeeds());
      columns[blocked] = ZERO;
    }
  }

  #whereIs({ body, point }: Tip): Vec3 {
    return transformPoint(poseOf(this.#system.storage.posedBodies[body]), point);
  }
}

/** Scaled down together until each is within its limit. */
function within(values: number[], limits: number[]): number[] {
  const excess = values.reduce(
    (most, value, i) => Math.max(most, Math.abs(value) / limits[i] || 0),
    1,
  );
  return values.map((value) => value / excess);
}
