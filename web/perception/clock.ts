// The time by which readings age and decay. It stops when the page's own simulation or a replay does.
import { pace, sourceNowMs } from '../recording/clock.ts';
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
  return isRemote() ? sourceNowMs() : simulatedMs;
}

export function isPaused(): boolean {
  return isRemote() ? pace() === 0 : !usePlayback.getState().running;
}
