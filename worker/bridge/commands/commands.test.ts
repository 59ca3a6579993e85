import { describe, expect, it } from 'vitest';
import { driver, pass, settled, watcher } from '../../../testing/guarded.ts';
import type { RosRobot } from '../../../testing/ros-robot.ts';
import { addRover } from '../../../testing/ros-rover.ts';
import { JOY, TWIST, TWIST_STAMPED } from '../profile/profile.ts';
import { driving, rig } from '../../../testing/bridges.ts';
import { isVelocity } from './velocities.ts';

const moves = ({ velocity }) => velocity.some((value) => value !== 0);

/** From the last command that moves to the zero after it, in ms. NaN if there is no such zero. */
function zeroDelay({ commands }: RosRobot): number {
  const last = commands.findLastIndex(moves);
  return (commands[last + 1]?.atMs ?? NaN) - commands[last].atMs;
}

type Driving = Awaited<ReturnType<typeof driving>>;

describe('the robot hears a zero within 0.5 s of the last command', () => {
  const endings: Record<string, (made: Driving) => unknown> = {
    'the commands stop, with the deadman still held': ({ stopPushing }) => stopPushing(),
    'the deadman is released': ({ letGo }) => letGo(),
    'the tab closes': ({ operator }) => operator.network.close(),
    'the link is cut': ({ operator }) => operator.cut(),
    'the link falls silent': ({ operator }) => operator.ways.up.stall(),
    'the driver disarms': ({ operator }) => operator.ask('disarm'),
    'the joystick is released': ({ operator }) =>
      operator.call('set_listen', { data: 'joy/gui<&><CLOSE>' }),
    'a watcher presses Stop': async ({ join }) => (await join(watcher('wall'))).call('stop'),
    'the bridge closes': ({ bridge }) => settled(bridge.close()),
    'its network closes': ({ server }) => server.close(),
    'the bridge turns to watching': ({ bridge }) => (bridge.readOnly = true),
  };

  it.each(Object.keys(endings))('when %s', async (name) => {
    const made = await driving();
    const { robot } = made;
    expect(robot.commands.at(-1).velocity).toEqual([0.5, 0, 0]);
    await endings[name](made);
    const endedMs = performance.now();
    await pass(4000);
    expect(zeroDelay(robot)).toBeLessThanOrEqual(500);
    expect(robot.commands.findLast(moves).atMs).toBeLessThanOrEqual(endedMs + 5);
    expect(robot.commands.at(-1).atMs).toBeLessThan(endedMs + 600);
    expect(made.errors).toEqual([]);
  });

  it('or within the timeout that it is given', async () => {
    const { robot, stopPushing } = await driving({ commandTimeoutMs: 200 });
    stopPushing();
    await pass(1000);
    expect(zeroDelay(robot)).toBeGreaterThan(100);
    expect(zeroDelay(robot)).toBeLessThanOrEqual(200);
  });

  it('on every velocity topic that was written, in the shape that it had', async () => {
    const { robot, join } = await rig({ allow: { topic: ['/arm/*', '/joy'] } });
    const operator = await join();
    await operator.arm();
    const stops = [
      operator.repeat('arm/twist', TWIST_STAMPED, {
        header: { frame_id: 'tool', stamp: { sec: 100 } },
        twist: { angular: { x: 0.2 } },
      }),
      operator.repeat('joy', JOY, { axes: [0, 1], buttons: [0, 0, 1] }),
      operator.repeat('arm/velocity/commands', 'std_msgs/msg/Float64MultiArray', { data: [1, 2] }),
      operator.repeat('arm/position/commands', 'std_msgs/msg/Float64MultiArray', { data: [1, 2] }),
    ];
    await pass(1200);
    stops.forEach((stop) => stop());
    await pass(500);
    const last = (name) => robot.received.findLast((one) => one.name === name).message;
    expect(last('/arm/twist')).toMatchObject({
      header: { frame_id: 'tool', stamp: { sec: 100 } },
      twist: { angular: { x: 0 } },
    });
    expect(last('/joy')).toMatchObject({ axes: new Float32Array(2), buttons: new Int32Array(3) });
    expect(last('/arm/velocity/commands').data).toEqual(new Float64Array(2));
    expect(last('/arm/position/commands').data).toEqual(Float64Array.of(1, 2));
  });
});

describe('no old command is sent', () => {
  it('after a stalled link gives up what it held', async () => {
    const { robot, operator, stopPushing } = await driving();
    operator.ways.up.stall();
    await pass(500);
    stopPushing();
    await pass(500);
    const before = robot.commands.length;
    operator.ways.up.stall(false);
    await pass(1000);
    expect(robot.commands.slice(before).filter(moves)).toEqual([]);
  });

  it('after the upstream restarts: a zero comes first, and driving needs arming again', async () => {
    const { robot, operator, bridge } = await driving();
    const state = operator.watch('robot_state');
    operator.watch('joint_states');
    await pass(100);
    robot.crash();
    const [sent, heard] = [robot.sent.length, robot.commands.length];
    await pass(1000);
    expect(state.at(-1)).toMatchObject({ state: -1, reason: expect.stringContaining('Nothing') });
    // Arming a robot that is not there does not count either.
    await operator.arm();
    robot.isUp = true;
    await pass(4000);
    expect(robot.sent.slice(sent, sent + 2)).toEqual([
      `advertise /cmd_vel ${TWIST}`,
      'publish /cmd_vel',
    ]);
    expect(robot.commands.slice(heard).filter(moves)).toEqual([]);
    expect(bridge.guard.state.armed).toBe(false);
    expect(state.at(-1).state).toBe(7);

    await operator.arm();
    await operator.listen();
    await pass(200);
    expect(robot.commands.at(-1).velocity).toEqual([0.5, 0, 0]);
  });

  it('behind a backed-up socket', async () => {
    const { robot, operator, bridge } = await driving({ allow: { service: ['*'] } });
    robot.backlog = 10_000;
    const heard = robot.commands.length;
    await pass(2000);
    expect(robot.commands.slice(heard).map(moves)).toEqual([false, false, false]);
    await expect(operator.call('reset_odometry')).rejects.toThrow('not taking what is sent');
    expect(bridge.status.problems).toMatchObject([{ subject: '/cmd_vel' }]);
  });

  it('from a latched topic', async () => {
    const { robot, join, bridge } = await rig();
    const operator = await join();
    await operator.arm();
    operator.node
      .createPublisher('cmd_vel', TWIST, { latched: true })
      .publish({ linear: { x: 1 } });
    await pass(100);
    expect(robot.commands).toEqual([]);
    expect(bridge.status.problems[0].cause).toContain('latched');
  });
});

describe('driving', () => {
  it('leaves cmd_vel to the robot while the sticks are at rest', async () => {
    const { robot, join } = await rig();
    const operator = await join();
    const letGo = await operator.arm();
    await operator.listen();
    operator.push(0, 0, 0);
    await pass(2000);
    letGo();
    await operator.ask('release');
    expect(robot.sent).toEqual([]);
  });

  it('sends a short run of zeros for a Stop, whoever was driving', async () => {
    const { robot, join } = await rig();
    expect(await (await join(watcher('wall'))).call('stop')).toMatchObject({ success: true });
    await pass(5000);
    expect(robot.commands.some(moves)).toBe(false);
    expect(robot.commands.at(-1).atMs - robot.commands[0].atMs).toBeLessThanOrEqual(1000);
  });

  it('says that a Stop did not arrive, and delivers it on reconnecting', async () => {
    const { robot, join } = await rig();
    const operator = await join();
    robot.crash();
    expect(await operator.call('stop')).toMatchObject({ success: false });
    robot.isUp = true;
    await pass(200);
    expect(robot.commands[0].velocity).toEqual([0, 0, 0]);
  });

  it('holds a joystick and a plain cmd_vel to the profile’s speeds, and stamps what is stamped', async () => {
    const { robot, operator, stopPushing } = await driving({}, (made) => addRover(made, true));
    const command = operator.watch('command');
    stopPushing();
    const stop = operator.push(-9, 0.5, 0.25);
    await pass(200);
    expect(robot.commands.at(-1).velocity).toEqual([-0.5, 0.15, 0.25]);
    expect(command.at(-1)).toEqual({ x_vel: -0.5, y_vel: 0.15, yaw_rate: 0.25 });
    expect(robot.received.at(-1).message.header.stamp.sec).toBeGreaterThan(1e9);
    stop();
    operator.repeat('cmd_vel', TWIST_STAMPED, { twist: { linear: { x: 7 }, angular: { z: -7 } } });
    await pass(200);
    expect(robot.commands.at(-1).velocity).toEqual([0.5, 0, -1]);
  });

  it('takes a command that is not finite for a zero', async () => {
    const { robot, operator, stopPushing } = await driving();
    stopPushing();
    operator.push(1, NaN, 0);
    await pass(60);
    expect(robot.commands.at(-1).velocity).toEqual([0, 0, 0]);
  });

  it('is for the one device that has control', async () => {
    const { robot, join } = await rig();
    const [first, second, wall] = [
      await join(driver('first')),
      await join(driver('second')),
      await join(watcher('wall')),
    ];
    await first.arm();
    await first.call('set_listen', { data: `joy/gui<&>${second.network.id}` });
    for (const other of [second, wall]) {
      other.push(1, 0, 0);
      other.repeat('cmd_vel', TWIST, { linear: { x: 1 } });
    }
    await pass(500);
    expect(robot.sent).toEqual([]);
  });
});

describe('what is written upstream', () => {
  it('is only what the allow-list names, and a refusal names the flag', async () => {
    const { robot, join, bridge } = await rig({ allow: { service: ['set_*'], topic: ['/say'] } });
    const operator = await join();
    await operator.arm();
    expect(await operator.call('set_lights', { data: true })).toMatchObject({ success: true });
    await expect(operator.call('reset_odometry')).rejects.toThrow(
      '--allow-service "/reset_odometry"',
    );
    operator.repeat('say', 'std_msgs/msg/String', { data: 'hello' });
    operator.repeat('shout', 'std_msgs/msg/String', { data: 'hello' });
    await pass(200);
    expect(new Set(robot.received.map(({ name }) => name))).toEqual(new Set(['/say']));
    expect(robot.calls.map(({ name }) => name)).toEqual(['/set_lights']);
    expect(bridge.status.problems).toMatchObject([
      { subject: '/shout', remedy: expect.stringContaining('--allow-topic "/shout"') },
    ]);
  });

  it('has the robot’s own type', async () => {
    const { robot, join, bridge } = await rig();
    const operator = await join();
    await operator.arm();
    operator.repeat('cmd_vel', TWIST_STAMPED, { twist: { linear: { x: 1 } } });
    await pass(200);
    expect(robot.sent).toEqual([]);
    expect(bridge.status.problems[0].cause).toContain(`${TWIST} here and ${TWIST_STAMPED}`);
  });

  it('is nothing while it only watches', async () => {
    const { robot, join, bridge } = await rig({ readOnly: true, allow: { service: ['*'] } });
    const operator = await join();
    await operator.arm();
    expect((await operator.listen()).message).toContain('only watches');
    await expect(operator.call('set_lights')).rejects.toThrow('only watches');
    operator.repeat('cmd_vel', TWIST, { linear: { x: 0.25 } });
    await pass(200);
    expect(await operator.call('stop')).toMatchObject({ success: false });
    robot.crash();
    robot.isUp = true;
    await pass(500);
    expect(robot.sent).toEqual([]);

    bridge.readOnly = false;
    await operator.ask('clear');
    await operator.arm();
    await pass(200);
    expect(robot.commands.at(-1).velocity).toEqual([0.25, 0, 0]);
  });
});

it.each([
  ['/drive', 'ackermann_msgs/msg/AckermannDriveStamped', true],
  ['/servo', 'control_msgs/msg/JointJog', true],
  ['/vel_cmd/gui', 'raisin_interfaces/msg/VelocityCommand', true],
  ['/wheel_speed', 'std_msgs/msg/Float32', true],
  ['/level', 'std_msgs/msg/Float32', false],
  ['/goal_pose', 'geometry_msgs/msg/PoseStamped', false],
])('%s of %s needs a zero: %s', (topic, type, expected) => {
  expect(isVelocity(topic, type)).toBe(expected);
});

it.each([
  [250, 500, true],
  [600, 500, false],
  [600, 1000, true],
])(
  'a round trip of %i ms with a timeout of %i ms drives (%s), or says what helps',
  async (tripMs, commandTimeoutMs, drives) => {
    const { robot, join, bridge } = await rig({ commandTimeoutMs });
    const operator = await join();
    for (const way of Object.values(operator.ways)) way.delayMs = tripMs / 2;
    // The peer's clock is known from the last 8 s of pings.
    await pass(9000);
    await operator.arm();
    await operator.listen();
    operator.push(1, 0, 0);
    await pass(2000);
    expect(robot.commands.slice(-10).map(moves)).toEqual(Array(drives ? 10 : 0).fill(true));
    expect(bridge.guard.state.warning).toMatch(drives ? /^$/ : /0\.60 s old.*--command-timeout/);
  },
);

it('a command does not queue behind a slow listing of parameters', async () => {
  const { robot, join, bridge } = await rig();
  const operator = await join();
  await operator.arm();
  await operator.listen();
  robot.isHeldUp = true;
  operator.push(1, 0, 0);
  await pass(200);
  expect(robot.commands).toEqual([]);
  expect(bridge.status.problems[0].cause).toContain('listing parameters');
});
