import { slidesOnFloor } from '../ballbot/chain.ts';
import { UnfitError, type ControlContext, type FeedbackController } from '../controller.ts';
import { BallbotMpc } from './ballbot-mpc.ts';
import { LeggedMpc } from './legged-mpc.ts';

/** The MPC that suits this robot, or an `UnfitError` that says why none does. */
export function createMpc(context: ControlContext): FeedbackController {
  try {
    return slidesOnFloor(context.system.tree) ? new BallbotMpc(context) : new LeggedMpc(context);
  } catch (error) {
    if (!(error instanceof UnfitError)) throw error;
    throw new UnfitError(`The MPC cannot drive this robot. ${error.message}`);
  }
}
