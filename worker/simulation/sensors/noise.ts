// Noise with no state: each sample is a function of the seed, the update and the sample's place in it.
// So it does not matter which readings are ever worked out, or in what order.
import type { Noise, SensorModel } from '../../formats/sensors/sensor-model.ts';
import { log } from '../../formats/template/elementary.ts';
import { sinCos } from '../../math/scalar.ts';

/** The noise of the sample at an index. */
export type NoiseField = (index: number) => number;

const BITS = 12;
const STEPS = 2 ** BITS;
/** 2³² over the golden ratio, which spreads neighbouring counters apart. */
const STRIDE = 0x9e3779b9;

/** The finalizer of MurmurHash3. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

export function seedOf({ seed, link, name }: SensorModel): number {
  const codes = `${link}/${name}`.split('').map((character) => character.charCodeAt(0));
  return seed ?? codes.reduce((hash, code) => scramble(hash + code), 0);
}

let boxMuller: { radii: Float64Array; cosines: Float64Array } | undefined;

/** √(-2 ln a)·cos πb is normal for uniform a and b. An image takes a million, so both factors are tabled. */
function tables(): NonNullable<typeof boxMuller> {
  const table = (at: (fraction: number) => number): Float64Array =>
    Float64Array.from({ length: STEPS }, (_, i) => at((i + 0.5) / STEPS));
  return (boxMuller ??= {
    radii: table((a) => Math.sqrt(-2 * log(a))),
    cosines: table((b) => sinCos(Math.PI * b)[1]),
  });
}

export function noiseField(noise: Noise | undefined, seed: number, update: number): NoiseField {
  if (!noise) return () => 0;
  const { mean, stddev } = noise;
  const key = scramble(scramble(seed) + Math.imul(update, STRIDE));
  if (noise.type === 'uniform')
    return (index) => mean + (stddev * scramble(key ^ Math.imul(index, STRIDE))) / 2 ** 31;
  const { radii, cosines } = tables();
  return (index) => {
    const bits = scramble(key ^ Math.imul(index, STRIDE));
    return mean + stddev * radii[bits & (STEPS - 1)] * cosines[bits >>> (32 - BITS)];
  };
}
