// A sample holds its loss as a quadratic in the network's output, which is all that learning needs.
import { SampleIndex } from '../generated/layout.ts';
import type { NetworkShape } from './network.ts';

/** value + slopeᵀ du + ½ duᵀ curvature du, for du = u − about. */
export interface InputLoss {
  about: ArrayLike<number>;
  value: number;
  slope: ArrayLike<number>;
  curvature: readonly ArrayLike<number>[];
}

/** Behavioural cloning: duᵀ diag(weights) du. */
export function cloningLoss(about: ArrayLike<number>, weights: readonly number[]): InputLoss {
  const curvature = weights.map((weight, i) => weights.map((_, j) => (i === j ? 2 * weight : 0)));
  return { about, value: 0, slope: weights.map(() => 0), curvature };
}

/** u = M a + b, with a row of M for each input. */
export interface ActionTransform {
  M: Float64Array[];
  b: Float64Array;
}

/**
 * With u = M s y + b for the output y and its scale s, and d = b − about, the loss is
 * (value + slopeᵀd + ½ dᵀCd) + (Ms)ᵀ(slope + Cd) · y + ½ yᵀ (Ms)ᵀC(Ms) y.
 */
export function writeSample(
  sample: Float32Array,
  { observations, actions, block }: NetworkShape,
  { expert, observation }: { expert: number; observation: ArrayLike<number> },
  { about, value, slope, curvature }: InputLoss,
  { M, b }: ActionTransform,
  scale: readonly number[],
): void {
  const inputs = b.length;
  const slopeAt = SampleIndex.Observation + observations;
  const curvatureAt = slopeAt + actions;
  sample.fill(0);
  sample[SampleIndex.Expert] = expert;
  sample.set(observation, SampleIndex.Observation);
  for (let i = 0; i < inputs; i++) {
    let bend = 0;
    for (let j = 0; j < inputs; j++) bend += curvature[i][j] * (b[j] - about[j]);
    value += (b[i] - about[i]) * (slope[i] + bend / 2);
    for (let k = 0; k < actions; k++) {
      const left = M[i][k] * scale[k];
      if (left === 0) continue;
      sample[slopeAt + k] += left * (slope[i] + bend);
      const first = k - (k % block);
      for (let j = 0; j < inputs; j++) {
        if (curvature[i][j] === 0) continue;
        for (let l = first; l < first + block; l++)
          sample[curvatureAt + k * block + l - first] +=
            left * curvature[i][j] * M[j][l] * scale[l];
      }
    }
  }
  sample[SampleIndex.Loss] = value;
}
