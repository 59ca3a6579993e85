// The time by which readings age and decay. For the page's own simulation it stops when that does.
import { watchFrames } from '../store/frames.ts';
import { usePlayback } from '../store/playback.ts';
import { isRemote } from '../store/source.ts';

let simulatedMs = 0;
let lastTime: number | undefined;

watchFrames(({ time }) => {
  // A reset does not turn it back, and playing fast does not hurry it.
  simulatedMs +=
    (1000 * Math.max(time - (lastTime ?? time), 0)) / Math.max(usePlayback.getState().speed, 1);
  lastTime = time;
});

export function sensorNowMs(): number {
  return isRemote() ? performance.now() : simulatedMs;
}

export function isPaused(): boolean {
  return !isRemote() && !usePlayback.getState().running;
}
