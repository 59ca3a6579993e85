// An optimal control problem: minimise ∫ L(t, x, u) dt, with ẋ = f(x, u) and c(t, x, u) = 0.
import { allocate, Reals } from '../memory';
import { createMatrix, createReals, Matrix } from './matrix';

/** L, f and c at one point, and their derivatives. Each is zero when a problem is given it. @shared */
@unmanaged
export class Terms {
  cost: f64;
  flow: Reals;
  constraints: Reals;
  constraintCount: i32;
  /** f_x and f_u */
  A: Matrix;
  B: Matrix;
  /** c_x and c_u */
  C: Matrix;
  D: Matrix;
  /** L_x and L_u */
  q: Reals;
  r: Reals;
  /** L_xx, L_ux and L_uu, or a Gauss-Newton stand-in that is positive definite in u. */
  Q: Matrix;
  P: Matrix;
  R: Matrix;
}

export abstract class Problem {
  constructor(
    readonly stateSize: i32,
    readonly inputSize: i32,
    readonly mostConstraints: i32,
  ) {}

  /** Fills in `terms`; the matrices and gradients only if `derivatives` are wanted. */
  abstract evaluate(time: f64, x: Reals, u: Reals, terms: Terms, derivatives: bool): void;

  /** The input to try where no earlier solution says. `u` is zero beforehand. */
  guess(_time: f64, _u: Reals): void {}

  /** Tells apart the stretches of time that have different constraints. */
  modeAt(_time: f64): i32 {
    return 0;
  }

  /** When the mode next changes. */
  nextEvent(_time: f64): f64 {
    return Infinity;
  }
}

/** A matrix that acts on the state has one more column, where the solver keeps its constant term. */
export function createTerms(problem: Problem): Terms {
  const nx = problem.stateSize;
  const nu = problem.inputSize;
  const nc = problem.mostConstraints;
  const terms = changetype<Terms>(allocate(offsetof<Terms>()));
  terms.flow = createReals(nx);
  terms.constraints = createReals(nc);
  terms.A = createMatrix(nx, nx + 1);
  terms.B = createMatrix(nx, nu);
  terms.C = createMatrix(nc, nx + 1);
  terms.D = createMatrix(nc, nu);
  terms.q = createReals(nx);
  terms.r = createReals(nu);
  terms.Q = createMatrix(nx, nx + 1);
  terms.P = createMatrix(nu, nx + 1);
  terms.R = createMatrix(nu, nu);
  return terms;
}

export function evaluate(problem: Problem, time: f64, x: Reals, u: Reals, terms: Terms): void {
  clearValues(problem, terms);
  problem.evaluate(time, x, u, terms, false);
}

export function linearize(problem: Problem, time: f64, x: Reals, u: Reals, terms: Terms): void {
  clearValues(problem, terms);
  terms.q.clear(problem.stateSize);
  terms.r.clear(problem.inputSize);
  terms.C.rows = terms.D.rows = problem.mostConstraints;
  terms.A.clear();
  terms.B.clear();
  terms.C.clear();
  terms.D.clear();
  terms.Q.clear();
  terms.P.clear();
  terms.R.clear();
  problem.evaluate(time, x, u, terms, true);
  terms.C.rows = terms.D.rows = terms.constraintCount;
}

function clearValues(problem: Problem, terms: Terms): void {
  terms.cost = 0;
  terms.constraintCount = 0;
  terms.flow.clear(problem.stateSize);
  terms.constraints.clear(problem.mostConstraints);
}
