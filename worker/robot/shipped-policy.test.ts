import { beforeAll, expect, it } from 'vitest';
import { MEERKAT, meerkatWith } from '../../testing/ballbots.ts';
import { driven, near } from '../../testing/driving.ts';
import { SALUKI } from '../../testing/robot-nodes.ts';
import { shippedPolicy } from '../../testing/training.ts';
import { writeManifest } from '../learning/policy/manifest.ts';
import { ZERO } from '../math/spatial.ts';
import { State } from './messages.ts';

let request;
beforeAll(async () => {
  const { manifest, model } = await shippedPolicy('meerkat');
  request = { manifest: writeManifest(manifest), model };
});

/** Its first step loads it in real time, in which the fake clock must stand still. */
async function start({ robot }, name) {
  robot.control.choose(name);
  await robot.control.step(0.0025, ZERO, true);
}

it('a moving ballbot passes between its MPC and its policies, and stays up', async () => {
  const rig = await driven(MEERKAT);
  const { robot, system, run, drive, loadPolicy, watchJolts, stepped } = rig;
  expect(await loadPolicy(request)).toMatchObject({ success: true });
  const command = [0.4, 0, 0];
  await drive(command, 2.5);
  const jolts = watchJolts();
  let tilt = 0;
  stepped.add(
    () => (tilt = Math.max(tilt, Math.hypot(...system.getGeneralizedCoordinate().slice(3)))),
  );
  for (const name of ['mpc_net', 'mpc', 'policy']) {
    await start(rig, name);
    await drive(command, 2);
    expect([robot.state, robot.control.chosen]).toEqual([State.IN_CONTROL, name]);
    // Each one's target sets off from rest, so the robot slows for a while.
    expect(system.getGeneralizedVelocity()[0], name).toBeGreaterThan(0.2);
  }
  expect(tilt).toBeLessThan(0.1);
  expect(jolts.effort).toBeLessThan(0.05);
  await drive([0, 0, 0], 0.1);
  await run(3);
  expect([...system.getGeneralizedVelocity()]).toEqual(near([0, 0, 0, 0, 0], 0.05));
});

it('Saluki walks by its policy, and passes it to the MPC in mid-stride', async () => {
  const rig = await driven(SALUKI);
  const { robot, run, drive, choose, height, fastestJoint } = rig;
  await start(rig, 'mpc_net');
  await drive([0.4, 0, 0], 1.5);
  expect(await drive([0.4, 0, 0], 0.5)).toEqual(near([0.4, 0, 0], 0.1));
  await choose('mpc');
  await drive([0, 0, 0], 0.1);
  await run(2);
  expect([robot.state, height() > 0.35, fastestJoint() < 0.3]).toEqual([
    State.IN_CONTROL,
    true,
    true,
  ]);
});

it('a robot of another name or mass has none', async () => {
  for (const change of [
    ['name="Meerkat"', 'name="Stoat"'],
    ['18.66', '30'],
  ]) {
    const { robot } = await driven(meerkatWith(change));
    expect(robot.control.names).toEqual(['mpc']);
    expect(robot.control.choose('mpc_net').message).toMatch(/Train one for this robot/);
  }
});
