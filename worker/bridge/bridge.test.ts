// Through real sockets, against servers that are not built on our codec.
import { describe, expect, it, onTestFinished } from 'vitest';
import { dialMessages } from '../../cli/host/dial-messages.ts';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { eventually, join, network } from '../../testing/networks.ts';
import { Raibo } from '../../testing/raibo.ts';
import type { RosRobot } from '../../testing/ros-robot.ts';
import { ROVER_MESH_URI, ROVER_URDF } from '../../testing/ros-rover.ts';
import { RosbridgeRobot } from '../../testing/rosbridge-robot.ts';
import type { Message } from '../messages/definition.ts';
import { fromDescription } from '../robot/description.ts';
import { connectRos } from '../ros/connect.ts';
import { ControlClient } from '../safety/control-client.ts';
import { Bridge, type BridgeOptions } from './bridge.ts';

const ALLOW = { service: ['/set_lights'], parameter: ['/rover/*'], action: ['/dock'] };

async function bridged(robot: RosRobot, options: Partial<BridgeOptions> = {}) {
  onTestFinished(() => robot.close());
  const served = network('bridge');
  served.node.close();
  const bridge = new Bridge(served, {
    connect: (signal) => connectRos(new URL(robot.url), dialMessages, signal, { pollMs: 100 }),
    allow: ALLOW,
    // A busy machine must not make a command expire.
    commandTimeoutMs: 20_000,
    ...options,
  });
  await eventually(() => expect(bridge.status.connected).toBe(true));
  const studio = network('studio');
  const { node } = studio;
  const connection = await join(studio, served);
  const control = new ControlClient(node, connection);
  await eventually(() => expect(control.standing).toBeDefined());
  const first = (topic: string) =>
    new Promise<Message>((resolve) => {
      const subscriber = node.createSubscriber(
        topic,
        undefined,
        (message) => resolve(message) ?? subscriber.close(),
        { connection },
      );
    });
  async function call(service: string, request = {}) {
    const client = node.createClient(service, undefined, { connection });
    await client.waitForService(30_000);
    return client.call(request, { timeoutMs: 30_000 });
  }
  /** Holds the deadman and the stick until `check` passes. */
  async function push(axes: number[], check: () => void) {
    const joy = node.createPublisher('joy/gui', 'sensor_msgs/msg/Joy');
    await call('set_listen', { data: `joy/gui<&>${studio.id}` });
    await eventually(() => {
      control.sendDeadman(true);
      joy.publish({ axes });
      check();
    });
  }
  return { bridge, served, node, connection, control, first, call, push };
}

describe.each([
  ['foxglove', FoxgloveRobot],
  ['rosbridge', RosbridgeRobot],
] as const)('through a bridge to %s', (protocol, Robot) => {
  it('a watcher gets joints, an image, a cloud and the looks, each only while it watches', async () => {
    const robot = await Robot.start();
    const readAsset = async (uri) => (protocol === 'rosbridge' ? robot.assets.get(uri) : undefined);
    const { bridge, served, first, call } = await bridged(robot, { readAsset });
    const subscribed = () => [...robot.topics.keys()].filter((name) => robot.subscriptions(name));
    expect(subscribed()).toEqual([]);

    const topics = [
      'joint_states',
      'camera/image_raw',
      'points',
      'robot_description',
      'robot_meshes',
    ];
    const [joints, image, cloud, description, meshes] = await Promise.all(topics.map(first));
    expect(joints).toMatchObject({ name: ['left_wheel_joint', 'right_wheel_joint'] });
    expect(image).toMatchObject({ width: 64, encoding: 'rgb8', data: { length: 64 * 48 * 3 } });
    expect(new DataView(cloud.data.slice().buffer).getFloat32(0, true)).toBe(2);
    expect(description.data).toBe(ROVER_URDF);
    const model = fromDescription(description.data, meshes);
    expect(model.meshes.get(ROVER_MESH_URI).parts[0].indices).toHaveLength(12);
    expect(await call('describe_robot')).toMatchObject({
      is_real_robot: true,
      robot_model: 'rover',
    });
    expect(await first('bridge/status')).toMatchObject({ connected: true, protocol, problems: [] });

    await eventually(() => expect(subscribed()).toEqual([]));
    expect([bridge.status.problems, served.errors, robot.errors]).toEqual([[], [], []]);
  });

  it('a driver calls a service, sets a parameter and sends cmd_vel, and a restart begins with zero', async () => {
    const robot = await Robot.start();
    const { bridge, node, connection, control, call, push } = await bridged(robot);
    await control.takeAndArm();
    expect(await call('set_lights', { data: true })).toMatchObject({
      message: 'The lights are on.',
    });

    const parameters = node.createParameterClient({ connection });
    let all = new Map();
    parameters.watch((now) => (all = new Map(now.map((one) => [one.path, one]))));
    await eventually(() => expect(all.has('rover/max_speed')).toBe(true));
    expect(all.get('rover/max_speed')).toMatchObject({ dtype: 'double', value: 1 });
    expect(all.get('rover/retries').dtype).toBe('int64');
    expect(all.get('camera/driver/frame_id').readOnly).toBe(true);
    expect(all.get('command_max_velocity').value).toEqual([0.5, 0.3, 1]);
    await parameters.set({ 'rover/max_speed': 2, 'rover/pid.gains': [1, 2, 3] });
    expect(robot.parameters.get('/rover.max_speed').value).toBe(2);
    await eventually(() => expect(all.get('rover/pid.gains').value).toEqual([1, 2, 3]));
    await expect(parameters.set({ 'camera/driver/frame_id': 'x' })).rejects.toThrow(
      '--allow-parameter "/camera/driver/frame_id"',
    );
    await expect(parameters.set({ 'rover/retries': 0.5 })).rejects.toThrow('whole number');
    await expect(
      parameters.set({ 'rover/retries': 9, 'rover/serial_number': 'x' }),
    ).rejects.toThrow('did not take that value for "rover/serial_number"');
    expect(robot.parameters.get('/rover.retries').value).toBe(3);

    await push([1, 0, -1], () => expect(robot.commands.at(-1)?.velocity).toEqual([0.5, 0, -1]));
    await robot.stop();
    const before = robot.commands.length;
    await robot.listen();
    await eventually(() => expect(robot.commands.length).toBeGreaterThan(before));
    expect(
      robot.commands
        .slice(before)
        .flatMap(({ velocity }) => velocity)
        .some(Boolean),
    ).toBe(false);
    expect(bridge.guard.state.armed).toBe(false);
  });

  it('a goal gives feedback and a result, and Stop cancels one that runs', async () => {
    const robot = await Robot.start({ bare: true });
    let running: AbortSignal | undefined;
    for (const name of ['/dock', '/undock'])
      robot.addAction(name, 'rover_msgs/action/Dock', {
        goal: 'int32 station',
        result: 'string report',
        feedback: 'geometry_msgs/Point place',
        async run({ station }, feedback, signal) {
          if (station === 1) return { report: 'docked' };
          running = signal;
          const timer = setInterval(() => feedback({ place: { x: 2, y: 0, z: 0 } }), 10);
          await new Promise((end) => signal.addEventListener('abort', end));
          clearInterval(timer);
          return { report: 'gave up' };
        },
      });
    const { node, connection, control, call } = await bridged(robot);
    const [dock, undock] = ['dock', 'undock'].map((name) =>
      node.createActionClient(name, undefined, { connection }),
    );
    await Promise.all([dock.waitForServer(30_000), undock.waitForServer(30_000)]);
    await control.takeAndArm();
    expect(await (await dock.sendGoal({ station: 1 })).outcome).toEqual({
      status: 'succeeded',
      result: { report: 'docked' },
    });
    await expect(undock.sendGoal({})).rejects.toThrow('--allow-action "/undock"');

    let heard;
    const goal = await dock.sendGoal({ station: 2 }, { onFeedback: (one) => (heard = one) });
    await eventually(() => expect(heard).toMatchObject({ place: { x: 2 } }));
    await expect(dock.sendGoal({ station: 1 })).rejects.toThrow('Cancel that one first');
    await call('stop');
    expect((await goal.outcome).status).toBe('canceled');
    expect(running.aborted).toBe(true);
  });

  it('a Raibo stands up and walks', async () => {
    const robot = await Robot.start({ bare: true });
    const raibo = new Raibo(robot);
    onTestFinished(() => raibo.close());
    const { control, call, push } = await bridged(robot);
    await control.takeAndArm();
    const steps = { turn_on: 2, init_motor: 4, joint_test: 4, stand_up: 7 };
    for (const [service, state] of Object.entries(steps)) {
      expect(await call(service)).toMatchObject({ success: true });
      await eventually(() => expect(raibo.state).toBe(state));
    }
    await push([0.5, 0, 0], () => expect(raibo.command).toEqual([0.5, 0, 0]));
    expect(await call('stop')).toMatchObject({ success: true });
    await eventually(() => expect([raibo.command, raibo.listened.size]).toEqual([[0, 0, 0], 0]));
  });
});

it('cancels a goal that a lost connection left running, once it is back', async () => {
  const robot = await FoxgloveRobot.start({ bare: true });
  const run = () => new Promise<object>(() => {});
  robot.addAction('/dock', 'rover_msgs/action/Dock', { goal: '', result: '', feedback: '', run });
  const { node, connection, control } = await bridged(robot);
  const dock = node.createActionClient('dock', undefined, { connection });
  await dock.waitForServer(30_000);
  await control.takeAndArm();
  await dock.sendGoal({});
  await eventually(() => expect(robot.calls.at(-1)?.name).toBe('/dock/_action/get_result'));
  await robot.restart();
  await eventually(() => expect(robot.calls.at(-1).name).toBe('/dock/_action/cancel_goal'));
  // An id of zeros means every goal.
  expect(robot.calls.at(-1).message).toMatchObject({
    goal_info: { goal_id: { uuid: new Uint8Array(16) } },
  });
});

it('finds the description in a parameter, and says which mesh is missing', async () => {
  const robot = await FoxgloveRobot.start({ bare: true });
  robot.parameters.set('/robot_state_publisher.robot_description', { value: ROVER_URDF });
  const { bridge, first } = await bridged(robot);
  expect((await first('robot_meshes')).meshes).toEqual([]);
  expect(bridge.status.problems).toContainEqual(
    expect.objectContaining({
      cause: expect.stringContaining(ROVER_MESH_URI),
      remedy: expect.stringContaining('--packages'),
    }),
  );
});
