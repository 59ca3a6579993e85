import { describe, expect, it } from 'vitest';
import { randomVector, relativeError, seededRandom } from '../../../testing/numbers.ts';
import { BUILDS, quadruped } from '../../../testing/quadrupeds.ts';
import { setUp } from '../../../testing/robots.ts';
import { toVec3 } from '../../math/spatial.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import { InputIndex, StateIndex } from '../generated/layout.ts';
import { GaitSchedule, stands } from '../legged/gait.ts';
import { poseLeg } from '../legged/leg.ts';
import { deriveQuadruped } from '../legged/quadruped.ts';
import { LEGGED_SIZE } from '../legged/single-body.ts';
import { LeggedProblem } from './legged-problem.ts';
import { declareLeggedSettings } from './legged-settings.ts';

/** A robot that stands at the origin, and is to trot away on a curve. */
async function trotting(urdf: string, slope = 0) {
  const robot = deriveQuadruped((await setUp(urdf)).robot);
  const problem = new LeggedProblem(robot, 9.81);
  const state = new Float64Array(LEGGED_SIZE);
  state[StateIndex.Position + 2] = robot.height;
  state.set(robot.stance, StateIndex.Joints);
  const floor = robot.legs[0].foot.radius;
  const feet = robot.legs.map((leg, i) => poseLeg(leg, toVec3(robot.stance, 3 * i)).position);
  const schedule = new GaitSchedule();
  schedule.plan(0, 'trot', { swing: 0.2, lead: 0.05, horizon: problem.horizon });
  problem.tune(declareLeggedSettings(new ParameterContainer(), robot));
  problem.setTarget({ time: 0, state, command: [0.4, 0.1, 0.5] });
  problem.setGround(
    [slope, -slope, floor],
    feet.map(([x, y]) => [x, y, floor]),
  );
  problem.setPhases(schedule.phases);
  return { robot, solver: problem.solver, state };
}

describe.each(['long-shanked', 'sprawling'] as const)('the problem of a %s robot', (build) => {
  it('has the derivatives that finite differences give, in each mode', async () => {
    const { solver, state } = await trotting(quadruped(BUILDS[build]), 0.1);
    const random = seededRandom(1);
    for (const time of [0.02, 0.1, 0.2, 0.3, 0.4]) {
      const termsAt = (z: number[]) =>
        solver.terms(time, z.slice(0, LEGGED_SIZE), z.slice(LEGGED_SIZE));
      const valuesAt = (z: number[]) => {
        const { flow, constraints, cost } = termsAt(z);
        return [...flow, ...constraints, cost];
      };
      const x = state.map((value) => value + 0.3 * random());
      const z = [...x, ...randomVector(random, 12, 30), ...randomVector(random, 12, 2)];
      const { A, B, C, D, q, r } = termsAt(z);
      const byInput = [...B, ...D, r];
      const rows = [...A, ...C, q].map((row, k) => [...row, ...byInput[k]]);
      z.forEach((value, k) => {
        const [above, below] = [1e-5, -1e-5].map((step) => valuesAt(z.with(k, value + step)));
        const slopes = above.map((entry, row) => (entry - below[row]) / 2e-5);
        const errors = slopes.map((slope, row) => (rows[row][k] - slope) / (1 + Math.abs(slope)));
        expect(Math.max(...errors.map(Math.abs)), `entry ${k} at ${time} s`).toBeLessThan(1e-5);
      });
    }
  });

  it('plans forces that carry the weight, within the cones and only on standing feet', async () => {
    const { robot, solver, state } = await trotting(quadruped(BUILDS[build]));
    solver.solve(0, state, 20);
    expect(solver.result.violation).toBeLessThan(1e-3);
    const knots = solver.knots().slice(0, -1);
    let lift = 0;
    for (const { mode, input } of knots)
      for (let leg = 0; leg < 4; leg++) {
        const [x, y, z] = toVec3(input, InputIndex.Forces + 3 * leg);
        lift += z / knots.length;
        // A relaxed barrier gives a little.
        if (stands(mode, leg)) expect(Math.hypot(x, y)).toBeLessThan(0.53 * z);
        else expect(Math.hypot(x, y, z)).toBeLessThan(1e-6);
      }
    expect(relativeError([lift], [9.81 * robot.inertial.mass])).toBeLessThan(0.05);
  });
});
