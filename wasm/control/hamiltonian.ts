// H = L + νᵀc + λᵀf near the solution, which is what MPC-Net learns from.
import { allocate, Reals } from '../memory';
import { createMatrix, createReals, dot, Matrix } from './matrix';
import { evaluate, linearize, Problem } from './problem';
import { Solver } from './solver';

/** H and its derivatives at a sample, with ν constant and no curvature in f or c. @shared */
@unmanaged
export class Hamiltonian {
  value: f64;
  x: Reals;
  u: Reals;
  xx: Matrix;
  ux: Matrix;
  uu: Matrix;
  /** λ and ν. */
  costate: Reals;
  multipliers: Reals;
  multiplierCount: i32;
  /** Scratch for a state. */
  offset: Reals;
}

export function createHamiltonian(problem: Problem): Hamiltonian {
  const nx = problem.stateSize;
  const nu = problem.inputSize;
  const H = changetype<Hamiltonian>(allocate(offsetof<Hamiltonian>()));
  H.x = createReals(nx);
  H.u = createReals(nu);
  H.xx = createMatrix(nx, nx + 1);
  H.ux = createMatrix(nu, nx + 1);
  H.uu = createMatrix(nu, nu);
  H.costate = createReals(nx);
  H.multipliers = createReals(problem.mostConstraints);
  H.offset = createReals(nx);
  return H;
}

/**
 * λ is the value's gradient one knot on, where the feedback law leads from `x`. That makes H_u zero
 * at the solver's own input, whatever its time step.
 */
function findCostates(solver: Solver, index: i32, time: f64, x: Reals, H: Hamiltonian): void {
  const problem = solver.problem;
  const nx = problem.stateSize;
  const trajectory = solver.state.trajectory;
  const here = solver.state.expansions[index];
  const next = solver.state.expansions[index + 1];
  solver.feedback(time, x, H.u);
  evaluate(problem, time, x, H.u, solver.terms);

  const offset = H.offset;
  const deviation = solver.deviationAt(time, x);
  for (let i = 0; i < nx; i++)
    offset[i] = trajectory[index].state[i] + deviation[i] - here.anchor[i];
  offset[nx] = 1;
  H.multiplierCount = here.multipliers.rows;
  H.multipliers.clear(problem.mostConstraints);
  here.multipliers.addApplied(H.multipliers, offset, nx + 1);

  const h = trajectory[index + 1].time - trajectory[index].time;
  for (let i = 0; i < nx; i++)
    offset[i] += here.anchor[i] + h * solver.terms.flow[i] - next.anchor[i];
  H.costate.clear(nx);
  next.value.addApplied(H.costate, offset, nx + 1);
}

export function expandHamiltonian(
  solver: Solver,
  time: f64,
  x: Reals,
  u: Reals,
  H: Hamiltonian,
): void {
  const nx = solver.problem.stateSize;
  const nu = solver.problem.inputSize;
  const index = solver.indexAt(time);
  const S = solver.state.expansions[index + 1].value;
  const terms = solver.terms;
  findCostates(solver, index, time, x, H);
  linearize(solver.problem, time, x, u, terms);

  H.value =
    terms.cost +
    dot(H.multipliers, terms.constraints, terms.constraintCount) +
    dot(H.costate, terms.flow, nx);

  // H_u = L_u + Dᵀν + Bᵀλ, and H_x = L_x + Cᵀν + Aᵀλ + S f
  H.u.copy(terms.r, nu);
  terms.D.addAppliedTransposed(H.u, H.multipliers);
  terms.B.addAppliedTransposed(H.u, H.costate);
  H.x.copy(terms.q, nx);
  terms.C.addAppliedTransposed(H.x, H.multipliers);
  terms.A.addAppliedTransposed(H.x, H.costate);
  S.addApplied(H.x, terms.flow, nx);

  // H_uu = L_uu, H_ux = L_ux + BᵀS, and H_xx = L_xx + AᵀS + SA
  H.uu.copy(terms.R);
  H.ux.copy(terms.P).addTransposedProduct(terms.B, S, 1);
  H.xx.copy(terms.Q).addTransposedProduct(terms.A, S, 1);
  H.xx.addProduct(S, terms.A, 1);
}
