// What the 3D view shows of a remote robot: its looks, from latched topics, and its pose.
import { create } from 'zustand';
import { type Problem, warning } from '../../worker/formats/problem.ts';
import { toError } from '../../worker/network/errors.ts';
import type { MeshSet } from '../../worker/robot/description.ts';
import type { Refusal } from '../../worker/studio/drop.ts';
import type { DescribedRobot } from '../../worker/studio/described-robot.ts';
import { decodeImages } from '../files/images.ts';
import { offers, usePeer, watchTopic } from './network.ts';
import { reportOnce } from './problems.ts';
import { QuietWatch } from './quiet.ts';
import { fields } from './readings.ts';
import { RemotePose } from './remote-pose.ts';
import { frameSelection } from './scene.ts';
import { isRemote, type Remote, useSource } from './source.ts';
import { follow, frameScene } from './view.ts';
import { importer } from './workers.ts';

/** Its id in the view. Those of the scene's objects are positive. */
export const REMOTE_ROBOT = -1;
/** Meshes that are listed as problems. */
const MOST_MISSING = 20;

interface RemoteRobotState {
  looks?: DescribedRobot;
  pose: RemotePose;
  /** Whether its meshes have been asked for, and are not drawn yet. */
  awaitsMeshes: boolean;
  stale: boolean;
}

const unseen = (): RemoteRobotState => ({
  pose: new RemotePose(),
  awaitsMeshes: false,
  stale: false,
});

export const useRemoteRobot = create(unseen);

/** The remote robot, or else the selection. */
export function frameSubject(): void {
  if (isRemote()) frameScene(REMOTE_ROBOT);
  else frameSelection();
}

/** Returns how to stop. */
function watchLooks({ connection, meshes: atHand }: Remote): () => void {
  let wanted: { urdf: string; peer: string } | undefined;
  let stopMeshes: (() => void) | undefined;
  let turn = 0;

  async function show(urdf: string, meshes?: MeshSet): Promise<void> {
    const mine = ++turn;
    const looks = await importer.describe(urdf, meshes).catch(unreadable);
    const problems =
      'problem' in looks
        ? [looks.problem]
        : await decodeImages([{ kind: 'robot', model: looks.model }]);
    if (mine !== turn) return;
    reportOnce(...problems);
    if (meshes) useRemoteRobot.setState({ awaitsMeshes: false });
    if ('problem' in looks) return meshes && show(urdf);
    if (meshes) reportOnce(...looks.model.missing.slice(0, MOST_MISSING).map(notSent));
    const before = useRemoteRobot.getState().looks;
    useRemoteRobot.setState({ looks });
    if (!before?.model.meshes.size) frameScene(REMOTE_ROBOT);
  }

  // Meshes may be tens of megabytes, so a link that merely dropped does not fetch them again.
  const stop = watchTopic('robot_description', (message) => {
    const { data: urdf } = fields(message);
    if (typeof urdf !== 'string' || (urdf === wanted?.urdf && connection.id === wanted.peer))
      return;
    if (urdf !== wanted?.urdf) {
      useRemoteRobot.setState({ looks: undefined });
      void show(urdf, atHand);
    }
    wanted = { urdf, peer: connection.id };
    if (atHand) return;
    useRemoteRobot.setState({ awaitsMeshes: true });
    stopMeshes?.();
    stopMeshes = watchTopic<MeshSet>('robot_meshes', (meshes) => {
      stopMeshes?.();
      void show(urdf, meshes);
    });
  });
  function forget(): void {
    turn++;
    wanted = undefined;
    stopMeshes?.();
  }
  // A robot that takes over the address must not wear the last one's looks.
  const stopPeer = usePeer.subscribe((peer) => {
    if (!wanted || !peer.open || offers(peer, 'publisher', 'robot_description')) return;
    forget();
    useRemoteRobot.setState({ looks: undefined, awaitsMeshes: false });
  });
  return () => [forget, stop, stopPeer].forEach((end) => end());
}

function notSent(uri: string): Problem {
  const cause = `the robot did not send the mesh “${uri}”, so its link’s collision shapes are drawn`;
  return warning({ file: 'robot_meshes' }, cause, 'Check that the robot can find that file.');
}

function unreadable(error: unknown): Refusal {
  const cause = `the robot’s description cannot be drawn: ${toError(error).message}`;
  const remedy = 'Check that both ends have the same definitions.';
  return { problem: { severity: 'error', file: 'robot_description', cause, remedy } };
}

function watchPose(): () => void {
  const { pose } = useRemoteRobot.getState();
  const quiet = new QuietWatch((stale) => useRemoteRobot.setState({ stale }));

  function watch(topic: string, hear: (message: unknown) => void): () => void {
    let first = true;
    return watchTopic(topic, (message) => {
      hear(message);
      quiet.hear();
      if (first) frameScene(REMOTE_ROBOT);
      first = false;
    });
  }
  const stops = [
    watch('odom', (message) => pose.hearOdometry(message)),
    watch('joint_states', (message) => pose.hearJoints(message)),
    () => quiet.close(),
  ];
  return () => stops.forEach((stop) => stop());
}

export function followRemoteRobot(): void {
  let stops: (() => void)[] = [];
  usePeer.subscribe(({ connection }, before) => {
    if (connection === before.connection) return;
    const { remote } = useSource.getState();
    for (const stop of stops.splice(0)) stop();
    useRemoteRobot.setState(unseen(), true);
    if (!remote || remote.connection !== connection) return;
    follow(REMOTE_ROBOT);
    stops = [watchPose(), watchLooks(remote)];
  });
}
