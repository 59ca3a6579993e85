// Pieces of a running cost.
import { square } from '../math/scalar';
import { Reals } from '../memory';
import { Matrix } from './matrix';
import { Terms } from './problem';

/** Adds ½ w e² for an error e in entry `i` of the state. */
@inline
export function trackState(terms: Terms, i: i32, error: f64, weight: f64, derivatives: bool): void {
  track(terms, terms.q, terms.Q, i, error, weight, derivatives);
}

/** Adds ½ w e² for an error e in entry `i` of the input. */
@inline
export function trackInput(terms: Terms, i: i32, error: f64, weight: f64, derivatives: bool): void {
  track(terms, terms.r, terms.R, i, error, weight, derivatives);
}

function track(
  terms: Terms,
  gradient: Reals,
  hessian: Matrix,
  i: i32,
  error: f64,
  weight: f64,
  derivatives: bool,
): void {
  terms.cost += 0.5 * weight * error * error;
  if (!derivatives) return;
  gradient[i] += weight * error;
  hessian[i][i] += weight;
}

/** The price of h ≥ 0: −μ ln h, continued below δ by a parabola so that any h has one. */
@unmanaged
export class Barrier {
  mu: f64;
  delta: f64;

  value(h: f64): f64 {
    const delta = this.delta;
    if (h > delta) return -this.mu * Math.log(h);
    return this.mu * (0.5 * square((h - 2 * delta) / delta) - 0.5 - Math.log(delta));
  }

  slope(h: f64): f64 {
    return h > this.delta ? -this.mu / h : (this.mu * (h - 2 * this.delta)) / square(this.delta);
  }

  curvature(h: f64): f64 {
    return this.mu / square(max(h, this.delta));
  }
}
