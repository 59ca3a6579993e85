// A simulated robot's own software: its states, and what moves its joints in each of them.
import type { ControlContext } from '../learning/controller.ts';
import { Signal } from '../network/signal.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { JointDrives } from './joint-drives.ts';
import { Activity, joining, type Path } from './activity.ts';
import { Arbiter } from './arbiter.ts';
import { Control } from './control.ts';
import { judgeTest, testPath } from './joint-test.ts';
import { Legs } from './legs.ts';
import { done, refused, State, type Outcome } from './messages.ts';
import { Motors, type MotorMode } from './motors.ts';
import { Power } from './power.ts';
import { bounded, declareSettings, type RobotSettings } from './settings.ts';
import { motorModeOf, unlessIn } from './states.ts';

/** In seconds of the robot's time. */
const CONTROL_PERIOD = 0.005;
const SECONDS = { boot: 0.2, commutation: 0.3, test: 1 };

const WOULD_FALL = refused('This robot balances, and would fall. Call damp to let it.');

/** It starts as the simulation has it: standing, in control. Each request answers when it is done. */
export class Robot {
  readonly system: ArticulatedSystem;
  readonly drives: JointDrives;
  readonly settings: RobotSettings;
  readonly motors: Motors;
  readonly power: Power;
  readonly arbiter: Arbiter;
  readonly control: Control;
  /** When the state or the controller changes. */
  readonly changed = new Signal();
  /** After each stop, whatever its cause. */
  readonly stopped = new Signal();
  state: State = State.IN_CONTROL;
  reason = '';
  readonly #legs: Legs;
  #activity?: Activity;
  #tested = true;
  #sinceControl = 0;
  #retune = true;

  constructor(context: ControlContext, drives: JointDrives, patient = false) {
    const { system, parameters } = context;
    this.system = system;
    this.drives = drives;
    this.motors = new Motors(system, drives, parameters);
    this.power = new Power(system.getTotalMass(), this.motors.ratings);
    this.settings = declareSettings(parameters, this.power.capacityWattHours, patient);
    this.arbiter = new Arbiter(this.settings.arbiter());
    this.#legs = new Legs(system, drives.stance, (axis) => drives.isHeld(axis));
    this.control = new Control({
      ...context,
      drives,
      motors: this.motors,
      legs: this.#legs,
      jog: () => this.arbiter.jog,
      jointSpeed: () => bounded(this.settings.jointSpeed),
      tipSpeed: () => bounded(this.settings.tipSpeed),
    });
    this.control.changed.add(() => this.changed.emit());
    this.control.failed.add((reason) => this.damp(reason));
    parameters.onChange(() => (this.#retune = true));
  }

  get motorMode(): MotorMode {
    return motorModeOf(this.state);
  }

  /** Of what it is doing, from 0 to 1. */
  get progress(): number {
    return this.#activity?.progress ?? 1;
  }

  /** Call it before each step of the world, which must wait for a promise to settle. */
  step(timeStep: number, nowMs: number, isCarried = false): void | Promise<void> {
    this.tune();
    if ((this.#sinceControl += timeStep) >= CONTROL_PERIOD - 1e-9) {
      const seconds = this.#sinceControl;
      this.#sinceControl = 0;
      this.arbiter.update(nowMs, seconds);
      if (this.#activity) this.#carryOn(this.#activity, seconds);
      else if (this.state === State.IN_CONTROL) this.control.aim(this.arbiter.command, seconds);
      this.#drain(seconds);
    }
    if (isCarried) this.control.suspend();
    const inControl = this.state === State.IN_CONTROL && !this.#activity && !isCarried;
    return this.control.step(timeStep, this.arbiter.command, inControl);
  }

  #carryOn(activity: Activity, seconds: number): void {
    if (!this.control.idle) return;
    activity.advance(this.drives, seconds, bounded(this.settings.jointSpeed));
    if (activity.progress < 1) return;
    this.#activity = undefined;
    activity.finish();
  }

  #drain(seconds: number): void {
    if (this.state === State.COMM_DISABLED) return void (this.power.current = 0);
    this.power.update(
      seconds,
      this.system.getGeneralizedForce(),
      this.system.getGeneralizedVelocity(),
    );
    if (this.power.charge === 0 && this.motorMode === 'on') this.damp('The battery is empty.');
  }

  /** Takes up the parameters that have changed. */
  tune(): void {
    if (!this.#retune) return;
    this.#retune = false;
    this.motors.apply(this.motorMode);
    this.arbiter.configure(this.settings.arbiter());
    this.power.capacityWattHours = bounded(this.settings.capacity);
  }

  /** Gives the system the gains and limits that it came with, until this robot's next step. */
  untune(): void {
    this.control.suspend();
    this.motors.restore();
    this.#retune = true;
  }

  async turnOn(): Promise<Outcome> {
    if (this.state !== State.COMM_DISABLED) return done('The robot is already on.');
    // Someone has been at the robot, and has put a fresh battery in.
    if (this.power.charge === 0) this.power.charge = 1;
    return this.#wait(State.COMM_ENABLED, SECONDS.boot, State.MOTOR_READY, 'The robot is on.');
  }

  turnOff(): Outcome {
    this.#tested = false;
    this.#release(State.COMM_DISABLED, '');
    return done('The robot is off.');
  }

  async initMotor(): Promise<Outcome> {
    if (this.motorMode === 'on') return done('The motors are already enabled.');
    const refusal = unlessIn(
      this.state,
      State.MOTOR_READY,
      State.MOTOR_DISABLED,
      State.MOTOR_DAMPING,
    );
    if (refusal) return refusal;
    if (this.power.charge === 0) return refused('The battery is empty. Turn the robot off and on.');
    return this.#wait(
      State.MOTOR_COMMUTATION,
      SECONDS.commutation,
      State.MOTOR_ENABLED,
      'The motors are enabled.',
    );
  }

  stopMotor(reason = 'The motors were stopped.'): Outcome {
    if (this.state > State.MOTOR_READY) this.#release(State.MOTOR_DISABLED, reason);
    return done('The motors are off.');
  }

  damp(reason = 'The motors were told to damp.'): Outcome {
    if (this.motorMode === 'off') return this.stopMotor(reason);
    this.#release(State.MOTOR_DAMPING, reason);
    return done('The motors only damp.');
  }

  /** Ends all motion, and keeps the torque that holds the robot up. */
  stop(): Outcome {
    this.arbiter.halt();
    this.drives.halt();
    this.control.stop();
    this.#interrupt();
    if (this.state === State.MOTOR_COMMUTATION || this.state === State.COMM_ENABLED)
      this.#enter(State.MOTOR_READY);
    else if (this.motorMode === 'on' && this.state !== State.IN_CONTROL)
      this.#enter(State.MOTOR_ENABLED);
    this.stopped.emit();
    return done('The robot has stopped.');
  }

  /** Answers whatever waits. If the system is to leave the world, suspend `control` before it does. */
  abandon(): void {
    this.#interrupt();
    this.control.close();
  }

  async jointTest(): Promise<Outcome> {
    const refusal = unlessIn(this.state, State.MOTOR_ENABLED);
    if (refusal) return refusal;
    return this.#move(State.IN_TEST_MODE, testPath, SECONDS.test, () => {
      const outcome = judgeTest(this.drives, this.motors);
      this.#tested = outcome.success;
      this.#enter(State.MOTOR_ENABLED);
      return outcome;
    });
  }

  async standUp(): Promise<Outcome> {
    if (this.state === State.IN_CONTROL) return done('The robot is already standing.');
    const refusal = unlessIn(this.state, State.MOTOR_ENABLED);
    if (refusal) return refusal;
    if (!this.#tested) return refused('Call joint_test first, once after turning on.');
    const path = this.#legs.sitPath.toReversed();
    return this.#follow(State.STANDING_MODE, path, State.IN_CONTROL, 'The robot is standing.');
  }

  async sitDown(): Promise<Outcome> {
    const refusal = unlessIn(
      this.state,
      State.IN_CONTROL,
      State.STANDING_MODE,
      State.MOTOR_ENABLED,
    );
    if (refusal) return refusal;
    if (this.#isBalancing) return WOULD_FALL;
    this.drives.halt();
    const path = this.#legs.count > 0 ? this.#legs.sitPath : [];
    return this.#follow(State.SITDOWN_MODE, path, State.MOTOR_ENABLED, 'The robot is sitting.');
  }

  /** `goals` are positions by axis. */
  async moveJoints(goals: ReadonlyMap<number, number>, seconds: number): Promise<Outcome> {
    const refusal = unlessIn(this.state, State.MOTOR_ENABLED, State.IN_CONTROL);
    if (refusal) return refusal;
    if (this.#isBalancing) return WOULD_FALL;
    if (this.state === State.IN_CONTROL) this.control.yieldAxes([...goals.keys()]);
    const path: Path = (here) => [here, here.map((position, axis) => goals.get(axis) ?? position)];
    return this.#move(this.state, path, seconds, () => done('The joints have moved.'));
  }

  get #isBalancing(): boolean {
    return this.control.balances && this.state === State.IN_CONTROL;
  }

  #wait(during: State, seconds: number, after: State, message: string): Promise<Outcome> {
    const still: Path = (here) => [here];
    return this.#move(during, still, seconds, () => {
      this.drives.holdHere();
      this.#enter(after);
      return done(message);
    });
  }

  /** Wheels stay as they have rolled. */
  #follow(during: State, points: Float64Array[], after: State, message: string): Promise<Outcome> {
    const path = joining(points, (axis) => this.drives.isHeld(axis) && !this.control.rolls(axis));
    return this.#move(during, path, bounded(this.settings.standSeconds), () => {
      this.#enter(after);
      return done(message);
    });
  }

  #move(during: State, path: Path, seconds: number, finish: () => Outcome): Promise<Outcome> {
    this.#interrupt();
    this.#enter(during);
    return (this.#activity = new Activity(path, seconds, finish)).outcome;
  }

  #release(state: State, reason: string): void {
    this.control.drop();
    this.stop();
    this.#enter(state, reason);
  }

  #interrupt(): void {
    this.control.interrupt();
    this.#activity?.interrupt();
    this.#activity = undefined;
  }

  #enter(state: State, reason = ''): void {
    if (state === this.state) return;
    this.state = state;
    this.reason = reason;
    this.motors.apply(this.motorMode);
    this.changed.emit();
  }
}
