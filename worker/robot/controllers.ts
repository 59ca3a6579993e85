// The controllers that suit a robot, and why the others do not.
import { quote } from '../formats/problem.ts';
import { roamingAxes } from '../learning/ballbot/chain.ts';
import type { ControlContext, FeedbackController } from '../learning/controller.ts';
import { createMpc } from '../learning/mpc/create-mpc.ts';
import { toError } from '../network/errors.ts';
import { ParameterContainer } from '../parameters/container.ts';
import type { Controller } from './controller.ts';
import { DifferentialDrive } from './differential-drive.ts';
import { Jogger, type JogInputs } from './jog.ts';
import type { JointDrives } from './joint-drives.ts';
import { lean } from './lean.ts';
import type { Legs } from './legs.ts';
import type { Motors } from './motors.ts';
import { ShippedPolicy } from './shipped-policy.ts';
import { findWheels } from './wheels.ts';

const ORDER = ['hold', 'lean', 'mpc', 'mpc_net', 'policy', 'differential_drive', 'jog'];

/** Keeps each joint where it is told to be, and ignores the command. */
const hold: Controller = { update: () => undefined, reset() {} };

export interface RobotParts extends ControlContext, JogInputs {
  readonly drives: JointDrives;
  readonly motors: Motors;
  readonly legs: Legs;
}

/** Whether a robot falls unless its MPC runs. */
export function mustBalance(context: Omit<ControlContext, 'parameters'>): boolean {
  if (context.system.tree.floating) return false;
  try {
    const mpc = createMpc({ ...context, parameters: new ParameterContainer() });
    const { atRest } = mpc;
    mpc.close?.();
    return !atRest;
  } catch {
    return false;
  }
}

export class Controllers {
  /** Whether the robot falls unless a feedback controller runs. */
  readonly balances: boolean;
  /** The axes of wheels and casters, and those that carry a ballbot over the floor. */
  readonly rolling: ReadonlySet<number>;
  readonly #aiming = new Map<string, Controller>();
  readonly #feedback = new Map<string, FeedbackController>();
  readonly #unfit = new Map([['policy', 'The robot has no policy yet. Call load_policy first.']]);

  constructor(parts: RobotParts) {
    const { system, drives, motors, legs } = parts;
    const undercarriage = findWheels(system, drives.stance);
    const { wheels, casters } = undercarriage;
    this.rolling = new Set([
      ...wheels.map(({ axis }) => axis),
      ...casters,
      ...roamingAxes(system.tree),
    ]);
    const carrying = new Set([...this.rolling, ...legs.axes]);
    const arm = motors.all.filter(({ axis }) => drives.isHeld(axis) && !carrying.has(axis));

    this.#offer(this.#feedback, 'mpc', () => createMpc(parts));
    this.#offer(this.#feedback, 'mpc_net', () => new ShippedPolicy(parts, this.feedback('mpc')));
    this.balances = mustBalance(parts);
    if (this.balances) {
      for (const name of ['hold', 'lean', 'differential_drive', 'jog'])
        this.#unfit.set(name, `This robot balances, and would fall under ${quote(name)}.`);
      return;
    }
    this.#aiming.set('hold', hold);
    this.#offer(this.#aiming, 'lean', () => lean(legs));
    this.#offer(this.#aiming, 'jog', () => new Jogger(system, drives, arm, parts));
    this.#offer(
      this.#feedback,
      'differential_drive',
      () => new DifferentialDrive(system, drives, undercarriage),
    );
  }

  /** The first is loaded at the start. */
  get names(): string[] {
    return ORDER.filter((name) => this.#aiming.has(name) || this.#feedback.has(name));
  }

  aiming(name: string): Controller | undefined {
    return this.#aiming.get(name);
  }

  feedback(name = ''): FeedbackController | undefined {
    return this.#feedback.get(name);
  }

  setPolicy(policy: FeedbackController): void {
    this.#feedback.set('policy', policy);
  }

  /** Nothing if the robot has this controller. */
  whyNot(name: string): string | undefined {
    if (this.names.includes(name)) return undefined;
    const reason = this.#unfit.get(name);
    const has = `This robot has ${this.names.join(', ')}.`;
    return reason ?? `There is no controller ${quote(name)}. ${has}`;
  }

  /** Whatever goes wrong in making one controller, the robot still has the others. */
  #offer<T>(kind: Map<string, T>, name: string, make: () => T): void {
    try {
      kind.set(name, make());
    } catch (error) {
      this.#unfit.set(name, toError(error).message);
    }
  }
}
