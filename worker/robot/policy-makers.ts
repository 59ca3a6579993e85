// The code that reads and runs policies is loaded when the first one is given.
import { stem } from '../formats/paths.ts';
import type { ControlContext, FeedbackController } from '../learning/controller.ts';
import type { PolicyBundle } from '../learning/policy/policy-bundle.ts';
import type { LoadPolicyRequest } from './messages.ts';

/** Fits a policy to a robot, or fails with the reason. */
export type PolicyMaker = (context: ControlContext) => Promise<FeedbackController>;

export function policyFromBundle(bundle: PolicyBundle): PolicyMaker {
  return async (context) => {
    const { createPolicyController } = await import('../learning/policy/policy-controller.ts');
    return createPolicyController(bundle, context);
  };
}

export function policyFromRequest(request: LoadPolicyRequest): PolicyMaker {
  // A message's arrays may be views of a buffer that is used again.
  const model = request.model.slice();
  const externalData = request.external_data.map(({ name, data }) => ({
    path: name,
    bytes: data.slice(),
  }));
  return async (context) => {
    const { readManifest } = await import('../learning/policy/manifest.ts');
    const manifest = readManifest(request.manifest, 'manifest');
    return policyFromBundle({ name: stem(manifest.model), manifest, model, externalData })(context);
  };
}
