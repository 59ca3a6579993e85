// How many repairs some symbols deserve.
import type { LossModel } from './loss-meter.ts';

const MOST_RUN_CHANCE = 0.9;

/**
 * The chance of exactly 0, 1, … `most` losses before `needed` packets have come. Each of those
 * follows a run of losses with chance g, and a run goes on with chance c, so the generating function
 * is ((a + b z) / (1 − c z))ⁿ with a = 1 − g and b = g (1 − c) − a c. Its derivative gives the recurrence.
 */
export function lossesBefore(needed: number, { loss, burst }: LossModel, most: number): number[] {
  const c = 1 - 1 / burst;
  const g = Math.min((loss * (1 - c)) / (1 - loss), MOST_RUN_CHANCE);
  const a = 1 - g;
  const b = g * (1 - c) - a * c;
  const chances = [a ** needed];
  for (let k = 0, before = 0; k < most; before = chances[k++]) {
    const fromLast = (needed * g * (1 - c) - (b - a * c) * k) * chances[k];
    chances.push((fromLast + b * c * (k - 1) * before) / (a * (k + 1)));
  }
  return chances;
}

/**
 * Repair number k matters only when exactly k packets are lost, so repairs are added for as long as
 * that has at least the chance `worth`. The count has a fraction, for streams to carry over.
 */
export function spareFor(needed: number, model: LossModel, worth: number): number {
  const most = 2 * needed + 4;
  const chances = lossesBefore(needed, model, most);
  const last = chances.findLastIndex((chance, k) => k > 0 && chance >= worth);
  if (last < 0) return 0;
  if (last === most || !(chances[last + 1] > 0)) return last;
  return last + Math.log(chances[last] / worth) / Math.log(chances[last] / chances[last + 1]);
}

/** Roughly the chance that the repairs on their way fall short of `deficit` and the losses still to come. */
export function shortfall(
  deficit: number,
  sources: number,
  repairs: number,
  model: LossModel,
): number {
  const { loss, burst } = model;
  if (repairs < deficit) return 1;
  const packets = sources + repairs;
  const variance = packets * loss * (1 - loss) * Math.max(2 * burst * (1 - loss) - 1, 1);
  const margin = (repairs - packets * loss - deficit + 0.5) / Math.sqrt(variance);
  // The logistic curve, scaled to the normal one. Its fatter tail suits losses in runs.
  return 1 / (1 + Math.exp(1.7 * margin));
}
