// Recording whichever robot is the source.
import { nameOf } from '../../worker/network/address.ts';
import { toError } from '../../worker/network/errors.ts';
import type { Choice } from '../../worker/recording/choice.ts';
import type { Outcome, Recorder } from '../../worker/recording/recorder.ts';
import { toMeshSet } from '../../worker/robot/description.ts';
import { counted } from '../controls/format.ts';
import { formatSize } from '../network/format.ts';
import { explainStorage } from '../storage/database.ts';
import { network, usePeer } from '../store/network.ts';
import { report } from '../store/problems.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { useSource } from '../store/source.ts';
import { formatDuration } from './format.ts';
import { RecordingDeleted } from './library.ts';
import { saveRecording } from './save.ts';
import { dismissRecordingNews, isRecording, useRecording } from './store.ts';

const REFRESH_MS = 500;
const NEWS_MS = 6000;

/** The page's own simulation has none of those that a robot only wears, and so cannot send them. */
function ownMeshes(): Uint8Array | undefined {
  const [{ remote }, scene] = [useSource.getState(), useScene.getState()];
  const robot = scene.document.objects.get(currentRobot(scene) ?? 0);
  const meshes = remote ? remote.meshes : robot?.kind === 'robot' && toMeshSet(robot.model);
  return meshes ? network.registry.encode('sultana_msgs/msg/MeshSet', meshes) : undefined;
}

/** As `2031-05-04 09.30`, in local time, which a file may be named with. */
function dated(): string {
  const local = new Date(Date.now() - 60_000 * new Date().getTimezoneOffset());
  return local.toISOString().slice(0, 16).replace('T', ' ').replace(':', '.');
}

function announce(name: string, outcome: Outcome): void {
  const { seconds, bytes, messages, dropped, leftOut, failure } = outcome;
  const content = `${formatDuration(seconds)}, ${formatSize(bytes)}`;
  if (failure) {
    const isKept = messages > 0 && !(failure instanceof RecordingDeleted);
    return fail(name, failure, isKept ? `What was saved (${content}) can be played. ` : '');
  }
  const lacks = [
    dropped > 0 && `${counted(dropped, 'message')}, since storage did not keep up`,
    leftOut.length > 0 && `${counted(leftOut.length, 'topic')}, for want of room in the file`,
  ].filter(Boolean);
  const saved = `Saved “${name}” (${content}) in Recordings.${lacks.length > 0 ? ` It lacks ${lacks.join(', and ')}.` : ''}`;
  const news = {
    text: messages > 0 ? saved : 'Nothing was published, so nothing was saved.',
    isFailure: lacks.length > 0,
  };
  useRecording.setState({ news });
  if (news.isFailure) return;
  setTimeout(() => useRecording.getState().news === news && dismissRecordingNews(), NEWS_MS);
}

function fail(name: string, error: Error, kept = ''): void {
  const isDeleted = error instanceof RecordingDeleted;
  const cause = isDeleted ? 'another tab deleted it' : explainStorage(error);
  const advice = isDeleted ? 'Record again.' : 'Download and delete recordings to make room.';
  const remedy = kept + advice;
  report({ severity: 'error', file: name, cause: `recording has ended, since ${cause}`, remedy });
  useRecording.setState({
    news: { text: `Recording has ended, since ${cause}. ${remedy}`, isFailure: true },
  });
}

/** It ends when it is told to, when storage fails, or when another robot becomes the source. */
export async function record(choice: Choice): Promise<void> {
  const { connection } = usePeer.getState();
  if (!connection || isRecording()) return;
  const name = `${nameOf(connection.id)} ${dated()}`;
  const ending = new AbortController();
  const { signal } = ending;
  const end = (): void => ending.abort();
  let recorder: Recorder | undefined;
  const refresh = (): void =>
    useRecording.setState({
      running: { seconds: 0, messages: 0, bytes: 0, dropped: 0, ...recorder?.tally, end },
    });
  const timer = setInterval(refresh, REFRESH_MS);
  const stopFollowing = connection.onChange(() => connection.state === 'closed' && end());
  const confirmLeaving = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', confirmLeaving);
  dismissRecordingNews();
  refresh();
  // Unless it is asked not to, a browser that is short of room may empty a site's storage.
  void (navigator as Partial<Navigator>).storage?.persist().catch(() => {});
  try {
    const outcome = await saveRecording(
      name,
      connection,
      { choice, meshes: ownMeshes() },
      (one) => {
        recorder = one;
        if (signal.aborted) void one.stop();
        signal.addEventListener('abort', () => void one.stop());
      },
    );
    announce(name, outcome);
  } catch (error) {
    fail(name, toError(error));
  } finally {
    clearInterval(timer);
    stopFollowing();
    removeEventListener('beforeunload', confirmLeaving);
    useRecording.setState({ running: undefined });
  }
}
