import { allocate, Reals, strideOf, Structs } from '../memory';
import { createMatrix, createReals, Matrix } from './matrix';
import { Problem } from './problem';

/** One instant of a trajectory. Its input is held until the next. @shared */
@unmanaged
export class Knot {
  time: f64;
  mode: i32;
  state: Reals;
  input: Reals;
}

/** The last knot has no input. @shared */
@unmanaged
export class Trajectory {
  knots: Structs<Knot>;
  length: i32;

  @inline @operator('[]') at(index: i32): Knot {
    return this.knots[index];
  }

  /** The knot whose input holds at `time`. */
  indexAt(time: f64): i32 {
    let index = 0;
    while (index + 2 < this.length && this[index + 1].time <= time) index++;
    return index;
  }

  /** Between knots the state moves in a straight line. Beyond the ends it stays. */
  stateAt(time: f64, out: Reals, size: i32): void {
    const index = this.indexAt(time);
    const from = this[index];
    const to = this[index + 1];
    const share = min(max((time - from.time) / (to.time - from.time), 0), 1);
    for (let i = 0; i < size; i++) out[i] = from.state[i] + share * (to.state[i] - from.state[i]);
  }
}

export function createTrajectory(problem: Problem, capacity: i32): Trajectory {
  const trajectory = changetype<Trajectory>(allocate(offsetof<Trajectory>()));
  trajectory.knots = changetype<Structs<Knot>>(allocate(<usize>capacity * strideOf<Knot>()));
  for (let k = 0; k < capacity; k++) {
    trajectory[k].state = createReals(problem.stateSize);
    trajectory[k].input = createReals(problem.inputSize);
  }
  return trajectory;
}

/** What the backward pass finds at a knot. Each matrix acts on [x − anchor; 1]. @shared */
@unmanaged
export class Expansion {
  anchor: Reals;
  /** Where the knot's input leads, less the next knot's state. */
  gap: Reals;
  /** [K k]: the change of input. */
  gain: Matrix;
  /** [N n]: the multipliers of the constraints. */
  multipliers: Matrix;
  /** [S s]: the gradient of the value function. */
  value: Matrix;
}

export function createExpansions(problem: Problem, capacity: i32): Structs<Expansion> {
  const nx = problem.stateSize;
  const expansions = changetype<Structs<Expansion>>(
    allocate(<usize>capacity * strideOf<Expansion>()),
  );
  for (let k = 0; k < capacity; k++) {
    const expansion = expansions[k];
    expansion.anchor = createReals(nx);
    expansion.gap = createReals(nx);
    expansion.gain = createMatrix(problem.inputSize, nx + 1);
    expansion.multipliers = createMatrix(problem.mostConstraints, nx + 1);
    expansion.value = createMatrix(nx, nx + 1);
  }
  return expansions;
}
