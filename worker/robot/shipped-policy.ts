// The controller `mpc_net`: the policy that was trained for one of our own robots. It and its runtime
// are loaded when it is first started, and the world waits for them.
import {
  UnfitError,
  type ControlContext,
  type FeedbackController,
  type MotionPlan,
  type MotorCommand,
} from '../learning/controller.ts';
import { loadShippedPolicy, shippedPolicyOf } from '../learning/policy/shipped.ts';
import type { Vec3 } from '../math/spatial.ts';

async function load(name: string, context: ControlContext): Promise<FeedbackController> {
  const [bundle, { createPolicyController }] = await Promise.all([
    loadShippedPolicy(name),
    import('../learning/policy/policy-controller.ts'),
  ]);
  return createPolicyController(bundle, context);
}

export class ShippedPolicy implements FeedbackController {
  readonly axes: readonly number[];
  readonly stance?: readonly number[];
  readonly period: number;
  readonly #load: () => Promise<FeedbackController>;
  #loading?: Promise<FeedbackController>;
  #policy?: FeedbackController;
  /** Set from `start` to `stop`, and new for each run. */
  #run?: { started: boolean };

  /** It learned from `mpc`, and has the same joints, stance and period. */
  constructor(context: ControlContext, mpc?: FeedbackController) {
    const name = shippedPolicyOf(context.system.model);
    if (!mpc || !name)
      throw new UnfitError(
        'Only Saluki and Meerkat come with a trained policy. Train one for this robot, and load it as "policy".',
      );
    this.axes = mpc.axes;
    this.stance = mpc.stance;
    this.period = mpc.period;
    this.#load = () => load(name, context);
  }

  get atRest(): boolean {
    return this.#policy?.atRest ?? false;
  }

  start(): void {
    this.#run = { started: false };
  }

  async update(command: Vec3, seconds: number, motors: MotorCommand): Promise<void> {
    const run = this.#run;
    this.#policy ??= await (this.#loading ??= this.#load()).catch((error: unknown) => {
      this.#loading = undefined;
      throw error;
    });
    if (!run || run !== this.#run) return;
    if (!run.started) this.#policy.start();
    run.started = true;
    await this.#policy.update(command, seconds, motors);
  }

  stop(): void {
    this.#run = undefined;
    this.#policy?.stop();
  }

  plan(): MotionPlan {
    return this.#policy?.plan?.() ?? { path: [], footholds: [], forces: [] };
  }

  close(): void {
    this.stop();
    void this.#loading?.then((policy) => policy.close?.()).catch(() => {});
  }
}
