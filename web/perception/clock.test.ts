import { expect, test, vi } from 'vitest';
import { sensorNowMs } from './clock.ts';

const studio = vi.hoisted(() => ({
  showFrame: (frame: { time: number }): unknown => frame,
  speed: 1,
}));
vi.mock('../store/frames.ts', () => ({
  watchFrames: (watcher: typeof studio.showFrame) => (studio.showFrame = watcher),
}));
vi.mock('../store/playback.ts', () => ({ usePlayback: { getState: () => studio } }));
vi.mock('../store/source.ts', () => ({ isRemote: () => false }));

test("the simulation's readings age with it, but not while paused, at a reset or any faster", () => {
  const after = (time: number) => (studio.showFrame({ time }), sensorNowMs());
  expect([7, 8, 8, 8, 0, 0.5].map(after)).toEqual([0, 1000, 1000, 1000, 1000, 1500]);
  studio.speed = 4;
  expect(after(4.5)).toBe(2500);
});
