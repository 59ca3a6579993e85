// What can be done with the present policy of the watched training.
import { safeName } from '../../worker/formats/world/export-files.ts';
import { zipFiles } from '../../worker/formats/zip.ts';
import { policyFiles } from '../../worker/learning/mpcnet/export-policy.ts';
import { readManifest } from '../../worker/learning/policy/manifest.ts';
import type { PolicyBundle } from '../../worker/learning/policy/policy-bundle.ts';
import { saveFile } from '../files/save.ts';
import { takeDropped } from '../policies/drafts.ts';
import { runPolicy } from '../policies/run.ts';
import { compareWith, useRuns } from '../rollouts/runs.ts';
import { startRollout, useSetUp as useRolloutSetUp } from '../rollouts/set-up.ts';
import { openGalleryScene } from '../store/imports.ts';
import { offers, usePeer } from '../store/network.ts';
import { usePolicies } from '../store/policies.ts';
import { currentRobot, select, useScene } from '../store/scene.ts';
import { isRemote } from '../store/source.ts';
import { stopPressed } from '../store/stop.ts';
import { OWN_ROBOTS } from './set-up.ts';
import { fetchPolicy, useWatched } from './watched.ts';

const ROBOT_TIMEOUT_MS = 30_000;

/** Named after its robot and its iteration. */
async function presentPolicy(): Promise<PolicyBundle> {
  const { robot } = useWatched.getState().progress!;
  const { iteration, manifest: text, model } = await fetchPolicy();
  const name = `${safeName(robot, 'policy').toLowerCase()}-${iteration}`;
  const manifest = { ...readManifest(text, `${name}.yaml`), model: `${name}.onnx` };
  return { name, manifest, model, externalData: [] };
}

export async function exportPolicy(): Promise<void> {
  const policy = await presentPolicy();
  const zip = zipFiles(policyFiles(policy)) as Uint8Array<ArrayBuffer>;
  saveFile(`${policy.name}.zip`, zip, 'application/zip');
}

/** Makes the trained robot the scene's current one. Ours is fetched if it is not there. */
async function bringRobot(name: string): Promise<void> {
  const isTrained = (id = NaN): boolean => {
    const object = useScene.getState().document.objects.get(id);
    return object?.kind === 'robot' && object.model.name === name;
  };
  if (isTrained(currentRobot(useScene.getState()))) return;
  const id = [...useScene.getState().robots.keys()].find(isTrained);
  const own = Object.values(OWN_ROBOTS).find((robot) => robot.name === name);
  if (id !== undefined) select({ id });
  else if (own) await openGalleryScene(own.scene);
  if (!isTrained(currentRobot(useScene.getState())))
    throw new Error(`${name} is not in the scene. Drop its files, and try again.`);
}

/** Brings its robot, and lists it among the studio's policies as if it had been dropped. */
async function adoptPolicy(): Promise<PolicyBundle> {
  const { robot } = useWatched.getState().progress!;
  const policy = await presentPolicy();
  await bringRobot(robot);
  const dropped = Array.from(policyFiles(policy), ([path, bytes]) => ({ path, bytes }));
  usePolicies.setState({ dropped });
  await takeDropped();
  return policy;
}

/** A robot that has just come into the scene takes a moment to join the network. */
function robotServed(): Promise<void> {
  return new Promise((resolve) => {
    const check = (): unknown => offers(usePeer.getState(), 'service', 'load_policy') && finish();
    const [stop, timer] = [usePeer.subscribe(check), setTimeout(finish, ROBOT_TIMEOUT_MS)];
    function finish(): void {
      stop();
      clearTimeout(timer);
      resolve();
    }
    check();
  });
}

/** Only ever on the simulated robot, and not after a Stop. */
export async function tryPolicy(): Promise<void> {
  const stopped = new AbortController();
  const stopListening = stopPressed.add(() => stopped.abort());
  try {
    const policy = await adoptPolicy();
    await robotServed();
    if (isRemote() || stopped.signal.aborted) return;
    const refusal = await runPolicy(policy, stopped.signal);
    if (refusal) throw new Error(refusal);
  } finally {
    stopListening();
  }
}

/** Runs the script of the Rollouts panel under the MPC and under the policy. */
export async function comparePolicy(): Promise<void> {
  if (useRolloutSetUp.getState().running) throw new Error('A rollout is running. Wait for it.');
  const { name } = await adoptPolicy();
  const runs = [];
  for (const policy of [undefined, name]) {
    const before = useRuns.getState().runs.at(0);
    useRolloutSetUp.setState({ policy });
    await startRollout();
    const { fault } = useRolloutSetUp.getState();
    if (fault) throw new Error(fault);
    if (useRuns.getState().runs.at(0) === before) return;
    runs.push(useRuns.getState().runs[0]);
  }
  compareWith(runs[0]);
}
