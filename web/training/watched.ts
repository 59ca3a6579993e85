// The training that the panels show. It is a peer, whether it runs in this page or at an address.
import { create } from 'zustand';
import {
  type Curve,
  type PolicyResponse,
  type ProgressMessage,
  type RolloutMessage,
  TRAINING_ENDPOINTS,
} from '../../worker/learning/training/messages.ts';
import type { Connection } from '../../worker/network/connection.ts';
import { Network } from '../../worker/network/network.ts';
import { ParameterContainer } from '../../worker/parameters/container.ts';
import type { MeshSet } from '../../worker/robot/description.ts';
import type { Outcome } from '../../worker/robot/messages.ts';
import { decodeImages } from '../files/images.ts';
import { watchTraining } from '../rollouts/runs.ts';
import { reportNetworkError } from '../store/network.ts';
import { reportOnce } from '../store/problems.ts';
import { useScene } from '../store/scene.ts';
import { importer } from '../store/workers.ts';
import type { Looks } from './recordings.ts';

/** A learner answers nothing while it writes a large checkpoint. */
const CALL_TIMEOUT_MS = 60_000;

/** Not the studio's own, so that a training never hears a robot's commands. */
export const network = new Network({
  id: 'studio',
  deviceType: 'gui',
  parameters: new ParameterContainer(),
  onError: reportNetworkError,
});
const node = network.createNode('training_panels');

interface Watched {
  connection?: Connection;
  /** Absent if it runs in this page. */
  address?: string;
  open: boolean;
  progress?: ProgressMessage;
  curves: readonly Curve[];
  rollout?: RolloutMessage;
  looks?: Looks;
}

const NOTHING: Watched = { open: false, curves: [] };

export const useWatched = create(() => NOTHING);

let stopWatching = (): void => {};

export function unwatch(): void {
  stopWatching();
  useWatched.setState(NOTHING, true);
  watchTraining(false);
}

/** What was last heard stays through a lost link. */
export function watch(connection: Connection, address?: string): void {
  unwatch();
  useWatched.setState({ connection, address, open: true });
  const show = (news: Partial<Watched>): void => {
    if (useWatched.getState().connection === connection) useWatched.setState(news);
  };
  const on = <T>({ name, type }: { name: string; type: string }, hear: (message: T) => unknown) =>
    node.createSubscriber<T>(name, type, hear, { connection, onError: reportNetworkError });
  const { progress, scalars, rollout, robot } = TRAINING_ENDPOINTS;
  const subscribers = [
    on(progress, (message: ProgressMessage) => show({ progress: message })),
    on(scalars, ({ curves }: { curves: Curve[] }) => show({ curves })),
    on(rollout, (message: RolloutMessage) => show({ rollout: message })),
    on(robot, async (message: { urdf: string; meshes: MeshSet; bodies: string[] }) => {
      const described = await importer.describe(message.urdf, message.meshes);
      if ('problem' in described) return reportOnce(described.problem);
      reportOnce(...(await decodeImages([{ kind: 'robot', model: described.model }])));
      show({ looks: { ...described, bodies: message.bodies } });
    }),
  ];
  connection.onChange(() => show({ open: connection.state === 'open' }));
  stopWatching = () => [...subscribers, connection].forEach((part) => part.close());
}

export const hasRollout = ({ rollout, looks }: Watched): boolean =>
  Boolean(looks && rollout && rollout.mpc.poses.length > 0);

// The 3D view turns to a training once there is something to see.
useWatched.subscribe((now, before) => {
  if (hasRollout(now) !== hasRollout(before)) watchTraining(hasRollout(now));
});

// Whoever drops a robot or opens a scene expects to see it.
useScene.subscribe(({ document }, before) => document !== before.document && watchTraining(false));

async function call<Response>({ name, type }: { name: string; type: string }): Promise<Response> {
  const { connection } = useWatched.getState();
  const client = node.createClient<object, Response>(name, type, { connection });
  return client.call({}, { timeoutMs: CALL_TIMEOUT_MS }).finally(() => client.close());
}

export async function tell(action: 'pause' | 'resume' | 'stop'): Promise<void> {
  const { success, message } = await call<Outcome>(TRAINING_ENDPOINTS[action]);
  if (!success) throw new Error(message);
}

export const fetchPolicy = (): Promise<PolicyResponse> => call(TRAINING_ENDPOINTS.policy);
