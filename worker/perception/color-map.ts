import type { Rgba, ScalarPicture } from './picture.ts';

export type Range = readonly [low: number, high: number];

/** From low to high. None is near black or white, so each shows on either theme and against no data. */
export const COLOR_STOPS = [
  [84, 72, 220],
  [38, 150, 240],
  [26, 204, 176],
  [130, 220, 60],
  [246, 200, 40],
  [248, 124, 30],
  [220, 44, 56],
] as const;

const COLORS = Uint8Array.from({ length: 3 * 256 }, (_, at) => {
  const place = (Math.floor(at / 3) / 255) * (COLOR_STOPS.length - 1);
  const stop = Math.min(Math.floor(place), COLOR_STOPS.length - 2);
  const [from, to] = [COLOR_STOPS[stop][at % 3], COLOR_STOPS[stop + 1][at % 3]];
  return Math.round(from + (to - from) * (place - stop));
});
const GREYS = COLORS.map((_, at) => at / 3);

const SAMPLES = 4096;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** What holds all but the outer 1% at each end of the finite values, judged from a sample. */
export function rangeOf(values: Float32Array): Range | undefined {
  // Equal steps could all land in one column of an image, or on one ring of a lidar.
  const sample =
    values.length <= SAMPLES
      ? values
      : new Float32Array(SAMPLES).map(
          (_, i) => values[Math.floor(((i * GOLDEN) % 1) * values.length)],
        );
  const sorted = sample.filter(Number.isFinite).sort();
  if (sorted.length === 0) return undefined;
  const outer = Math.floor(sorted.length / 100);
  return [sorted[outer], sorted[sorted.length - 1 - outer]];
}

/** Round ends about `found`. The last ones stay while they fit, so that colours do not flicker. */
export function steadyRange(found: Range | undefined, last?: Range): Range {
  if (!found) return last ?? [0, 1];
  const span = Math.max(found[1] - found[0], 0.5, Math.abs(found[1]) * 1e-5);
  if (last && found[0] >= last[0] && found[1] <= last[1] && 3 * span > last[1] - last[0])
    return last;
  const step = 10 ** Math.floor(Math.log10(span / 2));
  const low = Math.floor(found[0] / step) * step;
  const high = Math.ceil((found[0] + span) / step) * step;
  return [Number(low.toPrecision(9)), Number(high.toPrecision(9))];
}

/** Opaque, and black for NaN. A range that runs downward turns the colours round. */
export function paint(values: Float32Array, [low, high]: Range, table = COLORS): Rgba {
  const rgba = new Uint8ClampedArray(4 * values.length);
  const gain = 255 / (high - low);
  for (let i = 0, out = 0; i < values.length; i++, out += 4) {
    rgba[out + 3] = 255;
    if (Number.isNaN(values[i])) continue;
    const at = 3 * Math.round(Math.min(Math.max((values[i] - low) * gain, 0), 255));
    rgba[out] = table[at];
    rgba[out + 1] = table[at + 1];
    rgba[out + 2] = table[at + 2];
  }
  return rgba;
}

/** Near is red, as a warning is. Levels are greys. */
export function paintPicture({ kind, values }: ScalarPicture, [low, high]: Range): Rgba {
  return kind === 'depth' ? paint(values, [high, low]) : paint(values, [low, high], GREYS);
}
