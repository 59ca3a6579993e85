import { expect, it, onTestFinished, vi } from 'vitest';
import { call, connect, COUNT, listen, NEVER, served, until } from '../../../testing/ros-peers.ts';
import { RosbridgeRobot } from '../../../testing/rosbridge-robot.ts';

const start = (options) => served(RosbridgeRobot.start(options));
const sent = (robot, op) => robot.frames.filter((frame) => frame.op === op);

it('bounds what the server holds for a slow reader', async () => {
  const robot = await start();
  const peer = await connect(robot);
  for (const name of ['/points', '/odom', '/tf_static']) await listen(robot, peer, name);
  expect(sent(robot, 'subscribe').map(({ queue_length }) => queue_length)).toEqual([1, 10, 100]);
});

it('asks rosapi nothing that would end it', async () => {
  const robot = await start();
  const empty = { request: '', response: '', handle: () => ({}) };
  robot.addService('/foreign', 'absent/srv/Foreign', empty);
  robot.addService(
    '/rover/get_type_description',
    'type_description_interfaces/srv/GetTypeDescription',
    empty,
  );
  robot.uninstalled.add('absent/srv/Foreign');
  const peer = await connect(robot);
  await expect(call(peer, '/reset_odometry')).resolves.toMatchObject({ success: true });
  expect(() => peer.services.get('/foreign').request.codec()).toThrow(
    /no definition.*Source the workspace/,
  );
  expect(sent(robot, 'call_service').filter(({ service }) => service.endsWith('_details'))).toEqual(
    [],
  );
});

it('takes JSON where it must assume a layout, which may have changed', async () => {
  const robot = await start({ bare: true });
  robot.addTopic('/range', 'sensor_msgs/msg/Range', { schema: 'float32 range\nbool older' });
  robot.uninstalled.add('sensor_msgs/msg/Range');
  robot.addTopic('/other', 'std_msgs/msg/Bool');
  const messages = await listen(robot, await connect(robot), '/range');
  robot.publish('/range', { range: 1.5 });
  await until(() => expect(messages).toMatchObject([{ range: 1.5, variance: 0 }]));
  expect(robot.errors).toEqual([]);
});

it('falls back to JSON if the server refuses the compression, and then tells of errors', async () => {
  const robot = await start();
  const peer = await connect(robot);
  await listen(robot, peer, '/cmd_vel');
  const refuse = () =>
    robot.sendRaw(
      JSON.stringify({
        op: 'status',
        level: 'error',
        msg: 'No.',
        id: sent(robot, 'subscribe').at(-1).id,
      }),
    );
  refuse();
  await until(() =>
    expect(sent(robot, 'subscribe').map(({ compression }) => compression)).toEqual([
      'cbor-raw',
      'none',
    ]),
  );
  refuse();
  await until(() => expect(peer.warnings).toEqual(['The server says: No.']));
});

it('says once that it leaves out an action of unknown type', async () => {
  const robot = await start({ without: ['action_type'] });
  const peer = await connect(robot, { pollMs: 1 });
  robot.addAction('/count', 'lab/action/Count', COUNT);
  robot.frames.length = 0;
  await until(() =>
    expect(
      robot.frames.filter(({ service }) => service === '/rosapi/action_servers').length,
    ).toBeGreaterThan(3),
  );
  expect(peer.warnings).toEqual([
    expect.stringMatching(/"\/count" is left out.*Update rosbridge_suite/),
  ]);
});

it('keeps the graph and the messages when rosapi ends', async () => {
  const robot = await start();
  const peer = await connect(robot, { pollMs: 1 });
  robot.options.without = ['topics'];
  await until(() => expect(peer.warnings).toHaveLength(1));
  const description = await listen(robot, peer, '/robot_description');
  await until(() => expect(description).toHaveLength(1));
  expect(peer.warnings).toEqual([expect.stringContaining('/rosapi/topics does not exist')]);
});

it('repeats a cancel, and gives up on a goal that never ends', async () => {
  const robot = await start({ bare: true });
  robot.addAction('/stuck', 'lab/action/Count', { ...COUNT, run: () => new Promise(() => {}) });
  const peer = await connect(robot);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const controller = new AbortController();
  const outcome = peer.sendGoal(
    '/stuck',
    peer.actions.get('/stuck').goal.codec().encode({}),
    controller.signal,
    () => {},
  );
  controller.abort();
  vi.advanceTimersByTime(10_000);
  vi.useRealTimers();
  await expect(outcome).rejects.toMatchObject({ code: 'timeout' });
  await until(() => expect(sent(robot, 'cancel_action_goal').length).toBeGreaterThan(1));
});

it("uses a node's own services, even if one of its parameters has no value", async () => {
  const robot = await start({ nodeServices: true });
  robot.parameters
    .set('/rover.unset', undefined)
    .set('/rover.key', { value: Uint8Array.of(1, 255) });
  const peer = await connect(robot);
  const all = await peer.getParameters(NEVER);
  expect(all).toHaveLength(7);
  expect(all).toContainEqual({ node: '/rover', name: 'key', value: Uint8Array.of(1, 255) });
  expect(robot.frames.filter(({ service }) => service?.startsWith('/rosapi/get_param'))).toEqual(
    [],
  );
});

it('has no assets', async () => {
  await expect(
    (await connect(await start({ bare: true }))).fetchAsset('package://a/b.stl', NEVER),
  ).rejects.toThrow(/Use foxglove_bridge/);
});
