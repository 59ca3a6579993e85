import { expect, it } from 'vitest';
import { difference } from '../../../testing/numbers.ts';
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import { MovingTarget } from './moving-target.ts';

/** At (1, 2), facing along y. */
const ROBOT: Vec3 = [1, 2, Math.PI / 2];

function started(offset?: Vec3) {
  const target = new MovingTarget({ lead: [0.5, 0.5, 0.5], reach: [0.4, 0.3, 0.5], offset });
  target.start(ROBOT);
  return target;
}

it("starts at its offset, on the robot's axes", () => {
  const target = started([0.3, 0.1, 0.4]).advance(ROBOT, ZERO, 0);
  expect(difference(target, [0.9, 2.3, Math.PI / 2 + 0.4])).toBeLessThan(1e-9);
});

it('leads by the command, gains on a robot that lags, and stays within reach', () => {
  const target = started();
  const ahead = (speed: number, seconds: number) =>
    target.advance(ROBOT, [speed, 0, 0], seconds)[1] - 2;
  expect(ahead(0.2, 0)).toBeCloseTo(0.1);
  expect(ahead(0.2, 0.5)).toBeCloseTo(0.2);
  expect(ahead(5, 10)).toBeCloseTo(0.4);
});

it('owes nothing once the command has ended', () => {
  const target = started();
  target.advance(ROBOT, [1, 1, 1], 10);
  expect(difference(target.advance(ROBOT, ZERO, 0.01), ROBOT)).toBeLessThan(1e-9);
});

it('is dragged along by a robot that is carried off', () => {
  const target = started();
  target.advance([1, 12, Math.PI / 2], ZERO, 0.01);
  expect(target.advance([1, 11.5, Math.PI / 2], ZERO, 0.01)[1]).toBeCloseTo(11.5);
});
