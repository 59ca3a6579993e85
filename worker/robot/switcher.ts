// Passes the joints from one controller to the next: bring to rest, lead to the stance, fade over.
import { quote } from '../formats/problem.ts';
import type { FeedbackController, MotionPlan } from '../learning/controller.ts';
import { ZERO, type Vec3 } from '../math/spatial.ts';
import { toError } from '../network/errors.ts';
import { Signal } from '../network/signal.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { ControllerRun } from './controller-run.ts';
import type { Controllers } from './controllers.ts';
import type { JointDrives } from './joint-drives.ts';
import { axisNames } from './kinematics.ts';
import type { Legs } from './legs.ts';
import { Mixer } from './mixer.ts';
import { largestGap, Motion } from './motion.ts';
import type { Motors } from './motors.ts';

/** In seconds: how long a controller is given to come to rest, and the shortest lead to a stance. */
const REST_SECONDS = 2;
const LEAD_SECONDS = 0.6;
/** In rad or m: a joint that is further than this from a controller's stance is led there first. */
const NEAR_STANCE = 0.25;
/** In rad. */
const TIPPED = 1.2;

export interface SwitcherParts {
  system: ArticulatedSystem;
  drives: JointDrives;
  motors: Motors;
  legs: Legs;
  controllers: Controllers;
  jointSpeed(): number;
}

export class Switcher {
  /** With the reason. The joints are the drives' again by then. */
  readonly failed = new Signal<string>();
  readonly #parts: SwitcherParts;
  readonly #mixer: Mixer;
  readonly #axisNames: string[];
  readonly #retired = new Set<FeedbackController>();
  #run?: ControllerRun;
  #lead?: { motion: Motion; axes: readonly number[]; toward?: FeedbackController };
  /** The controller that may start from wherever the joints are. */
  #ready?: FeedbackController;
  /** Settles when no controller is in the middle of an update. */
  #quiet: Promise<void> = Promise.resolve();

  constructor(parts: SwitcherParts) {
    this.#parts = parts;
    this.#mixer = new Mixer(parts.system, parts.drives, parts.motors);
    this.#axisNames = axisNames(parts.system.tree);
  }

  /** Whether every joint is free for the drives to move. */
  get idle(): boolean {
    return !this.#run && !this.#lead;
  }

  /** Whether the joints are on their way to a controller's stance. */
  get preparing(): boolean {
    return this.#lead?.toward !== undefined;
  }

  /** Whether a controller has this joint, or is about to. */
  has(axis: number): boolean {
    return (this.#run?.controller ?? this.#lead)?.axes.includes(axis) ?? false;
  }

  plan(): MotionPlan | undefined {
    return this.#run?.commanded ? this.#run.controller.plan?.() : undefined;
  }

  /** Moves toward running the feedback controller of this name, or toward running none. */
  step(timeStep: number, command: Vec3, name?: string): void | Promise<void> {
    const wanted = this.#parts.controllers.feedback(name);
    this.#mixer.advance(timeStep);
    try {
      if (this.#run) this.#leaveFor(wanted, this.#run, timeStep);
      if (!this.#run) this.#approach(wanted, timeStep);
      if (wanted && this.idle) {
        this.#ready = undefined;
        this.#run = new ControllerRun(name!, wanted, this.#axisNames);
        wanted.start();
      }
    } catch (error) {
      return this.#fail(error);
    }
    return this.#run && this.#update(this.#run, timeStep, command);
  }

  /** Stops the controller at once. If it is still wanted, it starts again from the state that it finds. */
  suspend(): void {
    this.#ready = this.#run?.controller ?? this.#ready;
    this.#lead = undefined;
    this.#end();
    this.#mixer.cut();
  }

  /** Stops the controller at once, since the motors are no longer on. */
  drop(): void {
    this.suspend();
    this.#ready = undefined;
  }

  /** Leaves the joints wherever they have been led to. */
  stopLeading(): void {
    this.#lead = undefined;
  }

  /** Frees a controller as soon as it is out of use. */
  retire(controller: FeedbackController): void {
    if (this.#run?.controller === controller) this.#retired.add(controller);
    else void this.#quiet.then(() => controller.close?.());
  }

  #leaveFor(wanted: FeedbackController | undefined, run: ControllerRun, timeStep: number): void {
    const { controller } = run;
    if (controller === wanted) return void (run.leaving = undefined);
    const { controllers, legs, drives } = this.#parts;
    const leaving = (run.leaving ??= { seconds: 0, told: false });
    leaving.seconds += timeStep;
    const rested = leaving.told && controller.atRest;
    if (!rested && !controllers.balances && leaving.seconds < REST_SECONDS) return;
    this.#mixer.takeBack();
    this.#end();
    if (controllers.balances) this.#ready = wanted;
    // It may have been stopped in mid-stride.
    else if (!rested && !wanted && legs.count > 0)
      this.#leadTo(
        controller.axes,
        controller.axes.map((axis) => drives.stance[axis]),
      );
  }

  #approach(wanted: FeedbackController | undefined, timeStep: number): void {
    const { drives } = this.#parts;
    if (this.preparing && this.#lead?.toward !== wanted) this.#lead = undefined;
    if (!this.#lead && wanted?.stance && wanted !== this.#ready) {
      const positions = drives.positions();
      const here = Float64Array.from(wanted.axes, (axis) => positions[axis]);
      if (largestGap(here, Float64Array.from(wanted.stance)) > NEAR_STANCE)
        this.#leadTo(wanted.axes, wanted.stance, wanted);
    }
    if (!this.#lead) return;
    const { motion, axes, toward } = this.#lead;
    const positions = motion.advance(timeStep);
    axes.forEach((axis, i) => drives.isHeld(axis) && drives.setTarget(axis, positions[i]));
    if (motion.progress < 1) return;
    this.#lead = undefined;
    this.#ready = toward;
  }

  #leadTo(axes: readonly number[], stance: readonly number[], toward?: FeedbackController): void {
    const { targets } = this.#parts.drives;
    const path = [axes.map((axis) => targets[axis]), stance].map((at) => Float64Array.from(at));
    this.#lead = { motion: new Motion(path, LEAD_SECONDS, this.#parts.jointSpeed()), axes, toward };
  }

  /** A run that has ended while its update was under way is not listened to. */
  #update(run: ControllerRun, timeStep: number, command: Vec3): void | Promise<void> {
    const { controllers, legs, system } = this.#parts;
    const deliver = (): void => {
      if (this.#run !== run) return;
      if (legs.count > 0 && legs.tilt(system.getPose().orientation) > TIPPED) {
        this.drop();
        this.failed.emit('The robot has tipped over.');
      } else this.#mixer.command(run.controller.axes, run.motors, controllers.balances);
    };
    const fail = (error: unknown): void => (this.#run === run ? this.#fail(error) : undefined);
    // The torque that is fading out bore a load, and would kick a leg that is lifted.
    const isSettling = legs.count > 0 && (!run.commanded || this.#mixer.fading);
    try {
      const pending = run.step(timeStep, run.leaving || isSettling ? ZERO : command, deliver);
      return pending && (this.#quiet = pending.catch(fail));
    } catch (error) {
      return fail(error);
    }
  }

  #end(): void {
    const controller = this.#run?.controller;
    if (!controller) return;
    this.#run = undefined;
    controller.stop();
    if (this.#retired.delete(controller)) this.retire(controller);
  }

  #fail(error: unknown): void {
    const who = this.#run ? `The controller ${quote(this.#run.name)}` : 'The controller';
    try {
      this.drop();
    } finally {
      this.failed.emit(`${who} failed. ${toError(error).message}`);
    }
  }
}
