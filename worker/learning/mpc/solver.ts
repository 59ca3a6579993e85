// The solver of wasm/control, with one instance of the module to each problem.
import { Arena, type Heap } from '../../simulation/heap.ts';
import { ControlFailure } from '../controller.ts';
import {
  ExpansionView,
  HamiltonianView,
  KnotView,
  MatrixView,
  SolverStateView,
  Status,
  TermsView,
  TrajectoryView,
  type Kernel,
} from '../generated/layout.ts';
import { instantiateControl } from '../kernel.ts';

export interface SolverSettings {
  /** In seconds. */
  horizon: number;
  timeStep: number;
  /** What the line search charges for broken constraints and gaps. */
  penalty: number;
}

/** Row by row. */
type Rows = Float64Array[];

/** L, f and c at a point, and their derivatives, named as in wasm/control/problem.ts. */
export interface Terms extends Record<'A' | 'B' | 'C' | 'D' | 'Q' | 'P' | 'R', Rows> {
  cost: number;
  flow: Float64Array;
  constraints: Float64Array;
  q: Float64Array;
  r: Float64Array;
}

/** H = L + νᵀc + λᵀf, and its derivatives by the variables that each field names. */
export interface Hamiltonian extends Record<'xx' | 'ux' | 'uu', Rows> {
  value: number;
  x: Float64Array;
  u: Float64Array;
  costate: Float64Array;
  multipliers: Float64Array;
}

export interface Knot {
  time: number;
  mode: number;
  state: Float64Array;
  input: Float64Array;
}

/** Fills in terms that are zero, and returns L. Derivatives are wanted only if the flag is set. */
export type Evaluate = (
  time: number,
  x: Float64Array,
  u: Float64Array,
  terms: Omit<Terms, 'cost'>,
  derivatives: boolean,
) => number;

export interface ProblemSetup {
  states: number;
  inputs: number;
  /** Calls one of the module's `pose` functions, and returns what that does. */
  pose(arena: Arena<Kernel>, knots: number): number;
  /** For `poseOnHost`: how many constraints there are, and the terms. */
  host?: { constraints: number; evaluate: Evaluate };
}

const SHORTEST_STEP = 1 / 64;
/** Room for those that changes of mode add. */
const SPARE_KNOTS = 32;
const FAILURES: Partial<Record<Status, string>> = {
  [Status.NotConvex]: 'its cost has no minimum',
  [Status.NotFinite]: 'its prediction is not finite',
};

export class Solver {
  readonly #heap: Heap<Kernel>;
  readonly #state: SolverStateView;
  readonly #setup: ProblemSetup;
  /** The addresses of a state and an input, for arguments and results. */
  readonly #x: number;
  readonly #u: number;

  constructor(setup: ProblemSetup, settings: SolverSettings) {
    this.#heap = instantiateControl(this.#evaluateOnHost.bind(this));
    this.#setup = setup;
    const arena = new Arena(this.#heap);
    this.#x = arena.allocate(8 * setup.states);
    this.#u = arena.allocate(8 * setup.inputs);
    const knots = Math.ceil(settings.horizon / settings.timeStep) + SPARE_KNOTS;
    this.#state = new SolverStateView(this.#heap, setup.pose(arena, knots));
    Object.assign(this.#state, settings, { shortestStep: SHORTEST_STEP });
  }

  /** Of the last solve: ∫ L dt, what is left of constraints and gaps, and the step's length. */
  get result(): { cost: number; violation: number; step: number } {
    const { cost, violation, step } = this.#state;
    return { cost, violation, step };
  }

  /** The next solve starts cold. */
  reset(): void {
    this.#trajectory.length = 0;
  }

  /** Improves the last solution, for the state `x` at `time`. */
  solve(time: number, x: ArrayLike<number>, iterations = 1): void {
    this.#heap.write(this.#x, x);
    for (let i = 0; i < iterations; i++) {
      const status: Status = this.#heap.kernel.solve(time, this.#x);
      if (status === Status.Stalled) return;
      if (status === Status.Improved) continue;
      this.reset();
      throw new ControlFailure(`The MPC's solve failed: ${FAILURES[status]}.`);
    }
  }

  /** The feedback law of the last solve, written into `u`. */
  feedback(
    time: number,
    x: ArrayLike<number>,
    u: Float64Array = new Float64Array(this.#setup.inputs),
  ): Float64Array {
    this.#heap.write(this.#x, x);
    this.#heap.kernel.feedback(time, this.#x, this.#u);
    u.set(this.#heap.reals(this.#u, u.length));
    return u;
  }

  plannedState(time: number): Float64Array {
    this.#heap.kernel.plannedState(time, this.#x);
    return this.#heap.read(this.#x, this.#setup.states);
  }

  /** The solution. The last knot's input has no meaning. */
  knots(): Knot[] {
    const { knots, length } = this.#trajectory;
    return Array.from({ length }, (_, k) => {
      const { time, mode, state, input } = new KnotView(this.#heap, knots + k * KnotView.stride);
      const { states, inputs } = this.#setup;
      return {
        time,
        mode,
        state: this.#heap.read(state, states),
        input: this.#heap.read(input, inputs),
      };
    });
  }

  /** At a knot, the value's gradient is s + S (x − anchor), and the feedback gain is K. */
  valueAt(knot: number): { anchor: Float64Array; S: Rows; s: Float64Array; K: Rows } {
    const { states } = this.#setup;
    const address = this.#state.expansions + knot * ExpansionView.stride;
    const { anchor, value, gain } = new ExpansionView(this.#heap, address);
    return {
      anchor: this.#heap.read(anchor, states),
      S: copied(this.#rows(value, states)),
      s: Float64Array.from(this.#rows(value, states + 1), (row) => row[states]),
      K: copied(this.#rows(gain, states)),
    };
  }

  /** Writes f into `rates`, and returns L. */
  flow(time: number, x: ArrayLike<number>, u: ArrayLike<number>, rates: Float64Array): number {
    this.#heap.write(this.#x, x);
    this.#heap.write(this.#u, u);
    const terms = new TermsView(this.#heap, this.#heap.kernel.valuesAt(time, this.#x, this.#u));
    rates.set(this.#heap.reals(terms.flow, rates.length));
    return terms.cost;
  }

  /** The problem's own terms. They lie in the module's memory, until the next call. */
  terms(time: number, x: ArrayLike<number>, u: ArrayLike<number>): Terms {
    this.#heap.write(this.#x, x);
    this.#heap.write(this.#u, u);
    const view = new TermsView(this.#heap, this.#heap.kernel.termsAt(time, this.#x, this.#u));
    return this.#termsOf(view);
  }

  /** At a sample near the last solution. It lies in the module's memory, until the next call. */
  hamiltonian(time: number, x: ArrayLike<number>, u: ArrayLike<number>): Hamiltonian {
    const heap = this.#heap;
    const { states, inputs } = this.#setup;
    heap.write(this.#x, x);
    heap.write(this.#u, u);
    const H = new HamiltonianView(heap, heap.kernel.hamiltonianAt(time, this.#x, this.#u));
    return {
      value: H.value,
      x: heap.reals(H.x, states),
      u: heap.reals(H.u, inputs),
      xx: this.#rows(H.xx, states),
      ux: this.#rows(H.ux, states),
      uu: this.#rows(H.uu, inputs),
      costate: heap.reals(H.costate, states),
      multipliers: heap.reals(H.multipliers, H.multiplierCount),
    };
  }

  get #trajectory(): TrajectoryView {
    return new TrajectoryView(this.#heap, this.#state.trajectory);
  }

  #rows(address: number, columns: number): Rows {
    const { rows, stride, values } = new MatrixView(this.#heap, address);
    return Array.from({ length: rows }, (_, i) =>
      this.#heap.reals(values + 8 * i * stride, columns),
    );
  }

  #termsOf(view: TermsView): Terms {
    const heap = this.#heap;
    const { states, inputs } = this.#setup;
    const [A, C, Q, P] = [view.A, view.C, view.Q, view.P].map((m) => this.#rows(m, states));
    const [B, D, R] = [view.B, view.D, view.R].map((m) => this.#rows(m, inputs));
    const [flow, q] = [view.flow, view.q].map((address) => heap.reals(address, states));
    const constraints = heap.reals(view.constraints, view.constraintCount);
    return {
      cost: view.cost,
      flow,
      constraints,
      q,
      r: heap.reals(view.r, inputs),
      A,
      B,
      C,
      D,
      Q,
      P,
      R,
    };
  }

  #evaluateOnHost(time: number, x: number, u: number, terms: number, derivatives: number): void {
    const { states, inputs, host } = this.#setup;
    const view = new TermsView(this.#heap, terms);
    view.constraintCount = host!.constraints;
    view.cost = host!.evaluate(
      time,
      this.#heap.reals(x, states),
      this.#heap.reals(u, inputs),
      this.#termsOf(view),
      derivatives !== 0,
    );
  }
}

const copied = (rows: Rows): Rows => rows.map((row) => row.slice());

/** A problem written in TypeScript. */
export function hostProblem(
  states: number,
  inputs: number,
  evaluate: Evaluate,
  constraints = 0,
): ProblemSetup {
  return {
    states,
    inputs,
    pose: ({ heap }, knots) => heap.kernel.poseOnHost(states, inputs, constraints, knots),
    host: { constraints, evaluate },
  };
}
