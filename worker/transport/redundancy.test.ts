import { expect, it } from 'vitest';
import { seededRandom } from '../../testing/numbers.ts';
import { BadLink } from './bad-link.ts';
import { LossMeter } from './loss-meter.ts';
import { lossesBefore, spareFor } from './redundancy.ts';

function lossy(impairment) {
  const random = seededRandom(5);
  const link = new BadLink(impairment, () => (random() + 1) / 2);
  return () => link.pass(1, 0) === undefined;
}

it('gives the negative binomial distribution for independent loss', () => {
  const choose = (n, k) => (k === 0 ? 1 : (n / k) * choose(n - 1, k - 1));
  lossesBefore(20, { loss: 0.1, burst: 1 / 0.9 }, 12).forEach((chance, k) =>
    expect(chance).toBeCloseTo(choose(19 + k, k) * 0.9 ** 20 * 0.1 ** k, 12),
  );
});

it('agrees with a simulated link that loses in runs', () => {
  const loses = lossy({ loss: 0.1, burst: 3 });
  const seen = Array.from({ length: 100 }, () => 0);
  for (let trial = 0; trial < 40_000; trial++) {
    let lost = 0;
    for (let came = 0; came < 10; came++) while (loses()) lost++;
    seen[lost] += 1 / 40_000;
  }
  lossesBefore(10, { loss: 0.1, burst: 3 }, 10).forEach((chance, k) =>
    expect(Math.abs(seen[k] - chance)).toBeLessThan(4 * Math.sqrt(chance / 40_000)),
  );
});

it('spares nothing on a clean link, and more for more loss and for longer runs', () => {
  const spare = (loss, burst) => spareFor(35, { loss, burst }, 0.004);
  expect(spare(0, 1)).toBe(0);
  expect(spare(0.1, 1.1)).toBeGreaterThan(spare(0.02, 1.1) + 3);
  expect(spare(0.1, 3)).toBeGreaterThan(spare(0.1, 1.1) + 3);
});

it('measures loss and run length, and does not take an outage for loss', () => {
  const [meter, loses] = [new LossMeter(), lossy({ loss: 0.1, burst: 3 })];
  for (let i = 0; i < 10_000; i++) meter.add((i > 8000 && i < 9000) || loses());
  const clean = new LossMeter();
  for (let i = 0; i < 100; i++) clean.add(i > 40 && i < 70);
  expect(clean.measured).toBe(0);
  expect(Math.abs(meter.measured - 0.1)).toBeLessThan(0.03);
  expect(Math.abs(meter.burst - 3)).toBeLessThan(0.7);
});
