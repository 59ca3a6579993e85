// OCS2's policy on Meerkat in our engine, against what it does on OCS2's own model.
import { describe, expect, it } from 'vitest';
import { DiskFiles } from '../../../cli/host/disk-files.ts';
import { ballbotReference, MEERKAT } from '../../../testing/ballbots.ts';
import { corpusPath, corpusTitle, hasCorpus } from '../../../testing/corpus.ts';
import { difference, largest } from '../../../testing/numbers.ts';
import { setUp } from '../../../testing/robots.ts';
import { sceneOf } from '../../../testing/rollouts.ts';
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import { MotorCommand, type ControlContext } from '../controller.ts';
import { loadPolicy } from '../policy/policy-bundle.ts';
import { createPolicyController } from '../policy/policy-controller.ts';
import { runRollout } from '../rollout/run-rollout.ts';
import { ballbotError, BallbotTarget } from './target.ts';

async function createController(context: ControlContext) {
  const path = corpusPath('policies/ocs2/ballbot.onnx');
  const bundle = await loadPolicy(new DiskFiles(), path, { preset: 'ocs2-ballbot' });
  return createPolicyController(bundle, context);
}

describe.skipIf(!hasCorpus)(corpusTitle("OCS2's ballbot policy"), () => {
  it.each([0, 1, 2])('settles as it does in OCS2, from start %i', async (row) => {
    const { initialState, target, ...expected } = ballbotReference().closedLoop[row];
    const { world, robot } = await setUp(MEERKAT, { dt: 0.0025, ground: true });
    const policy = await createController({
      world,
      system: robot,
      parameters: new ParameterContainer(),
    });
    const motors = new MotorCommand(5);
    // It makes for the place where it was started.
    robot.setGeneralizedCoordinate([...target, 0, 0]);
    policy.start();
    robot.setState(initialState.slice(0, 5), initialState.slice(5));

    const states: number[][] = [];
    let peakTorque = 0;
    while (states.length < 2400) {
      await policy.update(ZERO, 0.0025, motors);
      robot.setGeneralizedForce(motors.feedforward);
      world.integrate();
      states.push(robot.getState().flatMap((half) => [...half]));
      peakTorque = Math.max(peakTorque, largest(policy.action!));
    }
    policy.close!();
    const lastAway = states.findLastIndex(
      ([x, y, yaw]) =>
        Math.max(Math.hypot(x - target[0], y - target[1]), Math.abs(yaw - target[2])) > 0.05,
    );
    const peakTilt = largest(states.map((state) => Math.hypot(state[3], state[4])));
    expect(Math.abs((lastAway + 1) / 400 - expected.settleTime)).toBeLessThan(0.01);
    expect(Math.abs(peakTilt - expected.peakTilt)).toBeLessThan(0.01);
    expect(Math.abs(peakTorque - expected.peakTorque)).toBeLessThan(0.2);
    for (const { t, state } of expected.trace)
      expect(difference(states[400 * t - 1], state), `at ${t} s`).toBeLessThan(0.001);
  });

  it.each<[Vec3]>([[[1, 0, 0]], [[0.6, -0.25, 0.6]]])('follows %j', async (command) => {
    const script = [{ seconds: 10, command }];
    const { summary } = await runRollout({ scene: sceneOf(MEERKAT), createController, script });
    expect(summary.fell).toBe(false);
    expect(difference(summary.meanVelocity, command)).toBeLessThan(0.1);
  });
});

it("a policy sees positions and velocities on the axes of the robot's heading", () => {
  const x = [1, 2, Math.PI / 2, 0.1, 0.2, 0, 0.5, 0.3, 0.4, 0.6];
  const error = ballbotError(x, [1, 3, 0], [0.2, 0, 0.1]);
  expect(difference(error, [-1, 0, Math.PI / 2, 0.1, 0.2, 0.5, 0.2, 0.2, 0.4, 0.6])).toBeLessThan(
    1e-12,
  );
});

it('the target waits for a robot that is held back', () => {
  const x = new Float64Array(10);
  const target = new BallbotTarget(x);
  for (let i = 0; i < 1000; i++) target.advance([1, 0, 0], 0.01, x);
  expect(target.poseWithin([9, 9, 9], x)).toEqual([0.5, 0, 0]);
});
