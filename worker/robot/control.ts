// Which controller the robot has chosen, and the policy that it has been given.
import { quote } from '../formats/problem.ts';
import type { FeedbackController, MotionPlan } from '../learning/controller.ts';
import { ZERO, type Vec3 } from '../math/spatial.ts';
import { toError } from '../network/errors.ts';
import { Signal } from '../network/signal.ts';
import { Controllers, type RobotParts } from './controllers.ts';
import { done, refused, type Outcome } from './messages.ts';
import type { PolicyMaker } from './policy-makers.ts';
import { Switcher } from './switcher.ts';

/** What a robot that is built anew takes over from the old one. */
export interface Choice {
  controller: string;
  policy?: PolicyMaker;
}

export class Control {
  /** When the chosen controller or the list of them changes. */
  readonly changed = new Signal();
  /** With the reason why the robot must be put into damping. */
  readonly failed: Signal<string>;
  chosen: string;
  readonly #parts: RobotParts;
  readonly #controllers: Controllers;
  readonly #switcher: Switcher;
  /** Targets by axis, which wait for a controller to hand their joints back. */
  readonly #waiting = new Map<number, number>();
  #policy?: PolicyMaker;
  /** Counts the policies that were begun, since only the last may be kept. */
  #loads = 0;
  #closed = false;
  #resuming?: { choice: Choice; loaded: Promise<void> };

  constructor(parts: RobotParts) {
    this.#parts = parts;
    this.#controllers = new Controllers(parts);
    this.#switcher = new Switcher({ ...parts, controllers: this.#controllers });
    this.failed = this.#switcher.failed;
    [this.chosen] = this.names;
    // Standing up again must not start what has just failed.
    this.failed.add(() => this.choose(this.names[0]));
  }

  get names(): string[] {
    return this.#controllers.names;
  }

  get balances(): boolean {
    return this.#controllers.balances;
  }

  /** Whether every joint is free for the drives to move. */
  get idle(): boolean {
    return this.#switcher.idle;
  }

  get choice(): Choice {
    return this.#resuming?.choice ?? { controller: this.chosen, policy: this.#policy };
  }

  rolls(axis: number): boolean {
    return this.#controllers.rolling.has(axis);
  }

  plan(): MotionPlan | undefined {
    return this.#switcher.plan();
  }

  choose(name: string): Outcome {
    const reason = this.#controllers.whyNot(name);
    if (reason) return refused(reason);
    this.interrupt();
    this.chosen = name;
    if (this.#resuming) this.#resuming.choice = { ...this.#resuming.choice, controller: name };
    this.changed.emit();
    return done(`${quote(name)} is loaded.`);
  }

  /** A policy that is refused leaves the last one as it was. A new one does not run until it is chosen. */
  async loadPolicy(make: PolicyMaker): Promise<Outcome> {
    const load = ++this.#loads;
    let policy: FeedbackController;
    try {
      const { world, system, parameters } = this.#parts;
      policy = await make({ world, system, parameters });
    } catch (error) {
      return refused(toError(error).message);
    }
    if (load !== this.#loads) {
      policy.close?.();
      return refused('Another policy was loaded meanwhile, or the robot was rebuilt.');
    }
    this.#retire('policy');
    this.#controllers.setPolicy(policy);
    this.#policy = make;
    if (this.chosen === 'policy') [this.chosen] = this.names;
    this.changed.emit();
    return done('The policy is ready. Load the controller "policy" to run it.');
  }

  /** The world waits for a policy that is chosen, so that a run after a reset is the same every time. */
  resume(choice: Choice): void {
    if (!choice.policy) return void this.choose(choice.controller);
    const loaded = this.loadPolicy(choice.policy).then(() => {
      const last = this.#resuming?.choice.controller;
      this.#resuming = undefined;
      if (last) this.choose(last);
    });
    this.#resuming = { choice, loaded };
    this.choose(choice.controller);
  }

  /** Gives the joints the targets of `hold`, `lean` or `jog`. */
  aim(command: Vec3, seconds: number): void {
    const { drives } = this.#parts;
    const controller = this.idle ? this.#controllers.aiming(this.chosen) : undefined;
    const positions = controller?.update(command, Float64Array.from(drives.targets), seconds);
    if (positions) drives.aim(positions);
  }

  /** Runs the chosen feedback controller if the robot is `inControl`, and otherwise brings it to rest. */
  step(timeStep: number, command: Vec3, inControl: boolean): void | Promise<void> {
    if (this.#closed) return undefined;
    if (this.#resuming?.choice.controller === 'policy')
      return this.#resuming.loaded.then(() => this.step(timeStep, ZERO, inControl));
    if (this.idle) {
      for (const [axis, value] of this.#waiting) this.#parts.drives.setTarget(axis, value);
      this.#waiting.clear();
    }
    return this.#switcher.step(timeStep, command, inControl ? this.chosen : undefined);
  }

  /** Goes back to `hold` if the chosen controller would move any of these joints. */
  yieldAxes(axes: number[]): void {
    const own = this.#controllers.feedback(this.chosen)?.axes;
    if (axes.some((axis) => own?.includes(axis))) this.choose('hold');
  }

  /** A target from a slider. A robot that balances keeps its joints. */
  setTarget(axis: number, value: number): void {
    if (!this.#switcher.has(axis) || !Number.isFinite(value))
      return this.#parts.drives.setTarget(axis, value);
    if (this.balances) return;
    this.yieldAxes([axis]);
    this.#waiting.set(axis, value);
  }

  /** Something else is to move the joints. */
  interrupt(): void {
    this.#controllers.aiming(this.chosen)?.reset();
    this.#waiting.clear();
  }

  /** A controller that runs goes on, with the zero command. One that has not begun is given up. */
  stop(): void {
    if (this.#switcher.preparing) this.choose(this.names[0]);
    this.#switcher.stopLeading();
  }

  /** Takes the controller out of the engine until the next step, when it starts from what it finds. */
  suspend(): void {
    this.#switcher.suspend();
  }

  /** Takes the controller out of the engine, since the motors are going off. */
  drop(): void {
    this.#switcher.drop();
  }

  close(): void {
    this.#closed = true;
    this.#loads++;
    this.#resuming = undefined;
    this.suspend();
    for (const name of this.names) this.#retire(name);
  }

  #retire(name: string): void {
    const controller = this.#controllers.feedback(name);
    if (controller) this.#switcher.retire(controller);
  }
}
