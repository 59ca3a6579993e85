import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { driven, near, posingPolicy } from '../../testing/driving.ts';
import { SALUKI } from '../../testing/robot-nodes.ts';
import { writeManifest } from '../learning/policy/manifest.ts';
import { PRESETS } from '../learning/policy/presets.ts';
import { State } from './messages.ts';

async function saluki() {
  const rig = await driven(SALUKI);
  const { motors, drives } = rig.robot;
  const joints = motors.all.map(({ name }) => name);
  const stance = motors.all.map(({ axis }) => drives.stance[axis]);
  const angles = () => motors.all.map(({ axis }) => drives.positions()[axis]);
  await rig.run(0.5);
  return { ...rig, joints, stance, angles };
}

it("leads the joints to a policy's stance, and runs it only once it is chosen", async () => {
  const { robot, joints, stance, angles, run, choose, loadPolicy, watchJolts } = await saluki();
  const crouch = stance.map((angle) => 1.3 * angle);
  const jolts = watchJolts();
  expect(await loadPolicy(posingPolicy(joints, crouch))).toMatchObject({ success: true });
  await run(0.3);
  expect([robot.control.chosen, angles()]).toEqual(['hold', near(stance, 0.1)]);
  await choose('policy');
  await run(1.5);
  expect([robot.control.idle, angles()]).toEqual([false, near(crouch, 0.2)]);
  expect(jolts.effort).toBeLessThan(0.05);
  expect(jolts.speed).toBeLessThan(0.2);
});

it('refuses a policy that does not fit, and keeps the one that runs', async () => {
  const { robot, joints, stance, run, choose, loadPolicy } = await saluki();
  const good = posingPolicy(joints, stance);
  await loadPolicy(good);
  await choose('policy');
  const misfits = [
    [posingPolicy(joints, stance, { inputs: 7 }), /\b7\b.*\b3\b|\b3\b.*\b7\b/],
    [posingPolicy(joints.with(0, 'tail'), stance), /tail/],
    [{ ...good, model: Uint8Array.of(1, 2, 3) }, /posing\.onnx/],
    [{ ...good, manifest: 'sultanaPolicy: 99' }, /manifest:1/],
  ];
  for (const [request, reason] of misfits)
    expect(await loadPolicy(request)).toEqual({
      success: false,
      message: expect.stringMatching(reason),
    });
  await run(0.1);
  expect([robot.state, robot.control.chosen, robot.control.idle]).toEqual([
    State.IN_CONTROL,
    'policy',
    false,
  ]);
});

it('damps when the output overflows, and says so', async () => {
  const { robot, system, joints, stance, drive, choose, loadPolicy } = await saluki();
  await loadPolicy(posingPolicy(joints, stance, { gain: 3e39 }));
  await choose('policy');
  await drive([1, 0, 0], 0.6);
  expect([robot.state, robot.reason]).toEqual([
    State.MOTOR_DAMPING,
    expect.stringMatching(/not finite/),
  ]);
  expect(system.getGeneralizedForce().every(Number.isFinite)).toBe(true);
});

it.skipIf(!hasCorpus)(
  corpusTitle('walks the Go1 by its policy, and passes it to hold and to MPC in mid-stride'),
  async () => {
    const file = (name) => corpusPath(`policies/go1-joystick/${name}`);
    const { robot, run, drive, choose, loadPolicy, height, fastestJoint } = await driven(
      file('go1.urdf'),
    );
    const manifest = writeManifest(PRESETS['go1-joystick']);
    await loadPolicy({ manifest, model: readFileSync(file('go1_policy.onnx')) });
    for (const next of ['hold', 'mpc']) {
      await choose('policy');
      await drive([0.8, 0, 0], 2);
      expect(await drive([0.8, 0, 0], 1)).toEqual(near([0.8, 0, 0], 0.15));
      await choose(next);
      await drive([0, 0, 0], 0.1);
      await run(3);
      expect([robot.state, height() > 0.24, fastestJoint() < 0.3]).toEqual([
        State.IN_CONTROL,
        true,
        true,
      ]);
    }
  },
);

it.skipIf(!hasCorpus)(
  corpusTitle("trots by OCS2's policy when the stick is held from the start"),
  async () => {
    const file = (name) => corpusPath(`policies/ocs2/${name}`);
    const { robot, run, drive, choose, loadPolicy, fastestJoint } = await driven(
      file('anymal.urdf'),
    );
    const manifest = writeManifest(PRESETS['ocs2-anymal']);
    await loadPolicy({ manifest, model: readFileSync(file('legged_robot.onnx')) });
    await choose('policy');
    await drive([0.3, 0, 0], 2);
    expect(await drive([0.3, 0, 0], 0.7)).toEqual(near([0.3, 0, 0], 0.1));
    await choose('hold');
    await run(3.5);
    expect([robot.state, robot.control.idle, fastestJoint() < 0.3]).toEqual([
      State.IN_CONTROL,
      true,
      true,
    ]);
    expect(robot.system.getPose().orientation.slice(1, 3)).toEqual(near([0, 0], 0.05));
  },
);
