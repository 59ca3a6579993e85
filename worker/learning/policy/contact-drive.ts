// Actions that are forces on four feet and velocities of twelve joints, as a legged MPC's inputs are.
import { sinCos } from '../../math/scalar.ts';
import {
  norm,
  rotate,
  subtract,
  toVec3,
  transformPoint,
  ZERO,
  type Vec3,
} from '../../math/spatial.ts';
import type { JointInfo } from '../../simulation/articulated/system-state.ts';
import type { ControlContext, MotionPlan, MotorCommand } from '../controller.ts';
import { InputIndex, StateIndex } from '../generated/layout.ts';
import { ALL_FEET } from '../legged/gait.ts';
import { LEGGED_SIZE, leggedError, lumpedInertial, StateReader } from '../legged/single-body.ts';
import { footPosition, writeTorques, type TorqueSettings } from '../legged/torques.ts';
import { writeWholeBodyTorques } from '../legged/whole-body.ts';
import { setTorque, type Drive } from './drive.ts';
import { entryOf, type ContactForceAction, type PolicyManifest } from './manifest-types.ts';
import { MovingTarget } from './moving-target.ts';
import { heightAboveTerrain } from './senses.ts';

/** In m, rad and m/s. It begins to step beyond the first, and ends with a cycle that is within the second. */
const UNSETTLED = { distance: 0.1, yaw: 0.25, speed: 0.3 };
const SETTLED = { distance: 0.025, yaw: 0.05, speed: 0.2 };
/** With no command, it stands after this many cycles wherever it is. */
const MOST_IDLE_CYCLES = 8;

export class ContactDrive implements Drive {
  readonly axes: readonly number[];
  readonly readers = { swingPhase: () => this.#swingPhase(), leggedError: () => this.#error() };
  readonly #context: ControlContext;
  readonly #action: ContactForceAction;
  readonly #torques: TorqueSettings;
  readonly #reader: StateReader;
  readonly #moving: MovingTarget;
  readonly #state = new Float64Array(LEGGED_SIZE);
  readonly #target = new Float64Array(LEGGED_SIZE);
  readonly #input = new Float64Array(LEGGED_SIZE);
  /** The place in the gait and the time spent there. Absent while it stands. */
  #step?: { index: number; time: number };
  #idleCycles = 0;

  constructor(
    context: ControlContext,
    joints: readonly JointInfo[],
    { defaultPose = 0, startHeight = 0, target }: PolicyManifest,
    action: ContactForceAction,
  ) {
    const { system } = context;
    const dofs = joints.map(({ velocityIndex }) => velocityIndex);
    const stance = joints.map((_, i) => entryOf(defaultPose, i));
    const inertial = lumpedInertial(system, dofs, stance);
    const feet = action.feet.map((link, i) => {
      const { body, pose } = system.tree.frames[system.getFrameIdxByLinkName(link)];
      const { center = ZERO, radius = 0 } = action.soles?.[i] ?? {};
      return { body, local: transformPoint(pose, center), radius };
    });
    this.axes = dofs;
    this.#context = context;
    this.#action = action;
    this.#torques = { feet, dofs, inertial, velocityGain: action.accelerationGain };
    this.#reader = new StateReader(system, dofs, inertial);
    this.#moving = new MovingTarget(target ?? { lead: [0, 0, 0], reach: [0, 0, 0] });
    this.#target[StateIndex.Position + 2] = startHeight;
    this.#target.set(stance, StateIndex.Joints);
  }

  get busy(): boolean {
    return this.#step !== undefined;
  }

  start(): void {
    this.#step = undefined;
    this.#idleCycles = 0;
    this.#state.fill(0);
    this.#moving.start(this.#measure());
  }

  advance(command: Vec3, seconds: number): void {
    const robot = this.#measure();
    const target = this.#moving.advance(robot, command, seconds);
    this.#target.set(target.slice(0, 2), StateIndex.Position);
    this.#target[StateIndex.Angles] = target[2];

    const [dx, dy, turn] = subtract(target, robot);
    const [vx, vy] = toVec3(this.#state, StateIndex.Velocity);
    const within = ({ distance, yaw, speed }: typeof SETTLED): boolean =>
      Math.hypot(dx, dy) < distance && Math.abs(turn) < yaw && Math.hypot(vx, vy) < speed;
    const commanded = norm(command) > 0;
    if (commanded) this.#idleCycles = 0;
    if (!this.#step) {
      if (commanded || !within(UNSETTLED)) this.#step = { index: 0, time: 0 };
    } else if (this.#endsCycle(this.#step, seconds) && !commanded) {
      if (!within(SETTLED) && ++this.#idleCycles < MOST_IDLE_CYCLES) return;
      this.#step = undefined;
      this.#idleCycles = 0;
      if (!within(UNSETTLED)) this.#moving.settle(robot);
    }
  }

  write(action: Float64Array, motors: MotorCommand): void {
    const { system } = this.#context;
    const { kd, maxEffort = Infinity, wholeBody } = this.#action;
    const { orientation } = system.getPose();
    this.#input.set(action);
    for (let at: number = InputIndex.Forces; at < InputIndex.JointVelocities; at += 3)
      this.#input.set(rotate(orientation, toVec3(action, at)), at);
    this.axes.forEach((axis, i) => {
      setTorque(motors, axis, 0, entryOf(maxEffort, i));
      motors.kd[axis] = entryOf(kd, i);
    });
    if (!wholeBody) return writeTorques(system, this.#torques, this.#input, motors);
    const gains = {
      standing: this.axes.map((axis) => motors.kd[axis]),
      swinging: wholeBody.swingKd,
    };
    const support = { mode: this.#mode(), friction: wholeBody.friction };
    writeWholeBodyTorques(system, { ...this.#torques, kd: gains }, this.#input, support, motors);
  }

  plan(): MotionPlan {
    const { system } = this.#context;
    const { position } = system.getPose();
    const [x, y] = toVec3(this.#target, StateIndex.Position);
    const forces = this.#torques.feet.map((foot, leg) => ({
      point: footPosition(system, foot),
      force: toVec3(this.#input, InputIndex.Forces + 3 * leg),
    }));
    return { path: [position, [x, y, position[2]]], footholds: [], forces };
  }

  /** Reads the state, with its height taken from the terrain, and gives its x, y and yaw. */
  #measure(): Vec3 {
    const state = this.#reader.read(this.#state);
    const position = toVec3(state, StateIndex.Position);
    state[StateIndex.Position + 2] = heightAboveTerrain(this.#context, position);
    return [position[0], position[1], state[StateIndex.Angles]];
  }

  #mode(): number {
    const { feet, gait } = this.#action;
    if (!this.#step) return ALL_FEET;
    const { swing } = gait[this.#step.index];
    return feet.reduce((mode, foot) => 2 * mode + (swing.includes(foot) ? 0 : 1), 0);
  }

  #endsCycle(step: { index: number; time: number }, seconds: number): boolean {
    const { gait } = this.#action;
    let ended = false;
    for (step.time += seconds; step.time >= gait[step.index].duration;) {
      step.time -= gait[step.index].duration;
      step.index = (step.index + 1) % gait.length;
      ended ||= step.index === 0;
    }
    return ended;
  }

  /** A foot that is in the air through several phases makes one swing of them. */
  #swingPhase(): number[] {
    const { feet, gait } = this.#action;
    const step = this.#step;
    const swings = feet.map((foot) => {
      if (!step || !gait[step.index].swing.includes(foot)) return [0, 0, 0];
      const secondsOnward = (direction: number): number => {
        let seconds = 0;
        for (let n = 1; n < gait.length; n++) {
          const { swing, duration } = gait.at((step.index + direction * n) % gait.length)!;
          if (!swing.includes(foot)) break;
          seconds += duration;
        }
        return seconds;
      };
      const before = secondsOnward(-1);
      const duration = before + gait[step.index].duration + secondsOnward(1);
      const phase = (before + step.time) / duration;
      return [phase, 1 / duration, sinCos(Math.PI * phase)[0]];
    });
    return [0, 1, 2].flatMap((i) => swings.map((swing) => swing[i]));
  }

  #error(): Float64Array {
    return leggedError(this.#state, this.#target, this.#context.system.getPose().orientation);
  }
}
