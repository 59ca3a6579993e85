import { expect, it } from 'vitest';
import { DrawBudget } from './draw-budget.ts';

it('leaves a quick renderer alone, even after a slow frame or two', () => {
  const budget = new DrawBudget();
  for (const spentMs of [5, 900, 900, 5, 900, 33, 33, 33]) budget.noteFrame(spentMs);
  budget.noteHold(0, 5);
  expect([budget.scale, budget.isResting(5)]).toEqual([1, false]);
});

it('draws fewer pixels until frames are short, and more when they have long been so', () => {
  const budget = new DrawBudget();
  for (let frame = 0; frame < 30; frame++) budget.noteFrame(180 * budget.scale ** 2);
  expect(budget.scale).toBe(0.5);
  for (let frame = 0; frame < 400; frame++) budget.noteFrame(16);
  expect(budget.scale).toBe(1);
});

it('rests for as long as a slow frame held the page', () => {
  const budget = new DrawBudget();
  budget.noteHold(0, 200);
  expect([399, 400].map((nowMs) => budget.isResting(nowMs))).toEqual([true, false]);
});
