import { describe, expect, it } from 'vitest';
import { difference, largest, randomVector, seededRandom } from '../../../testing/numbers.ts';
import { ControlFailure } from '../controller.ts';
import { hostProblem, Solver, type Evaluate } from './solver.ts';

type Matrix = number[][];
const transposed = (a: Matrix) => a[0].map((_, j) => a.map((row) => row[j]));
const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, value, i) => sum + value * b[i], 0);
const apply = (a: Matrix, x: ArrayLike<number>) => a.map((row) => dot(row, x));
const times = (...factors: Matrix[]) =>
  factors.reduce((a, b) => a.map((row) => apply(transposed(b), row)));
const plus = (a: Matrix, b: Matrix, k = 1) => a.map((row, i) => row.map((v, j) => v + k * b[i][j]));
const diagonal = (n: number, value: number) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? value : 0)));
const flat = (rows: ArrayLike<number>[]) => rows.flatMap((row) => Array.from(row));

/** a⁻¹b by Gauss and Jordan. */
function divide(a: Matrix, b: Matrix): Matrix {
  let rows = a.map((row, i) => [...row, ...b[i]]);
  a.forEach((_, k) => {
    const pivot = rows[k].map((value) => value / rows[k][k]);
    rows = rows.map((row, i) => (i === k ? pivot : row.map((v, j) => v - row[k] * pivot[j])));
  });
  return rows.map((row) => row.slice(a.length));
}

type Linear = Record<'A' | 'B' | 'Q' | 'R', Matrix> & Partial<Record<'C' | 'D', Matrix>>;

function randomProblem(seed: number, states: number, inputs: number, constraints = 0): Linear {
  const random = seededRandom(seed);
  const matrix = (rows: number, columns: number) =>
    Array.from({ length: rows }, () => randomVector(random, columns));
  const positive = (n: number, root = matrix(n, n)) =>
    plus(times(transposed(root), root), diagonal(n, 0.5));
  const [A, B, C, D] = [states, constraints].flatMap((n) => [matrix(n, states), matrix(n, inputs)]);
  return { A, B, C, D, Q: positive(states), R: positive(inputs) };
}

function solverOf({ A, B, Q, R, C = [], D = [] }: Linear, horizon: number, timeStep: number) {
  const evaluate: Evaluate = (_, x, u, terms) => {
    terms.flow.set(A.map((row, i) => dot(row, x) + dot(B[i], u)));
    terms.constraints.set(C.map((row, i) => dot(row, x) + dot(D[i], u)));
    terms.q.set(apply(Q, x));
    terms.r.set(apply(R, u));
    for (const [name, rows] of Object.entries({ A, B, C, D, Q, R }))
      rows.forEach((row, i) => terms[name as 'A'][i].set(row));
    return (dot(x, terms.q) + dot(u, terms.r)) / 2;
  };
  const setup = hostProblem(A.length, R.length, evaluate, C.length);
  return new Solver(setup, { horizon, timeStep, penalty: 1000 });
}

/** The textbook recursion for x⁺ = F x + G u, with the constraints as rows of the KKT system. */
function riccati({ A, B, Q, R, C = [], D = [] }: Linear, steps: number, h: number) {
  const F = plus(diagonal(A.length, 1), A, h);
  const G = B.map((row) => row.map((value) => h * value));
  let [S, K]: Matrix[] = [diagonal(A.length, 0), []];
  for (let k = 0; k < steps; k++) {
    const curvature = plus(times(transposed(G), S, G), R, h);
    const kkt = [
      ...curvature.map((row, i) => [...row, ...D.map((d) => d[i])]),
      ...D.map((row) => [...row, ...D.map(() => 0)]),
    ];
    const gains = divide(kkt, [...times(transposed(G), S, F), ...C]).slice(0, R.length);
    K = gains.map((row) => row.map((value) => -value));
    const closed = plus(F, times(G, K));
    S = plus(times(transposed(closed), S, closed), plus(Q, times(transposed(K), R, K)), h);
  }
  return { S, K };
}

describe.each([
  [1, 1, 0],
  [4, 2, 0],
  [7, 3, 0],
  [5, 3, 1],
  [6, 5, 3],
])('with %i states, %i inputs and %i constraints', (states, inputs, constraints) => {
  const problem = randomProblem(states, states, inputs, constraints);
  const x = randomVector(seededRandom(9), states);

  it('one iteration gives the Riccati solution', () => {
    const solver = solverOf(problem, 1, 0.02);
    solver.solve(0, x);
    const { S, K } = riccati(problem, 50, 0.02);
    expect(difference(flat(solver.valueAt(0).S), flat(S))).toBeLessThan(1e-6);
    expect(difference(flat(solver.valueAt(0).K), flat(K))).toBeLessThan(1e-6);
    expect(difference(solver.feedback(0, x), apply(K, x))).toBeLessThan(1e-6);
    expect(solver.result.cost).toBeCloseTo(dot(x, apply(S, x)) / 2, 6);
    expect(solver.result.violation).toBeLessThan(1e-6);
  });

  it("the Hamiltonian is least at the feedback law's input, off the solution too", () => {
    const solver = solverOf(problem, 1, 0.02);
    solver.solve(0, x, 2);
    const near = solver.plannedState(0.3).map((value, i) => value + 0.1 * x[i]);
    const u = solver.feedback(0.3, near);
    const { value, u: slope } = solver.hamiltonian(0.3, near, u);
    expect(largest(slope)).toBeLessThan(1e-6);
    const away = u.with(0, u[0] + 0.5);
    expect(solver.hamiltonian(0.3, near, away).value - value).toBeCloseTo(problem.R[0][0] / 8, 5);
  });
});

it("tends to the double integrator's continuous law, u = −x − √3 v", () => {
  const A = [
    [0, 1],
    [0, 0],
  ];
  const solver = solverOf({ A, B: [[0], [1]], Q: diagonal(2, 1), R: [[1]] }, 12, 0.004);
  solver.solve(0, [1, 0]);
  expect(difference(solver.valueAt(0).K[0], [-1, -Math.sqrt(3)])).toBeLessThan(0.005);
});

describe('a pendulum', () => {
  /** The angle is from upright. */
  const pendulum: Evaluate = (_, [angle, rate], [torque], terms) => {
    terms.flow.set([rate, 9.81 * Math.sin(angle) + torque]);
    terms.A[0][1] = terms.B[1][0] = 1;
    terms.A[1][0] = 9.81 * Math.cos(angle);
    terms.q.set([20 * angle, rate]);
    terms.r[0] = 0.1 * torque;
    [terms.Q[0][0], terms.Q[1][1], terms.R[0][0]] = [20, 1, 0.1];
    return (20 * angle ** 2 + rate ** 2 + 0.1 * torque ** 2) / 2;
  };
  const solverFor = (evaluate: Evaluate) =>
    new Solver(hostProblem(2, 1, evaluate), { horizon: 2, timeStep: 0.02, penalty: 100 });

  it('is swung up, and a warm start then needs one iteration', () => {
    const solver = solverFor(pendulum);
    solver.solve(0, [Math.PI, 0], 30);
    expect(largest(solver.plannedState(1.6))).toBeLessThan(0.1);

    const later = solver.plannedState(0.1).map((value) => value + 0.02);
    solver.solve(0.1, later);
    const warm = solver.result.cost;
    solver.solve(0.1, later, 30);
    expect(warm / solver.result.cost).toBeCloseTo(1, 3);
  });

  it('fails with a reason, and can be solved again', () => {
    const solver = solverFor(pendulum);
    expect(() => solver.solve(0, [NaN, 0])).toThrow(ControlFailure);
    expect(() => solver.solve(0, [NaN, 0])).toThrow('not finite');
    solver.solve(0, [0.1, 0], 5);
    expect(solver.feedback(0, [0.1, 0])[0]).toBeLessThan(-1);

    const concave = solverFor((...point) => {
      const cost = pendulum(...point);
      point[3].R[0][0] = -1;
      return cost;
    });
    expect(() => concave.solve(0, [0.1, 0])).toThrow('its cost has no minimum');
  });
});
