// A rollout of one of Sultana's own controllers, chosen by plain data.
import { createMpc } from '../mpc/create-mpc.ts';
import { createPolicyController } from '../policy/policy-controller.ts';
import type { PolicyBundle } from '../policy/policy-bundle.ts';
import { labelsOr, mpcLabels, policyLabels, type Labels } from './labels.ts';
import type { Rollout } from './result.ts';
import { runRollout, type RolloutRequest } from './run-rollout.ts';

export type ControllerChoice = 'mpc' | PolicyBundle;

export interface LabelledRollout extends Rollout {
  labels: Labels;
}

/** A policy's manifest gives the time step, start height and friction that `request` does not. */
export async function runController(
  choice: ControllerChoice,
  request: Omit<RolloutRequest, 'createController'>,
): Promise<LabelledRollout> {
  const manifest = choice === 'mpc' ? undefined : choice.manifest;
  let named = manifest && policyLabels(manifest);
  const rollout = await runRollout({
    ...request,
    timeStep: request.timeStep ?? manifest?.timeStep,
    startHeight: request.startHeight ?? manifest?.startHeight,
    friction: request.friction ?? manifest?.physics?.groundFriction,
    createController(context) {
      if (choice !== 'mpc') return createPolicyController(choice, context);
      const mpc = createMpc(context);
      named = mpcLabels(context.system, mpc.axes);
      return mpc;
    },
  });
  const { observation, action } = rollout.trace;
  const labels = {
    observation: labelsOr('state', observation.width, named?.observation),
    action: labelsOr('input', action.width, named?.action),
  };
  return { ...rollout, labels };
}
