// Kingma and Ba, "Adam: A Method for Stochastic Optimization", 2015.
import { addProduct, sumOfLanes } from './floats';
import { Network } from './network';

@inline const BETA1: f64 = 0.9;
@inline const BETA2: f64 = 0.999;
@inline const EPSILON: f32 = 1e-8;
/** A mean that decays below this becomes zero, since subnormal numbers are slow. */
@inline const NEGLIGIBLE: f32 = 1e-30;

@inline
function decay(mean: v128, beta: f64, value: v128): v128 {
  const next = addProduct(
    f32x4.mul(mean, f32x4.splat(<f32>beta)),
    f32x4.splat(<f32>(1 - beta)),
    value,
  );
  return v128.and(next, f32x4.gt(f32x4.abs(next), f32x4.splat(NEGLIGIBLE)));
}

/**
 * Takes step number `step`, from 1, with the gradient scaled down to the length `limit`. Returns the
 * length that it had. If that is not finite, nothing changes.
 */
export function stepAdam(net: Network, step: i32, rate: f64, limit: f64): f64 {
  let squares = f32x4.splat(0);
  for (let i = 0; i < net.parameterCount; i += 4)
    squares = addProduct(squares, net.gradient.quad(i), net.gradient.quad(i));
  const length = sqrt(<f64>sumOfLanes(squares));
  if (!isFinite(length)) return length;

  const clip = f32x4.splat(length > limit ? <f32>(limit / length) : 1);
  const stride = f32x4.splat(<f32>(-rate / (1 - Math.pow(BETA1, step))));
  const unbias = f32x4.splat(<f32>(1 / (1 - Math.pow(BETA2, step))));
  for (let i = 0; i < net.parameterCount; i += 4) {
    const slope = f32x4.mul(clip, net.gradient.quad(i));
    const mean = decay(net.mean.quad(i), BETA1, slope);
    const meanSquare = decay(net.meanSquare.quad(i), BETA2, f32x4.mul(slope, slope));
    const spread = f32x4.add(f32x4.sqrt(f32x4.mul(unbias, meanSquare)), f32x4.splat(EPSILON));
    net.mean.setQuad(i, mean);
    net.meanSquare.setQuad(i, meanSquare);
    net.parameters.setQuad(i, addProduct(net.parameters.quad(i), stride, f32x4.div(mean, spread)));
  }
  return length;
}
