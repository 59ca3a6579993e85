// The bad links that a rehearsal can make. Each figure holds in both directions.
import type { Impairment } from '../../worker/transport/bad-link.ts';

export interface Conditions {
  delayMs: number;
  jitterMs: number;
  lossPercent: number;
  /** The mean length of a run of lost packets. */
  burst: number;
  capMbps: number;
  outageSeconds: number;
  /** From the end of one outage to the start of the next. */
  betweenSeconds: number;
}

const CLEAN: Conditions = {
  delayMs: 0,
  jitterMs: 0,
  lossPercent: 0,
  burst: 1,
  capMbps: Infinity,
  outageSeconds: 0,
  betweenSeconds: 15,
};

export const PRESETS = {
  'Field radio': { ...CLEAN, delayMs: 30, jitterMs: 5, lossPercent: 10, burst: 3, capMbps: 10 },
  'Weak Wi-Fi': { ...CLEAN, delayMs: 5, jitterMs: 25, lossPercent: 20, burst: 2, capMbps: 5 },
  Cellular: { ...CLEAN, delayMs: 45, jitterMs: 30, lossPercent: 2, capMbps: 2 },
  'Long distance': { ...CLEAN, delayMs: 150, jitterMs: 10, lossPercent: 3, capMbps: 20 },
  Dropouts: { ...CLEAN, delayMs: 20, lossPercent: 2, capMbps: 10, outageSeconds: 2 },
  Clean: CLEAN,
} satisfies Record<string, Conditions>;

export type Preset = keyof typeof PRESETS;

/** That of the preset that they are, if any. */
export function nameOf(conditions: Conditions): Preset | 'Custom' {
  const keys = Object.keys(CLEAN) as (keyof Conditions)[];
  const names = Object.keys(PRESETS) as Preset[];
  return (
    names.find((name) => keys.every((key) => PRESETS[name][key] === conditions[key])) ?? 'Custom'
  );
}

export function impairmentOf(conditions: Conditions): Impairment {
  const { lossPercent, outageSeconds, betweenSeconds, ...same } = conditions;
  const outage = { forMs: 1000 * outageSeconds, everyMs: 1000 * (outageSeconds + betweenSeconds) };
  return { ...same, loss: lossPercent / 100, outage };
}
