import { expect, it } from 'vitest';
import { DrawBudget } from './draw-budget.ts';

it('leaves a quick renderer alone, even after one slow frame', () => {
  const budget = new DrawBudget();
  for (const spentMs of [5, 900, 5]) budget.note(0, spentMs, budget.scale);
  expect([budget.scale, budget.isResting(5)]).toEqual([1, false]);
});

it('rests after a slow frame, and draws fewer pixels until frames are short', () => {
  const budget = new DrawBudget();
  budget.note(0, 200, 1);
  expect([399, 400].map((nowMs) => budget.isResting(nowMs))).toEqual([true, false]);
  for (let frame = 0; frame < 9; frame++) budget.note(0, 200 * budget.scale ** 2, budget.scale);
  expect(budget.scale).toBeCloseTo(0.49);
});
