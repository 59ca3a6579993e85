import { describe, expect, it } from 'vitest';
import { Pacer } from './pacer.ts';

const STEP_MS = 2.5;

/** Gives a pacer a turn after each gap, on a clock that each step advances by `costMs`. */
function pace(gapsMs: number[], { speed = 1, costMs = 0 } = {}) {
  let [nowMs, simulatedMs, longestTurnMs] = [0, 0, 0];
  const pacer = new Pacer(() => nowMs);
  pacer.speed = speed;
  for (const gapMs of gapsMs) {
    const startMs = (nowMs += gapMs);
    void pacer.run(STEP_MS, () => {
      nowMs += costMs;
      simulatedMs += STEP_MS;
      return true;
    });
    longestTurnMs = Math.max(longestTurnMs, nowMs - startMs);
  }
  return { nowMs, simulatedMs, longestTurnMs, factor: pacer.realTimeFactor };
}

const repeated = (gapsMs: number[], times: number): number[] =>
  Array.from({ length: times }, () => gapsMs).flat();

describe('Pacer', () => {
  it.each([0.1, 1, 4])('keeps to %s times the clock however unevenly it is run', (speed) => {
    const { nowMs, simulatedMs, factor } = pace(repeated([1, 4, 33, 0, 170, 7], 50), { speed });
    expect(Math.abs(simulatedMs - speed * nowMs)).toBeLessThanOrEqual(STEP_MS);
    expect(factor).toBeCloseTo(speed, 1);
  });

  it('does not fast-forward through a long stall', () => {
    expect(pace([60_000, 0, 0, 0]).simulatedMs).toBeLessThan(300);
  });

  it('yields, and reports the truth, when steps are too slow for real time', () => {
    const { longestTurnMs, factor } = pace(repeated([1], 500), { costMs: 2 * STEP_MS });
    expect(longestTurnMs).toBeLessThanOrEqual(20);
    expect(factor).toBeCloseTo(0.47, 1);
  });
});

it('begins no turn while a step is awaited, and makes up the time afterwards', async () => {
  let [nowMs, steps, finish] = [0, 0, undefined];
  const pacer = new Pacer(() => nowMs);
  const step = () => ++steps > 1 || new Promise((resolve) => (finish = resolve));
  nowMs = 10;
  const turn = pacer.run(STEP_MS, step);
  nowMs = 12;
  void pacer.run(STEP_MS, step);
  expect(steps).toBe(1);
  finish(true);
  await turn;
  nowMs = 20;
  void pacer.run(STEP_MS, step);
  expect(steps).toBe(20 / STEP_MS);
});
