// The rollout that the form describes, and the one that is under way.
import { proxy, wrap } from 'comlink';
import { create } from 'zustand';
import type { PolicyBundle } from '../../worker/learning/policy/policy-bundle.ts';
import { loadShippedPolicy, shippedPolicyOf } from '../../worker/learning/policy/shipped.ts';
import { scriptSeconds } from '../../worker/learning/rollout/command-script.ts';
import { parseOverrides } from '../../worker/learning/rollout/override-parameters.ts';
import type { RolloutJob, runJob } from '../../worker/learning/rollout/rollout-job.ts';
import type { ScriptFile } from '../../worker/learning/rollout/script-file.ts';
import type { RolloutSettings } from '../../worker/learning/rollout/settings.ts';
import { toError } from '../../worker/network/errors.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { counted } from '../controls/format.ts';
import { usePolicies } from '../store/policies.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { revealPanel } from '../store/view.ts';
import { toggleReplay } from './playhead.ts';
import { sceneRobotAlone } from './robot-alone.ts';
import { addRun, isReplaying, watchRun } from './runs.ts';

export const GAITS = ['trot', 'walk', 'stand'] as const;

/** The robot's own trained policy, by the name that it has as a controller. */
const SHIPPED = 'mpc_net';

interface SetUp {
  /** By name, so that an edit of its manifest counts. MPC if there is no such policy. */
  policy?: string;
  gait: (typeof GAITS)[number];
  /** MPC's other parameters: `PATH=VALUE`, between semicolons. */
  overrides: string;
  file: ScriptFile;
  /** `time` is absent until the controller has loaded. */
  running?: { time?: number; seconds: number };
  /** Why the last run could not be made, or the last script read. */
  fault?: string;
}

export const useSetUp = create<SetUp>(() => ({
  gait: 'trot',
  overrides: '',
  file: {
    script: [
      { seconds: 5, command: [0.5, 0, 0], ramp: 1 },
      { seconds: 5, command: [0.5, 0, 0.6], ramp: 1 },
    ],
  },
}));

/** In the form of an edit, for the editor's fields. */
export async function changeScript(changes: Partial<ScriptFile>): Promise<undefined> {
  useSetUp.setState(({ file }) => ({ file: { ...file, ...changes } }));
}

export function readOverrides(text: string): Record<string, string> {
  return parseOverrides(text.split(';').filter((part) => part.trim() !== ''));
}

const shippedWith = (robot?: SceneObject): string | undefined =>
  robot?.kind === 'robot' ? shippedPolicyOf(robot.model) : undefined;

/** What a robot can run besides MPC. A loaded policy comes before a shipped one of its name. */
export function policyNames(policies: PolicyBundle[], robot?: SceneObject): string[] {
  const names = policies.map(({ name }) => name);
  return shippedWith(robot) && !names.includes(SHIPPED) ? [SHIPPED, ...names] : names;
}

let worker: Worker | undefined;

/** Its worker is ended, which stops even a solve that would never return. */
export function cancelRollout(): void {
  worker?.terminate();
  worker = undefined;
  useSetUp.setState({ running: undefined });
}

function conditionsOf(settings: RolloutSettings, overrides: string): string {
  const { terrain, friction, randomPushes, pushes = [], seed = 0 } = settings;
  const parts = [
    terrain ? `${Number((100 * terrain).toPrecision(3))} cm rough` : 'flat',
    friction !== undefined && `friction ${friction}`,
    randomPushes?.speed && `${randomPushes.speed} m/s pushes`,
    pushes.length > 0 && counted(pushes.length, 'timed push', 'timed pushes'),
    (terrain || randomPushes?.speed) && `seed\u00a0${seed}`,
    overrides,
  ];
  return parts.filter(Boolean).join(', ');
}

export async function startRollout(): Promise<void> {
  const scene = useScene.getState();
  const id = currentRobot(scene);
  if (id === undefined || worker) return;
  const { policy, gait, overrides, file } = useSetUp.getState();
  const bundle = usePolicies.getState().policies.find(({ name }) => name === policy);
  const shipped = policy === SHIPPED ? shippedWith(scene.document.objects.get(id)) : undefined;
  const isPolicy = bundle !== undefined || shipped !== undefined;
  const { robot, scene: alone } = sceneRobotAlone()!;
  const walks = scene.robots.get(id)!.floating;
  const parameters = isPolicy
    ? {}
    : { ...(walks && { 'mpc/gait': gait }), ...readOverrides(overrides) };
  const seconds = scriptSeconds(file.script);

  const own = new Worker(new URL('../../worker/rollout.worker.ts', import.meta.url), {
    type: 'module',
  });
  worker = own;
  useSetUp.setState({ running: { seconds }, fault: undefined });
  const broken = new Promise<never>((_, reject) =>
    own.addEventListener('error', ({ message }) =>
      reject(
        new Error(`The rollout stopped: ${message || 'its code did not load'}. Reload the page.`),
      ),
    ),
  );
  const onProgress = (time: number): void => {
    if (worker === own) useSetUp.setState({ running: { time, seconds } });
  };
  try {
    const job: RolloutJob = {
      controller: bundle ?? (shipped ? await loadShippedPolicy(shipped) : 'mpc'),
      settings: { ...file, parameters },
      scene: alone,
    };
    const result = await Promise.race([wrap<typeof runJob>(own)(job, proxy(onProgress)), broken]);
    if (worker !== own) return;
    const controller = isPolicy ? policy! : walks ? `MPC ${parameters['mpc/gait']}` : 'MPC';
    addRun({
      ...result,
      robot,
      controller,
      conditions: conditionsOf(file, isPolicy ? '' : overrides.trim()),
    });
    revealPanel('results');
    if (isReplaying() && !matchMedia('(prefers-reduced-motion: reduce)').matches)
      toggleReplay(seconds);
  } catch (error) {
    if (worker === own) useSetUp.setState({ fault: toError(error).message });
  } finally {
    if (worker === own) cancelRollout();
  }
}

// Whoever drops a robot or opens a scene expects to see it.
useScene.subscribe(({ document }, before) => {
  if (document !== before.document) watchRun(undefined);
});

// And whoever drops a policy means to run it.
usePolicies.subscribe(({ policies }, before) => {
  const added = policies.find(({ name }) => !before.policies.some((old) => old.name === name));
  if (added) useSetUp.setState({ policy: added.name, fault: undefined });
});
