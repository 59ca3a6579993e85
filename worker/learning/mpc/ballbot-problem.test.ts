import { describe, expect, it } from 'vitest';
import { ballbotReference, MEERKAT, meerkatWith } from '../../../testing/ballbots.ts';
import { corpusTitle, hasCorpus } from '../../../testing/corpus.ts';
import { difference, randomVector, relativeError, seededRandom } from '../../../testing/numbers.ts';
import { setUp } from '../../../testing/robots.ts';
import { deriveBallbot, writeWheelTorques } from '../ballbot/ballbot.ts';
import { MotorCommand } from '../controller.ts';
import { BallbotProblem } from './ballbot-problem.ts';

/** Lopsided, with a heavy gimbal and another ball. */
const OTHER = meerkatWith(
  ['0.003 0.0033 0.1956', '0.03 -0.05 0.4'],
  ['izz="0.166703" ixy="0" ixz="0" iyz="0"', 'izz="0.5" ixy="0.1" ixz="-0.05" iyz="0.08"'],
  ['"0.001"', '"0.7"'],
  ['"0.0001"', '"0.02"'],
  ['0.125', '0.2'],
);

async function problemOf(urdf: string) {
  const { world, robot } = await setUp(urdf, { dt: 1e-6, ground: false });
  const ballbot = deriveBallbot(robot);
  return { world, robot, ballbot, problem: new BallbotProblem(ballbot, 9.81) };
}

describe.each([
  ['Meerkat', MEERKAT],
  ['another ballbot', OTHER],
])('the model of %s', (_, urdf) => {
  it('accelerates as the physics engine does', async () => {
    const { world, robot, ballbot, problem } = await problemOf(urdf);
    const random = seededRandom(1);
    const motors = new MotorCommand(5);
    for (let i = 0; i < 20; i++) {
      const x = Float64Array.from([...randomVector(random, 5, 0.9), ...randomVector(random, 5, 2)]);
      const u = randomVector(random, 3, 5);
      writeWheelTorques(ballbot, x, u, motors);
      robot.setState(x.subarray(0, 5), x.subarray(5));
      robot.setGeneralizedForce(motors.feedforward);
      world.integrate();
      const measured = robot.getGeneralizedVelocity().map((v, k) => (v - x[5 + k]) / 1e-6);
      expect(relativeError(problem.solver.terms(0, x, u).flow.subarray(5), measured)).toBeLessThan(
        1e-5,
      );
    }
  });

  it('has the derivatives that finite differences give', async () => {
    const { problem } = await problemOf(urdf);
    problem.setTarget(0, [1, -1, 0.5], [0.5, 0.2, 1]);
    const random = seededRandom(2);
    const valuesAt = (z: number[]) => {
      const { flow, cost } = problem.solver.terms(0.7, z.slice(0, 10), z.slice(10));
      return [...flow, cost];
    };
    for (let i = 0; i < 10; i++) {
      const z = [...randomVector(random, 5, 1), ...randomVector(random, 8, 3)];
      const { A, B, q, r } = problem.solver.terms(0.7, z.slice(0, 10), z.slice(10));
      const rows = [...A.map((row, k) => [...row, ...B[k]]), [...q, ...r]];
      z.forEach((value, k) => {
        const [above, below] = [1e-5, -1e-5].map((step) => valuesAt(z.with(k, value + step)));
        const slopes = above.map((entry, row) => (entry - below[row]) / 2e-5);
        expect(
          difference(
            rows.map((row) => row[k]),
            slopes,
          ),
          `by entry ${k}`,
        ).toBeLessThan(1e-6);
      });
    }
  });
});

it.skipIf(!hasCorpus)(corpusTitle("Meerkat's model is OCS2's"), async () => {
  const { problem } = await problemOf(MEERKAT);
  const { samples } = ballbotReference();
  expect(samples).toHaveLength(20);
  const errors = samples.map(({ state, input, stateDerivative }) =>
    difference(problem.solver.terms(0, state, input).flow, stateDerivative),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});

it('a steady pace takes the target round a circle', async () => {
  const { problem } = await problemOf(MEERKAT);
  problem.setTarget(1, [3, 0, 0], [1, 0, Math.PI / 2]);
  const afterHalf = [3, 4 / Math.PI, Math.PI, 0, 0, -1, 0, Math.PI / 2, 0, 0];
  expect(problem.solver.terms(3, afterHalf, [0, 0, 0]).cost).toBeLessThan(1e-12);
});

it('comes within 1% of the least cost in eight iterations from a cold start', async () => {
  const { problem } = await problemOf(MEERKAT);
  const { solver } = problem;
  const random = seededRandom(3);
  for (let i = 0; i < 50; i++) {
    const x = [0, 0, 0, 0, 0, ...randomVector(random, 2, 0.5), ...randomVector(random, 3, 0.785)];
    problem.setTarget(0, [random(), random(), 0.785 * random()]);
    solver.reset();
    solver.solve(0, x, 8);
    const { cost, violation } = solver.result;
    solver.solve(0, x, 20);
    expect(violation).toBeLessThan(1e-9);
    expect(solver.result.cost / cost).toBeGreaterThan(0.99);
  }
});
