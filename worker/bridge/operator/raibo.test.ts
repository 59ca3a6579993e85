import { describe, expect, it, onTestFinished } from 'vitest';
import { pass, settled, watcher } from '../../../testing/guarded.ts';
import { Raibo, RAIBO_JOINTS, RAIBO_YAW, type RaiboOptions } from '../../../testing/raibo.ts';
import type { BridgeOptions } from '../bridge.ts';
import { guessProfile } from '../profile/guess.ts';
import { rig } from '../../../testing/bridges.ts';

const WAYPOINTS = { waypoints: [{ frame: 'odom', x: 5 }], repetition: 1 };

async function raiboRig(options: RaiboOptions = {}, settings: Partial<BridgeOptions> = {}) {
  let raibo: Raibo;
  const made = await rig(settings, (robot) => (raibo = new Raibo(robot, options)));
  onTestFinished(() => raibo.close());
  return { ...made, raibo, operator: await made.join() };
}

async function standing(...setup: Parameters<typeof raiboRig>) {
  const made = await raiboRig(...setup);
  const letGo = await made.operator.arm();
  for (const step of ['turn_on', 'init_motor', 'joint_test', 'stand_up']) {
    expect(await made.operator.call(step)).toMatchObject({ success: true });
    await pass(150);
  }
  return { ...made, letGo };
}

async function patrolling(...setup: Parameters<typeof raiboRig>) {
  const made = await standing(...setup);
  await made.operator.call('planning/set_waypoints', WAYPOINTS);
  await made.operator.call('set_listen', { data: 'vel_cmd/autonomy' });
  await pass(200);
  expect(made.raibo.command).toEqual([0.5, 0, 0]);
  return made;
}

describe('the Raibo profile', () => {
  it.each<RaiboOptions>([{}, { namespace: '/dog', later: true }])(
    'is guessed, stands the robot up and drives it: %j',
    async (options) => {
      const { raibo, operator, bridge, errors } = await standing(options);
      const [state, joints, odom, command] = ['robot_state', 'joint_states', 'odom', 'command'].map(
        (topic) => operator.watch(topic),
      );
      expect(await operator.listen()).toMatchObject({ success: true });
      const stop = operator.push(0.5, 0, -0.25);
      await pass(500);
      expect(raibo.command).toEqual([0.5, 0, -0.25]);
      expect(command.at(-1)).toMatchObject({ x_vel: 0.5, yaw_rate: -0.25 });
      expect(state.at(-1)).toMatchObject({ state: 7, voltage: 78, min_voltage: 60 });
      expect(state.at(-1).command_sources).toMatchObject([
        { topic: 'joy/gui', network_id: operator.network.id, listened: true, selected: true },
        { topic: 'joy/rf', listened: false },
        { topic: 'vel_cmd/autonomy', listened: false },
      ]);
      expect(joints.at(-1).name).toEqual(RAIBO_JOINTS);
      expect(odom.at(-1).twist.twist.linear.x).toBeCloseTo(0.5);
      expect(odom.at(-1).twist.twist.linear.y).toBeCloseTo(0);

      // The robot's own fade would take a second.
      stop();
      await pass(500);
      expect(raibo.command).toEqual([0, 0, 0]);
      expect(bridge.status).toMatchObject({ profile: 'raibo', problems: [] });
      expect(errors).toEqual([]);
    },
  );

  it.each(['wxyz', 'xyzw'] as const)('reads a quaternion in the order %s', async (order) => {
    const { profile } = guessProfile(undefined, { interface: 'raibo' });
    profile.raibo.quaternion_order = order;
    const { operator } = await raiboRig({ quaternionOrder: order }, { profile });
    const odom = operator.watch('odom');
    await pass(100);
    const [w, z] = [Math.cos(RAIBO_YAW / 2), Math.sin(RAIBO_YAW / 2)];
    expect(odom.at(-1).pose.pose.orientation).toEqual({ w, x: 0, y: 0, z });
  });

  it('offers only the buttons that the robot has, and its own joint_states under ros/', async () => {
    const { operator } = await raiboRig();
    const types = new Map(operator.connection.getEndpoints().map(({ name, type }) => [name, type]));
    expect(types.has('damp')).toBe(false);
    expect(types.get('load_controller')).toBe('sultana_msgs/srv/String');
    expect(types.get('ros/joint_states')).toBe('raisin_interfaces/msg/JointStates');
  });

  it('believes a robot that says it is simulated, and not a default response', async () => {
    const { raibo, operator } = await raiboRig({ isReal: false });
    expect(await operator.call('describe_robot')).toMatchObject({
      is_real_robot: false,
      robot_model: 'raibo2',
    });
    raibo.isDown = true;
    expect(await operator.call('describe_robot')).toMatchObject({ is_real_robot: true });
    await operator.arm();
    expect((await operator.call('turn_on')).message).toContain('raisin_bridge');
    expect(await operator.call('stop')).toMatchObject({ success: false });
  });

  it('says why there is no state', async () => {
    const { robot, operator } = await raiboRig();
    const state = operator.watch('robot_state');
    await pass(100);
    robot.removeTopic('/robot_state');
    await pass(2200);
    expect(state.at(-1)).toMatchObject({
      state: -1,
      reason: expect.stringContaining('raisin_bridge'),
    });
  });

  it('gives the joystick back when the driver goes, and lets go when the robot takes it', async () => {
    const { raibo, operator, robot } = await standing();
    await operator.listen();
    operator.push(1, 0, 0);
    await pass(200);
    raibo.listened.delete('joy/gui');
    await pass(100);
    expect(robot.received.at(-1).message.axes[0]).toBe(0);

    await operator.listen();
    expect(raibo.listened.has('joy/gui')).toBe(true);
    operator.cut();
    await pass(50);
    expect(raibo.listened.has('joy/gui')).toBe(false);
  });

  it('gives no control for a request that a Stop has overtaken', async () => {
    const { raibo, operator, bridge } = await standing();
    const asking = operator.listen().catch(() => ({ success: false }));
    await pass(2);
    bridge.guard.stop();
    expect(await asking).toMatchObject({ success: false });
    await pass(1500);
    expect(raibo.listened.size).toBe(0);
  });
});

describe('a Raibo’s autonomy', () => {
  it.each([false, true])(
    'is ended by Stop, whoever began it (later release: %s)',
    async (later) => {
      const { raibo, join } = await standing({ later });
      raibo.waypoints = WAYPOINTS.waypoints;
      raibo.listened.set('vel_cmd/autonomy', '').set('joy/rf', 'railab_raibo-1');
      const wall = await join(watcher('wall'));
      expect((await wall.call('planning/get_waypoints')).waypoints).toHaveLength(1);
      expect(await wall.call('stop')).toMatchObject({ success: true });
      expect([...raibo.listened.keys()]).toEqual(['joy/rf']);
      expect(raibo.waypoints).toHaveLength(later ? 1 : 0);
    },
  );

  it('goes on when a driver who did not begin it leaves', async () => {
    const { raibo, operator } = await standing();
    raibo.listened.set('vel_cmd/autonomy', '');
    operator.cut();
    await pass(100);
    expect(raibo.listened.has('vel_cmd/autonomy')).toBe(true);
  });

  it('ends with the link of the driver who began it', async () => {
    const { raibo, operator } = await patrolling();
    operator.ways.up.stall();
    await pass(500);
    expect(raibo.command).toEqual([0, 0, 0]);
  });

  it('ends with the bridge', async () => {
    const { raibo, bridge } = await patrolling();
    await settled(bridge.close());
    expect(raibo.command).toEqual([0, 0, 0]);
  });

  it('is ended on reconnecting by a Stop that went unanswered', async () => {
    const { raibo, robot, operator } = await standing();
    raibo.listened.set('vel_cmd/autonomy', '');
    const service = robot.services.get('/set_listen');
    const { handle } = service;
    service.handle = () => Promise.reject(new Error('The connection was lost.'));
    expect(await operator.call('stop')).toMatchObject({ success: false });
    robot.crash();
    service.handle = handle;
    robot.isUp = true;
    await pass(200);
    expect(raibo.listened.size).toBe(0);
  });

  it('that a lost upstream left running is not set free by clearing a Stop', async () => {
    const { raibo, robot, operator } = await patrolling();
    robot.crash();
    for (const operation of ['stop', 'clear'] as const) await operator.ask(operation);
    robot.isUp = true;
    await pass(500);
    expect(raibo.command).toEqual([0, 0, 0]);
  });

  it('ends as soon as a lost upstream is back', async () => {
    const { raibo, robot } = await patrolling();
    robot.crash();
    await pass(500);
    robot.isUp = true;
    await pass(1000);
    expect(raibo.command).toEqual([0, 0, 0]);
  });
});
