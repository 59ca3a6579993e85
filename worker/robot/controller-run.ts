import { quote } from '../formats/problem.ts';
import { ControlFailure, type FeedbackController, MotorCommand } from '../learning/controller.ts';
import type { Vec3 } from '../math/spatial.ts';

/** A feedback controller from its start to its stop: updated at its period, with its output checked. */
export class ControllerRun {
  readonly name: string;
  readonly controller: FeedbackController;
  readonly motors: MotorCommand;
  /** Whether it has given a command. */
  commanded = false;
  /** How long it has been coming to rest, and whether it has been updated in that time. */
  leaving?: { seconds: number; told: boolean };
  readonly #axisNames: readonly string[];
  #untilDue = 0;
  #sinceUpdate: number;

  constructor(name: string, controller: FeedbackController, axisNames: readonly string[]) {
    this.name = name;
    this.controller = controller;
    this.motors = new MotorCommand(axisNames.length);
    this.#axisNames = axisNames;
    this.#sinceUpdate = controller.period;
  }

  /** Calls `deliver` when there is a new command in `motors`. */
  step(timeStep: number, command: Vec3, deliver: () => void): void | Promise<void> {
    const seconds = this.#sinceUpdate;
    const isDue = this.#untilDue < 1e-9;
    // What is left over is carried, so that the mean period is right at any time step.
    if (isDue) this.#untilDue = Math.max(this.#untilDue + this.controller.period, 0);
    this.#untilDue -= timeStep;
    this.#sinceUpdate = (isDue ? 0 : seconds) + timeStep;
    if (!isDue) return undefined;

    if (this.leaving) this.leaving.told = true;
    const finish = (): void => {
      this.#check();
      this.commanded = true;
      deliver();
    };
    const pending = this.controller.update(command, seconds, this.motors);
    return pending ? pending.then(finish) : finish();
  }

  #check(): void {
    const { position, velocity, kp, kd, feedforward, maxEffort } = this.motors;
    for (const i of this.controller.axes) {
      const isFinite = Number.isFinite(position[i] + velocity[i] + kp[i] + kd[i] + feedforward[i]);
      if (isFinite && kp[i] >= 0 && kd[i] >= 0 && maxEffort[i] >= 0) continue;
      const fault = isFinite
        ? 'a gain or limit that is not positive'
        : 'a command that is not finite';
      throw new ControlFailure(`It gave ${quote(this.#axisNames[i])} ${fault}.`);
    }
  }
}
