// Gives a policy to the source's robot, and has it run.
import { formatBytes } from '../../worker/formats/limits.ts';
import { toError } from '../../worker/network/errors.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import { writeManifest } from '../../worker/learning/policy/manifest.ts';
import type { PolicyBundle } from '../../worker/learning/policy/policy-bundle.ts';
import type { LoadPolicyRequest } from '../../worker/robot/messages.ts';
import { callService, usePeer } from '../store/network.ts';
import { closePolicyEditor } from '../store/policies.ts';
import { readOutcome } from '../store/readings.ts';
import { request } from '../store/robot.ts';
import { isRemote } from '../store/source.ts';
import { stopPressed } from '../store/stop.ts';
import { setLayout } from '../store/view.ts';
import { session } from '../store/workers.ts';

/** The first policy also waits for the runtime, which is a large download. */
const LOAD_TIMEOUT_MS = 120_000;

/** Gives the reason if it does not run. Stop, another source or `signal` keeps it from starting late. */
export async function runPolicy(
  { manifest, model, externalData }: PolicyBundle,
  signal: AbortSignal,
): Promise<string | undefined> {
  const size = externalData.reduce((sum, { bytes }) => sum + bytes.length, model.length);
  if (size > NETWORK_LIMITS.messageBytes) {
    const limit = formatBytes(NETWORK_LIMITS.messageBytes);
    return `The policy has ${formatBytes(size)}, and at most ${limit} can be sent to a robot. Run it with “sultana robot --policy FILE”.`;
  }
  const { connection } = usePeer.getState();
  let stopped = false;
  const stopListening = stopPressed.add(() => (stopped = true));
  const givenUp = (): boolean =>
    stopped || signal.aborted || usePeer.getState().connection !== connection;
  const body: LoadPolicyRequest = {
    manifest: writeManifest(manifest),
    model,
    external_data: externalData.map(({ path, bytes }) => ({ name: path, data: bytes })),
  };
  try {
    const loaded = readOutcome(
      await callService('load_policy', body, { timeoutMs: LOAD_TIMEOUT_MS }),
    );
    if (!loaded.success) return loaded.message || 'The robot refused the policy.';
    if (givenUp()) return 'The policy is loaded, and was not started.';
    const chosen = await request('Controller', 'load_controller', { data: 'policy' });
    if (!chosen.success) return chosen.message || 'The robot refused the controller.';
    if (givenUp()) return undefined;
    if (!isRemote()) void session.play();
    closePolicyEditor();
    setLayout('drive');
    return undefined;
  } catch (error) {
    return `The robot did not answer. ${toError(error).message}`;
  } finally {
    stopListening();
  }
}
