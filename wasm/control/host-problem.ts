// A problem whose terms the host works out, for a robot that has no model in this module.
import { Reals } from '../memory';
import { Problem, Terms } from './problem';

@external('host', 'evaluate')
declare function evaluateOnHost(
  time: f64,
  x: Reals,
  u: Reals,
  terms: Terms,
  derivatives: bool,
): void;

export class HostProblem extends Problem {
  evaluate(time: f64, x: Reals, u: Reals, terms: Terms, derivatives: bool): void {
    evaluateOnHost(time, x, u, terms, derivatives);
  }
}
