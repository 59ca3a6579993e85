// A replay's time, which stands still, slows and jumps as no robot's does.
import { create } from 'zustand';
import type { ReplayState } from '../../worker/recording/state.ts';

/** Absent unless the source is a replay. */
export const useReplay = create<{ replay?: ReplayState }>(() => ({}));

/** When the state last changed, by the page's clock and by the source's. */
let changed = { pageMs: 0, sourceMs: 0 };

/** How fast readings age. Playing fast does not hurry that. */
export function pace({ replay } = useReplay.getState()): number {
  return replay ? Number(replay.playing) * Math.min(replay.speed, 1) : 1;
}

/** It never goes back. */
export function sourceNowMs(state = useReplay.getState()): number {
  return changed.sourceMs + pace(state) * (performance.now() - changed.pageMs);
}

/** In seconds from the recording's start, between the player's reports too. */
export function replayTime(): number | undefined {
  const { replay } = useReplay.getState();
  if (!replay?.playing) return replay?.time;
  return replay.time + (replay.speed * (performance.now() - changed.pageMs)) / 1000;
}

useReplay.subscribe((_, before) => {
  changed = { sourceMs: sourceNowMs(before), pageMs: performance.now() };
});
