// A recording as the source. It is read in a worker, which is a peer like any robot.
import { proxy, type Remote, transfer, wrap } from 'comlink';
import { create } from 'zustand';
import { fileName } from '../../worker/formats/paths.ts';
import { type Problem, warning } from '../../worker/formats/problem.ts';
import { clamp } from '../../worker/math/scalar.ts';
import type { ReplayHost, ReplayNews } from '../../worker/recording/replay-host.ts';
import type { DroppedFile } from '../../worker/studio/drop.ts';
import { setLayer, topicLayer } from '../perception/layers/store.ts';
import { isSpatial, useSensorTopics } from '../perception/sensor-topics.ts';
import { network, offers, usePeer } from '../store/network.ts';
import { clearProblems, failure, report } from '../store/problems.ts';
import { isRehearsing, isRemote, isReplay, makeSource, useSource } from '../store/source.ts';
import { useReplay } from './clock.ts';
import { isRecording } from './store.ts';

const LAYERS_AT_FIRST = 4;

/** `progress` is from 0 to 1, for a file that has to be read through. */
export const useOpening = create<{ name?: string; progress?: number }>(() => ({}));

let player: Remote<ReplayHost> | undefined;
let opening: AbortController | undefined;
/** While the player has yet to hear of one, its reports are of the place that was left. */
let seeking = 0;

function hear(news: ReplayNews): void {
  if ('problem' in news) report(news.problem);
  if (!('state' in news)) return;
  const time = seeking > 0 ? useReplay.getState().replay?.time : undefined;
  useReplay.setState({ replay: { ...news.state, time: time ?? news.state.time } });
}

/** With no robot to draw, the view would be empty. */
function showClouds(): void {
  if (offers(usePeer.getState(), 'publisher', 'robot_description')) return;
  const spatial = useSensorTopics.getState().topics.filter(isSpatial);
  for (const { name } of spatial.slice(0, LAYERS_AT_FIRST))
    setLayer(topicLayer(name), { shown: true });
}

export function cancelOpening(): void {
  opening?.abort();
}

/** Returns why not, if it cannot be played. The source then stays as it is. */
export async function replay(blob: Blob, name: string): Promise<Problem | undefined> {
  cancelOpening();
  const mine = (opening = new AbortController());
  const worker = new Worker(new URL('../../worker/replay.worker.ts', import.meta.url), {
    type: 'module',
  });
  const host = wrap<ReplayHost>(worker);
  const { port1, port2 } = new MessageChannel();
  function tell(news: ReplayNews): void {
    if (player === host) hear(news);
    else if (opening === mine && 'progress' in news) useOpening.setState(news);
  }
  const interrupted = new Promise<never>((_, reject) => {
    mine.signal.addEventListener('abort', reject);
    worker.addEventListener('error', ({ message }) => reject(message || 'it did not load'));
  });
  // A robot that is connected meanwhile must not be hung up on.
  const stopWatching = useSource.subscribe(
    ({ remote }, before) => remote !== before.remote && mine.abort(),
  );
  useOpening.setState({ name }, true);
  try {
    const opened = await Promise.race([
      host.open(blob, name, transfer(port2, [port2]), proxy(tell)),
      interrupted,
    ]);
    if ('problem' in opened) return opened.problem;
    const connection = await Promise.race([network.connect(port1), interrupted]);
    stopWatching();
    connection.onChange(() => {
      if (connection.state !== 'closed') return;
      worker.terminate();
      if (player !== host) return;
      player = undefined;
      useReplay.setState({ replay: undefined });
    });
    player = host;
    seeking = 0;
    useReplay.setState({ replay: opened.state });
    makeSource({ address: name, connection, reconnect: false, compression: false, isReplay: true });
    showClouds();
    clearProblems();
    report(...opened.problems);
    void host.setPlaying(true);
    return undefined;
  } catch (error) {
    return mine.signal.aborted ? undefined : failure('Opening the recording', error);
  } finally {
    stopWatching();
    if (player !== host) worker.terminate();
    if (opening === mine) useOpening.setState({}, true);
  }
}

/** A drop is too easily made to let it hang up on a robot, or end a recording. */
export async function replayDropped(files: readonly DroppedFile[]): Promise<void> {
  const [{ path, content }, ...others] = files.toSorted((a, b) =>
    a.path.localeCompare(b.path, 'en', { numeric: true }),
  );
  const decline = (why: string, remedy: string): void =>
    report(warning({ file: path }, `this was not played, since ${why}`, remedy));
  if (isRemote() && !isReplay() && !isRehearsing())
    return decline('the source is a robot on the network', 'Open it from Recordings instead.');
  if (isRecording()) return decline('a recording is running', 'End that, and drop it again.');
  report(await replay(content, fileName(path)));
  if (others.length === 0) return;
  const cause = `only the first of ${files.length} recordings is opened`;
  report(warning({ file: path }, cause, 'Drop each by itself.'));
}

export function setPlaying(playing: boolean): void {
  void player?.setPlaying(playing);
}

export function setReplaySpeed(speed: number): void {
  void player?.setSpeed(speed);
}

/** In seconds from the start. */
export function seek(seconds: number): void {
  const [host, { replay: state }] = [player, useReplay.getState()];
  if (!host || !state) return;
  const time = clamp(seconds, 0, state.seconds);
  seeking++;
  useReplay.setState({ replay: { ...state, time } });
  void host.seek(time).then(() => host === player && seeking--);
}
