// Turns a velocity command into a target and a gait schedule, for whatever then follows them.
import { mapThree } from '../../math/columns.ts';
import { clamp } from '../../math/scalar.ts';
import {
  add,
  norm,
  quatFromAxisAngle,
  rotate,
  scale,
  subtract,
  toVec3,
  ZERO,
  type Vec3,
} from '../../math/spatial.ts';
import { StateIndex } from '../generated/layout.ts';
import { Footing, mean } from './footing.ts';
import { ALL_FEET, GaitSchedule, type Gait } from './gait.ts';
import { poseLeg } from './leg.ts';
import { naturalTime, raisedStance, type Quadruped } from './quadruped.ts';
import { LEGGED_SIZE } from './single-body.ts';

export interface Style {
  gait: Gait;
  /** In metres and seconds. */
  bodyHeight: number;
  stepTime: number;
  horizon: number;
}

// Lengths are in units of the robot's size, and times in its natural time.
/** How far the target may lead the robot, and by how many rad. */
const LEASH = { distance: 0.2, yaw: 0.3 };
/** It steps to recover when it moves faster than this, or a foot is further from its place. */
const UNSETTLED = { speed: 0.09, foot: 0.2 };
/** It stops stepping once it has been this still for this long. */
const SETTLED = { speed: 0.06, time: 2.5 };
const LONGEST_STRIDE = 0.55;
const SHORTEST_SWING = 0.6;
/** In sizes per natural time squared, which is g; and per natural time for the height. */
const ACCELERATION = 0.2;
const RISE = 0.08;
/** How fast the estimate of the ground follows the feet. */
const GROUND_RATE = 2;
/** A walk's swing, as a share of a trot's. */
const WALK_SWING = 0.8;
/** The share of a sideways slope that the base rolls with. */
const SIDE_LEAN = 0.3;
const TOP_SPEED = {
  trot: [0.7, 0.35, 0.45],
  walk: [0.4, 0.2, 0.25],
  stand: ZERO,
} satisfies Record<Gait, Vec3>;

export class Walker {
  readonly schedule = new GaitSchedule();
  readonly footing: Footing;
  readonly target = new Float64Array(LEGGED_SIZE);
  /** The command, as far as the robot can yet follow it. */
  pace: Vec3 = ZERO;
  readonly #robot: Quadruped;
  readonly #time: number;
  /** Each foot's place in the base's frame. */
  readonly #places: Vec3[];
  #height: number;
  #stillFor = Infinity;
  /** The velocity, smoothed over the sway that stepping itself causes. */
  #drift: Vec3 = ZERO;

  constructor(robot: Quadruped, x: Float64Array, feet: readonly Vec3[]) {
    this.#robot = robot;
    this.#time = naturalTime(robot);
    this.#places = robot.legs.map((leg, i) => poseLeg(leg, toVec3(robot.stance, 3 * i)).position);
    this.footing = new Footing(feet);
    this.target.set(x.subarray(StateIndex.Position), StateIndex.Position);
    const [px, py, pz] = toVec3(x, StateIndex.Position);
    const height = pz - this.footing.heightAt(px, py) + robot.legs[0].foot.radius;
    this.#height = clamp(height, 0.5 * robot.height, 1.2 * robot.height);
  }

  get standing(): boolean {
    return this.schedule.phases[0].end === Infinity;
  }

  update(
    time: number,
    seconds: number,
    command: Vec3,
    x: Float64Array,
    feet: readonly Vec3[],
    style: Style,
  ): void {
    const { size } = this.#robot;
    const phase = this.schedule.phaseAt(time);
    // A foot that is late on the ground has had time to get there.
    const settled = phase.mode === ALL_FEET || time - phase.start > 0.3 * (phase.end - phase.start);
    this.footing.update(
      feet,
      settled ? phase.mode : 0,
      Math.min(1, (GROUND_RATE * seconds) / this.#time),
    );
    this.#accelerate(command, style.gait, seconds);
    this.#lead(x, seconds, style.bodyHeight);

    const speed = Math.hypot(x[StateIndex.Velocity], x[StateIndex.Velocity + 1]);
    const change = subtract(toVec3(x, StateIndex.Velocity), this.#drift);
    this.#drift = add(this.#drift, scale(change, Math.min(1, seconds / this.#time)));
    const disturbed = this.standing
      ? speed > (UNSETTLED.speed * size) / this.#time || this.#misplaced(x, feet)
      : Math.hypot(this.#drift[0], this.#drift[1]) > (SETTLED.speed * size) / this.#time;
    const restless = disturbed || norm(this.pace) > 0;
    this.#stillFor = restless ? 0 : this.#stillFor + seconds;
    const gait = this.#stillFor > SETTLED.time * this.#time ? 'stand' : style.gait;
    const swing = this.#swingTime(style, speed);
    this.schedule.plan(time, gait, {
      swing,
      lead: (gait === 'walk' ? 0.6 : 0.2) * swing,
      horizon: style.horizon,
    });
  }

  #accelerate(command: Vec3, gait: Gait, seconds: number): void {
    const units = [this.#robot.size / this.#time, this.#robot.size / this.#time, 1 / this.#time];
    const tops = mapThree((i) => TOP_SPEED[gait][i] * units[i]);
    // The three share one stride, so together they stay within the ellipsoid of their top speeds.
    const excess = Math.max(1, Math.hypot(...mapThree((i) => command[i] / tops[i])));
    this.pace = mapThree((i) => {
      const reach = (ACCELERATION * units[i] * seconds) / this.#time;
      const wanted = gait === 'stand' ? 0 : command[i] / excess;
      return clamp(wanted, this.pace[i] - reach, this.pace[i] + reach);
    });
  }

  /** A walk swings one foot while three stand, so its steps are quicker than a trot's. */
  #swingTime({ gait, stepTime }: Style, speed: number): number {
    const { size } = this.#robot;
    const turning = Math.abs(this.pace[2]) * Math.hypot(this.#places[0][0], this.#places[0][1]);
    const fastest = Math.max(speed, Math.hypot(this.pace[0], this.pace[1]) + turning / 2);
    const [usual, stances] = gait === 'walk' ? [WALK_SWING * stepTime, 3] : [stepTime, 1];
    return clamp(
      (LONGEST_STRIDE * size) / (stances * fastest),
      Math.min(SHORTEST_SWING * this.#time, usual),
      usual,
    );
  }

  #misplaced(x: Float64Array, feet: readonly Vec3[]): boolean {
    const heading = quatFromAxisAngle([0, 0, 1], x[StateIndex.Angles]);
    return feet.some((foot, leg) => {
      const [dx, dy] = subtract(
        foot,
        add(toVec3(x, StateIndex.Position), rotate(heading, this.#places[leg])),
      );
      return Math.hypot(dx, dy) > UNSETTLED.foot * this.#robot.size;
    });
  }

  /** The target moves with the command, on a leash, and so makes up for what the robot loses. */
  #lead(x: Float64Array, seconds: number, bodyHeight: number): void {
    const { target, footing } = this;
    const robot = this.#robot;
    const [forward, left, yawRate] = this.pace;
    const rest = Math.min(1, seconds / this.#time);
    const yaw = clamp(
      target[StateIndex.Angles] + yawRate * seconds,
      x[StateIndex.Angles] - LEASH.yaw,
      x[StateIndex.Angles] + LEASH.yaw,
    );
    const heading = quatFromAxisAngle([0, 0, 1], yaw);
    const base = toVec3(x, StateIndex.Position);
    let [dx, dy] = add(
      subtract(toVec3(target, StateIndex.Position), base),
      rotate(heading, [forward * seconds, left * seconds, 0]),
    );
    if (norm(this.pace) === 0) {
      // With no command it stays where it is, over its feet, and does not walk back after a push.
      const over = subtract(
        subtract(mean(footing.footholds), rotate(heading, mean(this.#places))),
        base,
      );
      const [goalX, goalY] = this.standing ? over : ZERO;
      [dx, dy] = [dx + rest * (goalX - dx), dy + rest * (goalY - dy)];
    }
    const taut = Math.min(1, (LEASH.distance * robot.size) / Math.hypot(dx, dy));
    const [px, py] = [base[0] + taut * dx, base[1] + taut * dy];

    const rise = (RISE * robot.size * seconds) / this.#time;
    const height = clamp(bodyHeight, this.#height - rise, this.#height + rise);
    if (height !== this.#height || this.#stillFor === Infinity)
      target.set(raisedStance(robot, height - robot.height), StateIndex.Joints);
    this.#height = height;

    const [along, across] = rotate(quatFromAxisAngle([0, 0, 1], -yaw), [...footing.slope, 0]);
    target.set(
      [px, py, footing.heightAt(px, py) + height - robot.legs[0].foot.radius],
      StateIndex.Position,
    );
    target.set([yaw, -Math.atan(along), SIDE_LEAN * Math.atan(across)], StateIndex.Angles);
    target[StateIndex.AngularMomentum + 2] =
      (yawRate * robot.inertial.inertia[8]) / robot.inertial.mass;
  }
}
