// Constrained iLQR. A warm start need not obey the dynamics: as in Mastalli et al.'s
// feasibility-driven DDP, a step of length α closes that share of each gap between knots.
import { square } from '../math/scalar';
import { allocate, Reals, Structs } from '../memory';
import { createReals, dot } from './matrix';
import { createTerms, evaluate, linearize, Problem, Terms } from './problem';
import { Riccati } from './riccati';
import { createExpansions, createTrajectory, Expansion, Trajectory } from './trajectory';

/** @shared */
export enum Status {
  Improved,
  /** No step was better than the warm start, which stands with fresh gains. */
  Stalled,
  NotConvex,
  NotFinite,
}

/** @shared */
@unmanaged
export class SolverState {
  /** In seconds. Knots are at most `timeStep` apart, and there is one at each change of mode. */
  horizon: f64;
  timeStep: f64;
  /** The line search weighs cost + penalty · violation. */
  penalty: f64;
  shortestStep: f64;

  trajectory: Trajectory;
  expansions: Structs<Expansion>;
  /** ∫ L dt along the trajectory, and √∫ (|c|² + |gap / timeStep|²) dt. */
  cost: f64;
  violation: f64;
  /** The length α of the last step. */
  step: f64;
}

/** In seconds. Times closer than this are the same. */
@inline const INSTANT: f64 = 1e-9;

export class Solver {
  readonly state: SolverState = changetype<SolverState>(allocate(offsetof<SolverState>()));
  readonly terms: Terms;
  private readonly riccati: Riccati;
  private readonly deviation: Reals;
  private trial: Trajectory;

  constructor(
    readonly problem: Problem,
    private readonly capacity: i32,
  ) {
    this.terms = createTerms(problem);
    this.riccati = new Riccati(problem);
    this.deviation = createReals(problem.stateSize);
    this.trial = createTrajectory(problem, capacity);
    this.state.trajectory = createTrajectory(problem, capacity);
    this.state.expansions = createExpansions(problem, capacity);
  }

  /** One iteration from the state `x` at `time`, starting from the last solution if there is one. */
  solve(time: f64, x: Reals): Status {
    const state = this.state;
    this.shift(time, x);
    if (!this.sweepBack()) return isFinite(state.cost) ? Status.NotConvex : Status.NotFinite;
    const merit = state.cost + state.penalty * state.violation;
    if (!isFinite(merit)) return Status.NotFinite;

    for (state.step = 1; state.step >= state.shortestStep; state.step /= 2)
      if (this.tryStep(state.step, merit)) return Status.Improved;
    state.step = 0;
    return Status.Stalled;
  }

  /** u = uₙ + K (x − xₙ), about the solution. */
  feedback(time: f64, x: Reals, u: Reals): void {
    const trajectory = this.state.trajectory;
    const index = this.indexAt(time);
    u.copy(trajectory[index].input, this.problem.inputSize);
    this.state.expansions[index].gain.addApplied(
      u,
      this.deviationAt(time, x),
      this.problem.stateSize,
    );
  }

  /** The knot whose input and constraints hold at `time`. */
  indexAt(time: f64): i32 {
    return this.state.trajectory.indexAt(time);
  }

  /** x − xₙ, good until the next call. */
  deviationAt(time: f64, x: Reals): Reals {
    const deviation = this.deviation;
    this.state.trajectory.stateAt(time, deviation, this.problem.stateSize);
    for (let i = 0; i < this.problem.stateSize; i++) deviation[i] = x[i] - deviation[i];
    return deviation;
  }

  /** The warm start: new knots from `time` on, with the last solution's states and inputs. */
  private shift(time: f64, x: Reals): void {
    const problem = this.problem;
    const old = this.state.trajectory;
    const fresh = this.trial;
    const end = time + this.state.horizon;
    for (fresh.length = 0; fresh.length < this.capacity; time = this.nextKnot(time, end)) {
      const knot = fresh[fresh.length++];
      knot.time = time;
      knot.mode = problem.modeAt(time);
      if (fresh.length == 1 || old.length == 0) knot.state.copy(x, problem.stateSize);
      else old.stateAt(time, knot.state, problem.stateSize);

      const before = old[old.indexAt(time + INSTANT)];
      if (old.length > 0 && before.mode == knot.mode) {
        knot.input.copy(before.input, problem.inputSize);
      } else {
        knot.input.clear(problem.inputSize);
        problem.guess(time, knot.input);
      }
      if (time > end - INSTANT) break;
    }
    this.adoptTrial();
  }

  /** Divides the time until the next event evenly. */
  private nextKnot(time: f64, end: f64): f64 {
    const event = min(this.problem.nextEvent(time), end);
    const steps = ceil((event - time - INSTANT) / this.state.timeStep);
    return steps > 1 ? time + (event - time) / steps : event;
  }

  private sweepBack(): bool {
    const state = this.state;
    const trajectory = state.trajectory;
    const terms = this.terms;
    const nx = this.problem.stateSize;
    const last = state.expansions[trajectory.length - 1];
    last.value.clear();
    last.anchor.copy(trajectory[trajectory.length - 1].state, nx);

    let violation: f64 = 0;
    state.cost = 0;
    for (let k = trajectory.length - 2; k >= 0; k--) {
      const knot = trajectory[k];
      const next = trajectory[k + 1];
      const expansion = state.expansions[k];
      const h = next.time - knot.time;
      linearize(this.problem, knot.time, knot.state, knot.input, terms);
      expansion.anchor.copy(knot.state, nx);
      for (let i = 0; i < nx; i++)
        expansion.gap[i] = knot.state[i] + h * terms.flow[i] - next.state[i];
      state.cost += h * terms.cost;
      violation += this.violationOver(h, expansion, 1);
      if (!this.riccati.step(terms, h, state.expansions[k + 1].value, expansion)) return false;
    }
    state.violation = sqrt(violation);
    return true;
  }

  /** Rolls out under the new law, and keeps the result if it is better than `merit`. */
  private tryStep(step: f64, merit: f64): bool {
    const state = this.state;
    const nominal = state.trajectory;
    const trial = this.trial;
    const nx = this.problem.stateSize;
    const change = this.deviation;
    let cost: f64 = 0;
    let violation: f64 = 0;
    trial.length = nominal.length;
    trial[0].time = nominal[0].time;
    trial[0].state.copy(nominal[0].state, nx);

    for (let k = 0; k + 1 < nominal.length; k++) {
      const knot = trial[k];
      const next = trial[k + 1];
      const expansion = state.expansions[k];
      knot.mode = nominal[k].mode;
      next.time = nominal[k + 1].time;
      for (let i = 0; i < nx; i++) change[i] = knot.state[i] - expansion.anchor[i];
      change[nx] = step;
      knot.input.copy(nominal[k].input, this.problem.inputSize);
      expansion.gain.addApplied(knot.input, change, nx + 1);

      const h = next.time - knot.time;
      evaluate(this.problem, knot.time, knot.state, knot.input, this.terms);
      for (let i = 0; i < nx; i++)
        next.state[i] = knot.state[i] + h * this.terms.flow[i] - (1 - step) * expansion.gap[i];
      cost += h * this.terms.cost;
      violation += this.violationOver(h, expansion, 1 - step);
    }

    if (!(cost + state.penalty * sqrt(violation) < merit)) return false;
    state.cost = cost;
    state.violation = sqrt(violation);
    this.adoptTrial();
    return true;
  }

  /** Of the terms just evaluated, with this share of the gap still open. */
  private violationOver(h: f64, expansion: Expansion, open: f64): f64 {
    const terms = this.terms;
    const gap = square(open) * dot(expansion.gap, expansion.gap, this.problem.stateSize);
    return (
      h * dot(terms.constraints, terms.constraints, terms.constraintCount) +
      gap / this.state.timeStep
    );
  }

  private adoptTrial(): void {
    const spare = this.state.trajectory;
    this.state.trajectory = this.trial;
    this.trial = spare;
  }
}
