import { type FeedbackController, type MotorCommand, UnfitError } from '../learning/controller.ts';
import { clamp } from '../math/scalar.ts';
import { dot, norm, rotate, toVec3, type Vec3 } from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { JointDrives } from './joint-drives.ts';
import type { Undercarriage, Wheel } from './wheels.ts';

/** In seconds: how soon the base takes up a speed, and how soon a steady load is made up for. */
const RESPONSE = 0.03;
const RECOVERY = 0.12;
/** In metres of rim: how far a wheel's target may run ahead of it, so that a stall stores no lunge. */
const MAX_LEAD = 0.04;
/** In 1/s: how fast an error of speed or yaw rate is trimmed away. */
const TRIM_GAIN = 8;
/** Wheels that skid may need to turn this many times faster than wheels that roll. */
const MAX_SLIP = 5;
/** In m/s. */
const STILL = 0.02;

/** Wheel i rolls at v − ω yᵢ, where v and ω are trimmed until a base that skids really moves as commanded. */
export class DifferentialDrive implements FeedbackController {
  readonly axes: number[];
  readonly period = 0.005;
  atRest = true;
  readonly #system: ArticulatedSystem;
  readonly #drives: JointDrives;
  readonly #wheels: Wheel[];
  readonly #forward: Vec3;
  #targets: Float64Array = new Float64Array();
  #trim = { speed: 0, yaw: 0 };

  constructor(
    system: ArticulatedSystem,
    drives: JointDrives,
    { wheels, casters, forward }: Undercarriage,
  ) {
    if (wheels.length === 0)
      throw new UnfitError(
        'Differential drive needs a free base with a wheel on the floor at each side.',
      );
    this.#system = system;
    this.#drives = drives;
    this.#wheels = wheels;
    this.#forward = forward;
    // Casters are given no gains, so that they trail.
    this.axes = [...wheels.map(({ axis }) => axis), ...casters];
  }

  start(): void {
    this.#targets = this.#drives.positions();
    this.#trim = { speed: 0, yaw: 0 };
  }

  update([forward, , yawRate]: Vec3, seconds: number, motors: MotorCommand): void {
    const wheels = this.#wheels;
    const u = this.#system.getGeneralizedVelocity();
    const positions = this.#drives.positions();
    const most = (MAX_SLIP - 1) * Math.abs(yawRate) + Math.abs(forward);
    const trim = this.#trim;
    trim.yaw = clamp(trim.yaw + TRIM_GAIN * (yawRate - u[5]) * seconds, -most, most);
    // In a turn one side may grip while the other skids. A base that goes straight needs no trim.
    const skid = Math.abs((yawRate + trim.yaw) * wheels[0].offset);
    const speed = dot(toVec3(u), rotate(this.#system.getPose().orientation, this.#forward));
    trim.speed = clamp(trim.speed + TRIM_GAIN * (forward - speed) * seconds, -skid, skid);

    const speeds = wheels.map(
      ({ offset, travel }) => (forward + trim.speed - (yawRate + trim.yaw) * offset) / travel,
    );
    // All slow down together, which keeps the curve.
    const excess = Math.max(1, ...wheels.map(({ topSpeed }, i) => Math.abs(speeds[i]) / topSpeed));
    const mass = this.#system.getTotalMass() / wheels.length;
    wheels.forEach(({ axis, travel }, i) => {
      const lead = MAX_LEAD / Math.abs(travel);
      motors.velocity[axis] = speeds[i] / excess;
      motors.position[axis] = this.#targets[axis] = clamp(
        this.#targets[axis] + motors.velocity[axis] * seconds,
        positions[axis] - lead,
        positions[axis] + lead,
      );
      motors.kd[axis] = (mass * travel ** 2) / RESPONSE;
      motors.kp[axis] = motors.kd[axis] / RECOVERY;
    });
    this.atRest =
      norm(toVec3(u)) < STILL &&
      wheels.every(({ axis, travel }) => Math.abs(u[axis] * travel) < STILL);
  }

  stop(): void {}
}
