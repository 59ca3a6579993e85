import { expect, test } from 'vitest';
import { Freshness } from './freshness.ts';

function heard(periodMs: number, stampOf: (i: number) => number): Freshness {
  const freshness = new Freshness();
  for (let i = 0; i <= 20; i++) freshness.hear((i - 20) * periodMs, stampOf(i));
  return freshness;
}

test.each([
  ['years ahead', (i: number) => 4e9 + i],
  ['running backward', (i: number) => 100 - i],
  ['not stamping', () => 0],
])("a robot's clock that is %s does not change the age", (_, stampOf) => {
  const freshness = heard(33, stampOf);
  expect(freshness.read(900)).toEqual({ ageMs: 900, stale: false });
  expect(freshness.read(1100)).toEqual({ ageMs: 1100, stale: true });
});

test('a frame that is sent again and again grows old', () => {
  expect(heard(100, () => 7).read(0)).toEqual({ ageMs: 2000, stale: true });
});

test('a slow topic is given longer, up to 3 s', () => {
  expect([2000, 3100].map((now) => heard(60_000, (i) => i).read(now)?.stale)).toEqual([
    false,
    true,
  ]);
  expect(new Freshness().read(0)).toBeUndefined();
});
