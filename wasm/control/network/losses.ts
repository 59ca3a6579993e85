// Each loss is a mean over the batch, and leaves its slopes for the backward pass.
import { backward, forward, Network, SampleIndex } from './network';

@inline const EPSILON: f32 = 1e-8;

/**
 * c + gᵀy + ½ yᵀWy for the output y, where a sample holds c, g and the blocks of W. The input is affine
 * in y, so the Hamiltonian and the cloning loss both have this form.
 */
function quadraticLoss(net: Network, rows: i32): f64 {
  const width = net.head(0).width;
  const block = net.block;
  const share: f32 = 1 / <f32>rows;
  let sum: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const sample = net.samples.from(row * net.sampleSize);
    const g = sample.from(SampleIndex.Observation + net.observations);
    const W = g.from(net.actions);
    const y = net.output.from(row * width);
    sum += sample[SampleIndex.Loss];
    for (let first = 0; first < net.actions; first += block) {
      for (let i = first; i < first + block; i++) {
        let bend: f32 = 0;
        for (let j = 0; j < block; j++) bend += W[i * block + j] * y[first + j];
        sum += y[i] * (g[i] + 0.5 * bend);
        net.outputSlopes[row * width + i] = share * (g[i] + bend);
      }
    }
  }
  return sum / rows;
}

/** −ln(wₑ + ε) for the sample's expert e. Its slope by the logits is (w − p) wₑ / (wₑ + ε). */
function crossEntropy(net: Network, rows: i32, weight: f32): f64 {
  const gate = net.head(net.experts);
  let sum: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const expert = <i32>net.samples[row * net.sampleSize + SampleIndex.Expert];
    const w = gate.values.from(row * gate.width);
    const factor = (weight * w[expert]) / (w[expert] + EPSILON) / <f32>rows;
    sum -= Mathf.log(w[expert] + EPSILON);
    for (let i = 0; i < net.experts; i++)
      gate.slopes[row * gate.width + i] = factor * (i == expert ? w[i] - 1 : w[i]);
  }
  return sum / rows;
}

/** The gradient of `loss` + `gateWeight` · `gateLoss` over a full batch. */
export function findGradient(net: Network, gateWeight: f32): void {
  forward(net, net.batch);
  net.loss = quadraticLoss(net, net.batch);
  if (net.gated) net.gateLoss = crossEntropy(net, net.batch, gateWeight);
  backward(net, net.batch);
}
