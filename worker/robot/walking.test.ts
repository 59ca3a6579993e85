import { describe, expect, it, vi } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { driven, near } from '../../testing/driving.ts';
import { SALUKI } from '../../testing/robot-nodes.ts';
import { ControlFailure } from '../learning/controller.ts';
import { LeggedMpc } from '../learning/mpc/legged-mpc.ts';
import { State } from './messages.ts';

const MEERKAT = 'public/robots/meerkat/meerkat.urdf';

describe('a quadruped under MPC', () => {
  it('takes the joints and hands them back without a jolt', async () => {
    const { run, choose, watchJolts } = await driven(SALUKI);
    await run(0.5);
    const jolts = watchJolts();
    for (const name of ['mpc', 'hold']) {
      await choose(name);
      await run(0.8);
    }
    expect(jolts.effort).toBeLessThan(0.05);
    expect(jolts.speed).toBeLessThan(0.1);
  });

  it('walks, and on a stop comes to rest on its feet, whatever is still sent', async () => {
    const { robot, drive, call, height, fastestJoint } = await driven(SALUKI, 'mpc');
    await drive([0.5, 0, 0.3], 1.3);
    expect(await drive([0.5, 0, 0.3], 1)).toEqual(near([0.5, 0, 0.3], 0.15));
    await call('stop');
    await drive([0.5, 0, 0.3], 2);
    expect(await drive([0.5, 0, 0.3], 0.2)).toEqual(near([0, 0, 0], 0.03));
    expect([robot.state, height() > 0.3, fastestJoint() < 0.3]).toEqual([
      State.IN_CONTROL,
      true,
      true,
    ]);
  });

  it('lifts no foot until it has taken over the load', async () => {
    const { system, drive, choose } = await driven(SALUKI);
    await drive([0.6, 0, 0], 0.5);
    await choose('mpc');
    expect(await drive([0.6, 0, 0], 0.2)).toEqual(near([0, 0, 0], 0.02));
    expect(system.getContacts()).toHaveLength(4);
  });

  it('finishes its stride before it sits', async () => {
    const { robot, system, drive, call, height } = await driven(SALUKI, 'mpc');
    await drive([0.5, 0, 0], 1.2);
    expect(await call('sit_down')).toMatchObject({ success: true });
    expect([robot.state, height() < 0.2]).toEqual([State.MOTOR_ENABLED, true]);
    expect(system.getPose().orientation.slice(1, 3)).toEqual(near([0, 0], 0.03));
  });

  it('makes a plan only for a subscriber, and ends with an empty one', async () => {
    const plan = vi.spyOn(LeggedMpc.prototype, 'plan');
    const { system, run, latest, choose } = await driven(SALUKI, 'mpc');
    await run(0.4);
    expect(plan).not.toHaveBeenCalled();
    const heard = latest('plan');
    await run(0.1);
    const weight = heard.value.forces.reduce((sum, { z }) => sum + z, 0);
    expect(weight / (9.81 * system.getTotalMass())).toBeCloseTo(1, 0);
    expect(heard.value.path.length).toBeGreaterThan(5);
    await choose('hold');
    await run(0.2);
    expect(heard.value).toMatchObject({ path: [], footholds: [], forces: [] });
  });

  it.each([
    [
      'a failed solve',
      () => {
        throw new ControlFailure('No step is left.');
      },
      /"mpc" failed. No step is left/,
    ],
    [
      'a torque that is not finite',
      (_command, _seconds, motors) => void motors.feedforward.fill(NaN),
      /"mpc" failed. It gave ".*" a command that is not finite/,
    ],
  ])('damps at %s, says why, and stands again under hold', async (_, update, reason) => {
    const { robot, run, call, latest, height } = await driven(SALUKI, 'mpc');
    const state = latest('robot_state');
    await run(0.1);
    vi.spyOn(LeggedMpc.prototype, 'update').mockImplementationOnce(update);
    await run(0.5);
    expect(state.value).toMatchObject({
      state: State.MOTOR_DAMPING,
      reason: expect.stringMatching(reason),
    });
    await call('init_motor');
    await call('stand_up');
    expect([robot.state, robot.control.chosen, height() > 0.33]).toEqual([
      State.IN_CONTROL,
      'hold',
      true,
    ]);
  });

  it
    .skipIf(!hasCorpus)
    .each(['a1/urdf/a1.urdf', 'anymal/urdf/anymal.urdf', 'anymal_c/urdf/anymal.urdf'])(
    corpusTitle('%s stands ready, and walks'),
    async (path) => {
      const { robot, run, choose, drive, watchJolts } = await driven(corpusPath(`robots/${path}`));
      await run(0.5);
      const jolts = watchJolts();
      await choose('mpc');
      expect(robot.control.plan()).toBeDefined();
      await run(0.4);
      expect(jolts.effort).toBeLessThan(0.05);
      await drive([0.4, 0, 0], 1);
      expect(await drive([0.4, 0, 0], 1)).toEqual(near([0.4, 0, 0], 0.15));
    },
  );
});

it('says why a controller does not suit a robot', async () => {
  const { robot, choose } = await driven('public/robots/heron/heron.urdf');
  expect(robot.control.names).toEqual(['hold', 'jog']);
  const reasons = {
    mpc: /The MPC cannot drive this robot\. \w+/,
    policy: /load_policy/,
    differential_drive: /wheel/,
    fly: /has hold, jog/,
  };
  for (const [name, reason] of Object.entries(reasons))
    expect(await choose(name)).toEqual({ success: false, message: expect.stringMatching(reason) });
});

it('keeps a ballbot balanced from the start, through a push, a drive and a stop', async () => {
  const { robot, system, run, call, choose, drive } = await driven(MEERKAT);
  expect([robot.control.names, robot.control.chosen]).toEqual([['mpc', 'mpc_net'], 'mpc']);
  for (const refusal of [await choose('hold'), await call('sit_down')])
    expect(refusal.message).toMatch(/balances/);
  system.setGeneralizedVelocity([0, 0, 0, 0.3, 0]);
  await drive([0.4, 0, 0], 3);
  expect(system.getGeneralizedVelocity()[0]).toBeCloseTo(0.4, 1);
  await call('stop');
  await run(3);
  expect(robot.state).toBe(State.IN_CONTROL);
  expect([...system.getGeneralizedVelocity()]).toEqual(near([0, 0, 0, 0, 0], 0.05));
});
