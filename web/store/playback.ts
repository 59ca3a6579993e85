import { proxy } from 'comlink';
import { create } from 'zustand';
import type { Playback } from '../../worker/studio/protocol.ts';
import { cancelGoals } from './calls.ts';
import { stopPublishing } from './publishing.ts';
import { fetchTargets, forgetPoses } from './scene.ts';
import { session } from './workers.ts';

/** A copy of the session's playback state. Only the session changes it. */
export const usePlayback = create<Playback>(() => ({ running: false, speed: 1 }));

export function followPlayback(): Promise<void> {
  return session.watchPlayback(proxy((playback: Playback) => usePlayback.setState(playback, true)));
}

export function togglePlay(): void {
  void (usePlayback.getState().running ? session.pause() : session.play());
}

export function step(): void {
  void session.step();
}

export function setSpeed(speed: number): void {
  void session.setSpeed(speed);
}

export function reset(): void {
  forgetPoses();
  void session.reset().then(fetchTargets);
}

export function stop(): void {
  stopPublishing();
  cancelGoals();
  void session.stop().then(fetchTargets);
}
