import { expect, test } from 'vitest';
import { bulkOf } from './bulk.ts';

test('the bulk of clouds leaves out stray points and empty clouds', () => {
  const wall = Array.from({ length: 300 }, (_, i) => [100 + (i % 3), -50, i % 2]).flat();
  const clouds = [[...wall, 9e6, 0, 0], [], [90, -40, 0]].map((points) => ({
    positions: Float32Array.from(points),
  }));
  expect(bulkOf(clouds)).toEqual({ min: [90, -50, 0], max: [102, -40, 1] });
  expect(bulkOf([clouds[1]])).toBeUndefined();
});
