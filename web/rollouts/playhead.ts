// The moment of the runs that is on show. It changes every frame, so most readers subscribe outside React.
import { create } from 'zustand';
import { useRuns } from './runs.ts';

export const usePlayhead = create(() => ({ time: 0, playing: false }));

/** Calls `show` now and with every change. Returns how to stop. */
export function watchPlayhead(show: (time: number) => void): () => void {
  show(usePlayhead.getState().time);
  return usePlayhead.subscribe(({ time }) => show(time));
}

export function seek(time: number): void {
  usePlayhead.setState({ time: Math.max(time, 0), playing: false });
}

/** From the start again, if it has come to `end`. */
export function toggleReplay(end: number): void {
  usePlayhead.setState(({ time, playing }) => ({
    playing: !playing,
    time: time < end || playing ? time : 0,
  }));
}

/** Moves in real time up to `end`, and round again if it `repeats`, until the returned function is called. */
export function advancePlayhead(end: number, repeats = false): () => void {
  let lastMs = performance.now();
  let frame = requestAnimationFrame(function tick() {
    const nowMs = performance.now();
    const time = Math.min(usePlayhead.getState().time + (nowMs - lastMs) / 1000, end);
    lastMs = nowMs;
    frame = requestAnimationFrame(tick);
    usePlayhead.setState(time >= end && repeats ? { time: 0 } : { time, playing: time < end });
  });
  return () => cancelAnimationFrame(frame);
}

useRuns.subscribe(({ shown }, before) => {
  if (shown !== before.shown) seek(0);
});
