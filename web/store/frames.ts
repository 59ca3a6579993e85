// Frames bypass React. The page asks for one at a time, so a slow page builds up no queue.
import { type Pose, toQuat, toVec3 } from '../../worker/math/spatial.ts';
import { type Frame, type FrameExtras, POSE_SIZE } from '../../worker/studio/protocol.ts';
import { READING_INTERVAL_MS } from './feed.ts';
import { session } from './workers.ts';

type Watcher = (frame: Frame) => void;

const frameWatchers = new Set<Watcher>();
const readingWatchers = new Set<Watcher>();
let latest: Frame | undefined;
let extras: FrameExtras = {};
let nextReadingMs = 0;

function watch(watchers: Set<Watcher>, watcher: Watcher): () => void {
  watchers.add(watcher);
  if (latest) watcher(latest);
  return () => watchers.delete(watcher);
}

/** Calls `watcher` with the latest frame and every later one. Returns how to stop. */
export function watchFrames(watcher: Watcher): () => void {
  return watch(frameWatchers, watcher);
}

/** The same, but only as often as a number can be read. */
export function watchReadings(watcher: Watcher): () => void {
  return watch(readingWatchers, watcher);
}

/** Later frames will have what is `wanted`. */
export function latestFrame(wanted: FrameExtras): Frame | undefined {
  extras = wanted;
  return latest;
}

/** Where a body was in the latest frame. */
export function livePose(id: number, body = 0): Pose | undefined {
  const poses = latest?.objects.get(id)?.poses;
  const at = body * POSE_SIZE;
  if (!poses || at >= poses.length) return undefined;
  return { position: toVec3(poses, at), orientation: toQuat(poses, at + 3) };
}

export async function fetchFrame({ readings = true } = {}): Promise<void> {
  latest = await session.frame(extras);
  for (const watcher of frameWatchers) watcher(latest);
  if (!readings) return;
  nextReadingMs = performance.now() + READING_INTERVAL_MS;
  for (const watcher of readingWatchers) watcher(latest);
}

export async function streamFrames(): Promise<never> {
  for (;;) {
    await fetchFrame({ readings: performance.now() >= nextReadingMs });
    await new Promise(requestAnimationFrame);
  }
}
