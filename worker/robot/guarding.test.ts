import { expect, test } from 'vitest';
import { driver, fakeServer, pass, settled, watcher } from '../../testing/guarded.ts';
import { robotNode } from '../../testing/robot-nodes.ts';
import { State } from './messages.ts';

async function rig(rules: 'guarded' | 'real') {
  let join!: Awaited<ReturnType<typeof fakeServer>>['join'];
  const networkOf = async () => {
    const made = await fakeServer();
    ({ join } = made);
    return made.server;
  };
  const { robot } = await robotNode(undefined, { rules, networkOf });
  /** A peer that sends `message` on `topic` at 20 Hz. */
  async function sender(topic: string, message: object, ...who: Parameters<typeof join>) {
    const peer = await join(...who);
    const type = topic.startsWith('joy') ? 'sensor_msgs/Joy' : 'sultana_msgs/VelocityCommand';
    const publisher = peer.node.createPublisher(topic, type);
    const task = peer.node.createPeriodicTask('send', 20, () => publisher.publish(message));
    const listen = (data = `${topic}<&>${peer.network.id}`) => peer.call('set_listen', { data });
    return { ...peer, task, listen, publish: () => publisher.publish(message) };
  }
  const speed = async (ms = 250) => (await pass(ms), robot.arbiter.command[0]);
  return { robot, join, sender, speed };
}

test('a local program drives as it always did, and its silence is a zero within 0.5 s', async () => {
  const { sender, speed } = await rig('guarded');
  const script = await sender('vel_cmd/autonomy', { x_vel: 1 });
  await script.call('stop');
  await script.listen();
  expect(await speed()).toBe(1);
  script.task.close();
  script.publish();
  expect([await speed(280), await speed(190)]).toEqual([1, 0]);
});

test('peers that claim the holder’s id neither move the robot nor shut the holder out', async () => {
  const { sender, speed } = await rig('guarded');
  const ann = await sender('joy/gui', { axes: [0.5] }, driver('Ann'));
  await ann.ask('take');
  await ann.listen();
  for (const access of [watcher('Guest'), driver('Bob'), undefined])
    await sender('joy/gui', { axes: [-1] }, access, ann.network.id);
  expect(await speed()).toBe(0.5);
});

test('a planner drives under the holder’s lease and deadman, once the holder listens to it', async () => {
  const { sender, speed, join } = await rig('real');
  const ann = await join(driver('Ann'));
  const planner = await sender('vel_cmd/autonomy', { x_vel: 0.5 }, driver('Planner'));
  const listen = () => ann.call('set_listen', { data: `vel_cmd/autonomy<&>${planner.network.id}` });
  await settled(ann.control.takeAndArm());
  await expect(planner.listen()).rejects.toThrow('"Ann" has control');
  await listen();
  expect(await speed()).toBe(0);
  const release = ann.control.holdDeadman();
  await sender('vel_cmd/autonomy', { x_vel: -1 }, driver('Bob'), planner.network.id);
  expect(await speed()).toBe(0.5);
  release();
  expect(await speed(5)).toBe(0);
  expect((await listen()).message).toContain('2 peers call themselves');
  ann.control.holdDeadman();
  expect(await speed()).toBe(0.5);
  await planner.call('stop');
  await ann.ask('clear');
  await ann.ask('arm');
  ann.control.holdDeadman();
  expect(await speed()).toBe(0);
});

test('HALT from another driver is a Stop, and only the holder’s turns the motors off', async () => {
  const { robot, sender } = await rig('real');
  const buttons = [0];
  const ann = await sender('joy/gui', { buttons }, driver('Ann'));
  await ann.ask('take');
  await sender('joy/rf', { buttons: [1] }, driver('Bob'));
  await pass(100);
  expect(ann.control.standing?.state).toMatchObject({ stopped: true, stopped_by: 'Bob' });
  expect(robot.state).toBe(State.IN_CONTROL);
  buttons[0] = 1;
  await pass(100);
  expect(robot.state).toBe(State.MOTOR_DISABLED);
});

test.each([true, false])(
  'move_joints ends when its caller falls silent (lease: %s)',
  async (takes) => {
    const { robot, join } = await rig('guarded');
    const peer = await join();
    if (takes) await peer.ask('take');
    const client = peer.node.createActionClient('move_joints', undefined, {
      connection: peer.connection,
    });
    const { name, upper } = robot.motors.all[0];
    const goal = await settled(
      client.sendGoal({ names: [name], positions: [upper], duration: 60 }),
    );
    goal.outcome.catch(() => {});
    await pass(1300);
    expect(robot.progress).toBeLessThan(1);
    peer.ways.up.stall();
    await pass(1300);
    expect(robot.progress).toBe(1);
  },
);

test.each([
  ['guarded', undefined, 'status', 'std_msgs/String', true],
  ['guarded', undefined, 'vel_cmd/autonomy', 'sultana_msgs/VelocityCommand', false],
  ['guarded', driver('Bob'), 'goal_pose', 'geometry_msgs/PoseStamped', false],
  ['real', undefined, 'goal_pose', 'geometry_msgs/PoseStamped', false],
  ['real', driver('Lidar'), 'scan', 'sensor_msgs/LaserScan', true],
  ['real', driver('Bob'), 'pad', 'sensor_msgs/Joy', false],
] as const)(
  'beside the holder of a %s robot, %j has its %s (%s) relayed: %s',
  async (rules, access, topic, type, isRelayed) => {
    const { join } = await rig(rules);
    const [ann, other] = [await join(driver('Ann')), await join(access)];
    await ann.ask('take');
    const publisher = other.node.createPublisher(topic, type);
    const heard = [];
    ann.node.createSubscriber(topic, type, (one) => heard.push(one), {
      connection: ann.connection,
    });
    await pass(20);
    publisher.publish({});
    await pass(10);
    expect(heard).toHaveLength(Number(isRelayed));
  },
);
