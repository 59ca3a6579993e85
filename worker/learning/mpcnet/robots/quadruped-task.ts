// A quadruped's task: to stand or to trot, toward a fixed pose or after a command.
import { mapThree, UNIT_AXES } from '../../../math/columns.ts';
import { quatFromRpy, rotate, toVec3, ZERO, type Quat, type Vec3 } from '../../../math/spatial.ts';
import { InputIndex, StateIndex } from '../../generated/layout.ts';
import { ALL_FEET, GAITS, stands, type Phase } from '../../legged/gait.ts';
import { naturalTime, type Quadruped } from '../../legged/quadruped.ts';
import { LEGGED_SIZE, leggedError } from '../../legged/single-body.ts';
import type { LeggedProblem } from '../../mpc/legged-problem.ts';
import type { TargetSettings } from '../../policy/manifest-types.ts';
import { MovingTarget } from '../../policy/moving-target.ts';
import type { Task } from '../definition.ts';
import type { Random } from '../random.ts';
import type { ActionTransform } from '../samples.ts';

export const EXPERT_MODES: readonly number[] = [ALL_FEET, 6, 9];

const DEGREE = Math.PI / 180;
const LEGS = [0, 1, 2, 3];

// Lengths are in units of the robot's size, and times in its natural time.
/** Bounds on the velocity and spin at the start, and on the target's offset and its yaw, pitch and roll. */
const STANDING = {
  velocity: [0.045, 0.045, 0.045],
  spin: [0.12, 0.12, 0.12],
  offset: [0.1, 0.1, 0.135],
  angles: [25 * DEGREE, 15 * DEGREE, 25 * DEGREE],
};
const TROTTING = {
  velocity: [0.22, 0.11, 0.11],
  spin: [0.25, 0.25, 0.145],
  offset: [0.55, 0.27, 0],
  angles: [30 * DEGREE, 0, 0],
};
const VALID = { height: 0.36, tilt: 30 * DEGREE };
/** Of all tasks. The rest trot to a fixed pose. */
const SHARE = { standing: 0.2, commanded: 0.5 };
/** How long a command lasts. */
const COMMAND_TIME = [5, 14];

export interface Walking {
  robot: Quadruped;
  problem: LeggedProblem;
  /** In seconds. */
  duration: number;
  swingTime: number;
  friction: number;
  /** Forward, left and yaw rate. */
  topSpeed: Vec3;
  target: TargetSettings;
}

export function orientationOf(x: Float64Array): Quat {
  const [yaw, pitch, roll] = toVec3(x, StateIndex.Angles);
  return quatFromRpy([roll, pitch, yaw]);
}

/** The state's height is above the ground under the base, so to the MPC all ground is level. */
export class QuadrupedTask implements Task {
  readonly state = new Float64Array(LEGGED_SIZE);
  readonly #walking: Walking;
  readonly #random: Random;
  readonly #target: Float64Array;
  readonly #moving?: MovingTarget;
  /** It trots for whole cycles, from the start until this time, and then stands. */
  readonly #trotEnd: number;
  readonly #firstStep: number;
  #phase: Phase = { start: 0, end: Infinity, mode: ALL_FEET };
  #command = ZERO;
  #commandEnd = 0;

  constructor(walking: Walking, random: Random) {
    const { robot, duration, swingTime } = walking;
    const { size, inertial } = robot;
    const time = naturalTime(robot);
    const kind = random.between(0, 1);
    const { velocity, spin, offset, angles } = kind < SHARE.standing ? STANDING : TROTTING;
    const x = this.state;
    x[StateIndex.Position + 2] = robot.height;
    x.set(robot.stance, StateIndex.Joints);
    this.#target = x.slice();
    for (let i = 0; i < 3; i++) {
      const share = random.between(-1, i === 2 ? 0.5 : 1);
      const gyration = inertial.inertia[4 * i] / inertial.mass;
      x[StateIndex.Velocity + i] = (share * velocity[i] * size) / time;
      x[StateIndex.AngularMomentum + i] = (gyration * random.within(spin[i])) / time;
      this.#target[StateIndex.Position + i] += random.within(offset[i] * size);
      this.#target[StateIndex.Angles + i] = random.within(angles[i]);
    }
    const cycles = Math.max(1, Math.floor(duration / (2 * swingTime)) - 1);
    this.#trotEnd = kind < SHARE.standing ? 0 : 2 * swingTime * cycles;
    this.#firstStep = random.below(2);
    this.#walking = walking;
    this.#random = random;
    if (kind < 1 - SHARE.commanded) return;
    this.#moving = new MovingTarget(walking.target);
    this.#moving.start(ZERO);
  }

  get mode(): number {
    return this.#phase.mode;
  }

  advance(time: number, seconds: number): boolean {
    const stood = this.mode === ALL_FEET;
    const { swingTime } = this.#walking;
    this.#phase =
      time < this.#trotEnd
        ? this.#trotPhase(Math.floor(time / swingTime + 1e-9))
        : { start: this.#trotEnd, end: Infinity, mode: ALL_FEET };
    const commandChanged = this.#moving !== undefined && this.#follow(this.#moving, time, seconds);
    return commandChanged || stood !== (this.mode === ALL_FEET);
  }

  /** A policy cannot see a change of gait coming, so neither does its teacher. */
  prepare(time: number): void {
    const { problem, robot, swingTime } = this.#walking;
    const phases = [this.#phase];
    while (phases.at(-1)!.end < time + problem.horizon)
      phases.push(this.#trotPhase(Math.round(phases.at(-1)!.end / swingTime)));
    const level: Vec3 = [0, 0, robot.legs[0].foot.radius];
    problem.setPhases(phases);
    problem.setGround(
      level,
      LEGS.map(() => level),
    );
    problem.setTarget({ time, state: this.#target, command: ZERO });
  }

  observe(time: number, x: Float64Array): number[] {
    const { start, end, mode } = this.#phase;
    const phase = (time - start) / (end - start);
    const ofSwinging = (value: number): number[] =>
      LEGS.map((leg) => (stands(mode, leg) ? 0 : value));
    return [
      ...ofSwinging(phase),
      ...ofSwinging(1 / (end - start)),
      ...ofSwinging(Math.sin(Math.PI * phase)),
      ...leggedError(x, this.#target, orientationOf(x)),
    ];
  }

  /** The action's forces are on the base's axes. */
  transform(_time: number, x: Float64Array, { M }: ActionTransform): void {
    const orientation = orientationOf(x);
    const axes = UNIT_AXES.map((axis) => rotate(orientation, axis));
    for (let at: number = InputIndex.Forces; at < InputIndex.JointVelocities; at += 3)
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) M[at + i][at + j] = axes[j][i];
  }

  isValid(_time: number, x: Float64Array): boolean {
    const { height, size } = this.#walking.robot;
    const [, pitch, roll] = toVec3(x, StateIndex.Angles);
    const level = Math.max(Math.abs(pitch), Math.abs(roll)) <= VALID.tilt;
    return level && Math.abs(x[StateIndex.Position + 2] - height) <= VALID.height * size;
  }

  expert(): number {
    return EXPERT_MODES.indexOf(this.mode);
  }

  #trotPhase(step: number): Phase {
    const { swingTime } = this.#walking;
    const mode = GAITS.trot[(step + this.#firstStep) % 2];
    return { start: step * swingTime, end: (step + 1) * swingTime, mode };
  }

  /** Moves the target as a running policy's is moved. The command ends two cycles before the trot. */
  #follow(moving: MovingTarget, time: number, seconds: number): boolean {
    const { robot, topSpeed, swingTime } = this.#walking;
    const changed = time >= this.#commandEnd;
    if (changed) {
      const last = this.#trotEnd - 3 * swingTime;
      const lasts = this.#random.between(COMMAND_TIME[0], COMMAND_TIME[1]) * naturalTime(robot);
      this.#command = time < last ? mapThree((i) => this.#random.within(1.1 * topSpeed[i])) : ZERO;
      this.#commandEnd = time < last ? Math.min(time + lasts, last) : Infinity;
    }
    const [x, y] = toVec3(this.state, StateIndex.Position);
    const pose = moving.advance([x, y, this.state[StateIndex.Angles]], this.#command, seconds);
    this.#target.set(pose.slice(0, 2), StateIndex.Position);
    this.#target[StateIndex.Angles] = pose[2];
    return changed;
  }
}
