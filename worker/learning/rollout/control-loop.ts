// A controller in step with simulated time.
import type { Vec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { applyCommand } from '../apply-command.ts';
import { ControlFailure, MotorCommand, type FeedbackController } from '../controller.ts';
import { TIME_TOLERANCE } from './command-script.ts';
import { CallTimer } from './statistics.ts';

export class ControlLoop {
  readonly timer = new CallTimer();
  readonly #system: ArticulatedSystem;
  readonly #controller: FeedbackController;
  #motors: MotorCommand;
  /** The robot's own effort limits, while the controller is started. */
  #limits: [Float64Array, Float64Array] | undefined;
  #last = 0;
  #due = 0;

  constructor(system: ArticulatedSystem, controller: FeedbackController) {
    this.#system = system;
    this.#controller = controller;
    this.#motors = new MotorCommand(system.getDOF());
  }

  start(time: number): void {
    this.#controller.start();
    this.#motors = new MotorCommand(this.#system.getDOF());
    this.#limits = this.#system.getActuationLimits();
    this.#last = this.#due = time;
  }

  stop(): void {
    if (!this.#limits) return;
    this.#system.setActuationLimits(...this.#limits);
    this.#limits = undefined;
    this.#controller.stop();
  }

  /** Updates the motors if it is time to. A period that is no whole number of steps holds on average. */
  update(time: number, command: Vec3): void | Promise<void> {
    if (time < this.#due - TIME_TOLERANCE) return;
    const seconds = time - this.#last;
    this.#last = time;
    this.#due += this.#controller.period;
    const startMs = performance.now();
    const pending = this.#controller.update(command, seconds, this.#motors);
    return pending ? pending.then(() => this.#apply(startMs)) : this.#apply(startMs);
  }

  #apply(startMs: number): void {
    this.timer.add(performance.now() - startMs);
    const { axes } = this.#controller;
    const { position, velocity, kp, kd, feedforward } = this.#motors;
    if (
      !axes.every((i) =>
        Number.isFinite(position[i] + velocity[i] + kp[i] + kd[i] + feedforward[i]),
      )
    )
      throw new ControlFailure('The controller gave the motors a number that is not finite.');
    applyCommand(this.#system, axes, this.#motors, this.#limits!);
  }
}
