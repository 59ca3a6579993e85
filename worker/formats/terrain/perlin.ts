// Gradient noise (Perlin, "Improving Noise", 2002) in integer and plain floating-point arithmetic,
// so that a seed gives the same bits in every JavaScript engine.
import { LIMITS } from '../limits.ts';
import type { HeightField } from '../world-model.ts';
import { checkGrid, checkHeightField } from './height-field.ts';

export interface TerrainProperties {
  xSamples?: number;
  ySamples?: number;
  xSize?: number;
  ySize?: number;
  /** Of the first octave, per metre. */
  frequency?: number;
  /** Heights lie between `heightOffset` and `heightOffset + zScale`. */
  zScale?: number;
  fractalOctaves?: number;
  /** Each octave has this times the frequency of the last. */
  fractalLacunarity?: number;
  /** Each octave has this times the amplitude of the last. */
  fractalGain?: number;
  /** If positive, the height of a terrace. */
  stepSize?: number;
  heightOffset?: number;
  /** A whole number, of which the low 32 bits count. */
  seed?: number;
}

export function perlinTerrain({
  xSamples = 100,
  ySamples = 100,
  xSize = 10,
  ySize = 10,
  frequency = 0.1,
  zScale = 2,
  fractalOctaves = 5,
  fractalLacunarity = 2,
  fractalGain = 0.5,
  stepSize = 0,
  heightOffset = 0,
  seed = 0,
}: TerrainProperties = {}): HeightField {
  const grid = { xSamples, ySamples, xSize, ySize };
  checkGrid(grid);
  const amounts = { frequency, zScale, fractalLacunarity, fractalGain, stepSize };
  for (const [name, value] of Object.entries(amounts)) {
    if (value >= 0 && value < Infinity) continue;
    throw new RangeError(`${name} must be zero or more, not ${value}.`);
  }
  if (
    !Number.isInteger(fractalOctaves) ||
    fractalOctaves < 1 ||
    fractalOctaves > LIMITS.terrainOctaves
  ) {
    throw new RangeError(
      `fractalOctaves must be a whole number from 1 to the limit of ${LIMITS.terrainOctaves}, not ${fractalOctaves}.`,
    );
  }
  if (!Number.isInteger(seed)) throw new RangeError(`seed must be a whole number, not ${seed}.`);

  const sums = new Float64Array(xSamples * ySamples);
  let totalAmplitude = 0;
  for (let octave = 0, amplitude = 1, perMetre = frequency; octave < fractalOctaves; octave++) {
    const key = mix(mix(seed) + octave);
    // The noise is zero on its lattice, so no two octaves' lattices may line up.
    const [shiftX, shiftY] = [(key & 0xffff) / 0x10000, (key >>> 16) / 0x10000];
    for (let iy = 0; iy < ySamples; iy++) {
      const y = (iy / (ySamples - 1) - 0.5) * ySize * perMetre + shiftY;
      for (let ix = 0; ix < xSamples; ix++) {
        const x = (ix / (xSamples - 1) - 0.5) * xSize * perMetre + shiftX;
        sums[iy * xSamples + ix] += amplitude * noise(key, x, y);
      }
    }
    totalAmplitude += amplitude;
    amplitude *= fractalGain;
    perMetre *= fractalLacunarity;
  }

  const heights = sums.map((sum) => {
    const height = (zScale * (1 + sum / totalAmplitude)) / 2;
    return heightOffset + (stepSize > 0 ? Math.floor(height / stepSize) * stepSize : height);
  });
  const field = { ...grid, centerX: 0, centerY: 0, heights };
  checkHeightField(field);
  return field;
}

/** Eight directions, of length √2 so that the noise spans -1 to 1. */
const GRADIENT_X = [Math.SQRT2, 1, 0, -1, -Math.SQRT2, -1, 0, 1];

function noise(key: number, x: number, y: number): number {
  const i = Math.floor(x);
  const j = Math.floor(y);
  const u = x - i;
  const v = y - j;
  const near = blend(ramp(key, i, j, u, v), ramp(key, i + 1, j, u - 1, v), u);
  const far = blend(ramp(key, i, j + 1, u, v - 1), ramp(key, i + 1, j + 1, u - 1, v - 1), u);
  return blend(near, far, v);
}

/** The height at (dx, dy) from lattice point (i, j), along that point's gradient. */
function ramp(key: number, i: number, j: number, dx: number, dy: number): number {
  const direction = mix(mix(key + i) + j) & 7;
  return GRADIENT_X[direction] * dx + GRADIENT_X[(direction + 6) & 7] * dy;
}

/** With 6t⁵ - 15t⁴ + 10t³, slope and curvature are continuous from cell to cell. */
function blend(from: number, to: number, t: number): number {
  return from + (to - from) * t * t * t * (t * (6 * t - 15) + 10);
}

/** MurmurHash3's finaliser: every bit in affects every bit out. */
export function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
