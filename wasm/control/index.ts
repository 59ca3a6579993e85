// What the host may call. An instance solves one problem, which a `pose` function sets, or holds a network.
import { Reals } from '../memory';
import { BallbotProblem } from './ballbot/ballbot-problem';
import { BallbotModel } from './ballbot/model';
import { createHamiltonian, expandHamiltonian, Hamiltonian } from './hamiltonian';
import { HostProblem } from './host-problem';
import { LeggedProblem } from './legged/legged-problem';
import { LeggedModel } from './legged/model';
import { evaluate, linearize, Problem, Terms } from './problem';
import { Solver, SolverState, Status } from './solver';

export { allocate, release } from '../memory';
export { stepAdam } from './network/adam';
export { findGradient } from './network/losses';
export { buildNetwork, forward } from './network/network';

let solver = changetype<Solver>(0);
let hamiltonian = changetype<Hamiltonian>(0);

function pose(problem: Problem, knots: i32): SolverState {
  solver = new Solver(problem, knots);
  hamiltonian = createHamiltonian(problem);
  return solver.state;
}

export function poseLegged(model: LeggedModel, knots: i32): SolverState {
  return pose(new LeggedProblem(model), knots);
}

export function poseBallbot(model: BallbotModel, knots: i32): SolverState {
  return pose(new BallbotProblem(model), knots);
}

export function poseOnHost(states: i32, inputs: i32, constraints: i32, knots: i32): SolverState {
  return pose(new HostProblem(states, inputs, constraints), knots);
}

export function solve(time: f64, x: Reals): Status {
  return solver.solve(time, x);
}

export function feedback(time: f64, x: Reals, u: Reals): void {
  solver.feedback(time, x, u);
}

export function plannedState(time: f64, x: Reals): void {
  solver.state.trajectory.stateAt(time, x, solver.problem.stateSize);
}

/** L, f and c, without their derivatives. */
export function valuesAt(time: f64, x: Reals, u: Reals): Terms {
  evaluate(solver.problem, time, x, u, solver.terms);
  return solver.terms;
}

export function termsAt(time: f64, x: Reals, u: Reals): Terms {
  linearize(solver.problem, time, x, u, solver.terms);
  return solver.terms;
}

export function hamiltonianAt(time: f64, x: Reals, u: Reals): Hamiltonian {
  expandHamiltonian(solver, time, x, u, hamiltonian);
  return hamiltonian;
}
