// What holds for both clients, against every kind of server.
import { describe, expect, it } from 'vitest';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { call, connect, COUNT, listen, NEVER, served, until } from '../../testing/ros-peers.ts';
import { RosbridgeRobot } from '../../testing/rosbridge-robot.ts';

const foxglove = (options) => () => served(FoxgloveRobot.start(options));
const rosbridge = (options) => () => served(RosbridgeRobot.start(options));

const AWKWARD = {
  schema: `int64 low\nuint64[] high\nfloat64 unknown\nfloat32[] ranges\nuint8[] blob\nuint8[3] fixed
int16[] shorts\nbool[] flags\nstring text\ngeometry_msgs/Point[] points\nbuiltin_interfaces/Time at`,
  message: {
    low: -(2n ** 63n),
    high: BigUint64Array.of(2n ** 64n - 1n, 2n ** 53n + 1n, 7n),
    unknown: NaN,
    ranges: Float32Array.of(0.1, NaN),
    blob: Uint8Array.from({ length: 300 }, (_, index) => index),
    fixed: Uint8Array.of(1, 2, 255),
    shorts: Int16Array.of(-32768, 5),
    flags: [true, false],
    // Foxglove's writer cuts short any text that is not ASCII.
    text: 'A "\\ 12345678901234567890 </script>',
    points: [{ x: 1, y: -2.5, z: 1e21 }],
    at: { sec: -1, nanosec: 999_999_999 },
  },
};

it.each([
  ['foxglove.sdk.v1', foxglove({}), {}],
  ['foxglove.websocket.v1', foxglove({ subprotocol: 'foxglove.websocket.v1' }), {}],
  ['raw CDR', rosbridge({}), {}],
  ['CBOR', rosbridge({}), { compression: 'cbor' }],
  ['JSON', rosbridge({}), { compression: 'none' }],
  ['fragments of an older server', rosbridge({ compressions: [], fragmentSize: 200 }), {}],
  ['types from details', rosbridge({ without: ['topics_and_raw_types', 'interfaces'] }), {}],
])('messages come whole by %s', async (_, start, options) => {
  const robot = await start();
  robot.addTopic('/awkward', 'lab/msg/Awkward', { schema: AWKWARD.schema });
  const peer = await connect(robot, options);
  for (const { layout } of peer.topics.values()) layout.codec();
  const [awkward, joints] = [
    await listen(robot, peer, '/awkward'),
    await listen(robot, peer, '/joint_states'),
  ];
  robot.publish('/awkward', AWKWARD.message);
  await until(() => expect(awkward).toEqual([AWKWARD.message]));
  await until(() => expect(joints[0].effort).toEqual(Float64Array.of(0.25, 0.5)));
  expect([peer.warnings, robot.errors]).toEqual([[], []]);
});

describe.each([
  ['foxglove', foxglove({})],
  ['foxglove', foxglove({ subprotocol: 'foxglove.websocket.v1', oldServices: true })],
  ['rosbridge', rosbridge({})],
  ['rosbridge', rosbridge({ nodeServices: true })],
])('%s (%#)', (protocol, start) => {
  it('subscribes once, and only while someone listens', async () => {
    const robot = await start();
    const peer = await connect(robot);
    expect(peer.protocol).toBe(protocol);
    expect(robot.subscriptions('/cmd_vel')).toBe(0);
    const heard = [];
    const stops = [
      peer.subscribe('/cmd_vel', () => expect.unreachable('a faulty listener')),
      peer.subscribe('/cmd_vel', (bytes) => heard.push(bytes)),
    ];
    await until(() => expect(robot.subscriptions('/cmd_vel')).toBe(1));
    robot.publish('/cmd_vel', {});
    await until(() => expect(heard).toHaveLength(1));
    expect(peer.warnings).toEqual([expect.stringContaining('a faulty listener')]);
    stops[0]();
    await call(peer, '/reset_odometry');
    expect(robot.subscriptions('/cmd_vel')).toBe(1);
    stops[1]();
    await until(() => expect(robot.subscriptions('/cmd_vel')).toBe(0));
  });

  it('follows topics and services that come, change type and go', async () => {
    const robot = await start();
    const peer = await connect(robot, { pollMs: 5 });
    const odometry = peer.topics.get('/odom');
    const seen = [];
    peer.changed.add(() => seen.push(peer.topics.get('__proto__')?.type));
    const listening = listen(robot, peer, '__proto__');
    robot.addTopic('__proto__', 'std_msgs/msg/String');
    const messages = await listening;
    robot.publish('__proto__', { data: 'one' });
    await until(() => expect(messages).toHaveLength(1));
    robot.addTopic('__proto__', 'std_msgs/msg/Int32', { latched: true });
    await until(() => expect(seen.at(-1)).toBe('std_msgs/msg/Int32'));
    await call(peer, '/reset_odometry');
    robot.publish('__proto__', { data: 2 });
    await until(() => expect(messages).toEqual([{ data: 'one' }, { data: 2 }]));
    robot.removeTopic('__proto__');
    robot.removeService('/set_lights');
    await until(() =>
      expect([seen.at(-1), peer.services.has('/set_lights')]).toEqual([undefined, false]),
    );
    expect(peer.topics.get('/odom')).toBe(odometry);
  });

  it('keeps a bad schema and bad frames from the other topics', async () => {
    const robot = await start();
    robot.addTopic('/bad', 'lab/msg/Bad', { schema: '# Fine.\r\nfloat64 x\r\ndouble y' });
    const peer = await connect(robot);
    expect(() => peer.topics.get('/bad').layout.codec()).toThrow(
      /The schema of "\/bad" cannot be used.*:3: "double" is not a type\. Write one like/,
    );
    const frames = ['{', 'null', '[]', '{"op":7}', new Uint8Array(0), Uint8Array.of(1, 2)];
    for (const frame of frames) robot.sendRaw(frame);
    robot.sendRaw('{"op":"something_new","__proto__":{"polluted":1}}');
    const description = await listen(robot, peer, '/robot_description');
    await until(() => expect(description[0].data).toContain('<robot name="rover">'));
    expect(peer.warnings).toHaveLength(frames.length);
    expect({}.polluted).toBeUndefined();
  });

  it('publishes in order, and nothing once closed', async () => {
    const robot = await start();
    robot.addTopic('/awkward', 'lab/msg/Awkward', { schema: AWKWARD.schema });
    const peer = await connect(robot);
    const [drive, awkward] = ['/cmd_vel', '/awkward'].map((name) => peer.topics.get(name));
    const publisher = peer.advertise(drive);
    const send = (x) =>
      publisher.publish(drive.layout.codec().encode({ linear: { x }, angular: { z: -1 } }));
    send(0.5);
    send(0);
    publisher.close();
    send(9);
    const finite = { ...AWKWARD.message, unknown: 1, ranges: Float32Array.of(0.1) };
    peer.advertise(awkward).publish(awkward.layout.codec().encode(finite));
    await until(() => expect(robot.received.at(-1).message).toEqual(finite));
    expect(robot.commands.map(({ velocity }) => velocity)).toEqual([
      [0.5, 0, -1],
      [0, 0, -1],
    ]);
    expect(robot.errors).toEqual([]);
  });

  it('calls services, which may fail, hang or be lost', async () => {
    const robot = await start();
    robot.addService('/double', 'lab/srv/Double', {
      request: 'int64 given\ngeometry_msgs/Point[] unused',
      response: 'int64 twice',
      handle({ given }) {
        if (given < 0) throw new Error('No \u001b[2Jnegatives.');
        return given === 0n ? new Promise(() => {}) : { twice: 2n * given };
      },
    });
    const peer = await connect(robot);
    expect(await call(peer, '/set_lights', { data: true })).toEqual({
      success: true,
      message: 'The lights are on.',
    });
    expect(await call(peer, '/double', { given: 2n ** 61n + 1n })).toEqual({
      twice: 2n ** 62n + 2n,
    });
    await expect(call(peer, '/double', { given: -1 })).rejects.toThrow('No  [2Jnegatives.');
    await expect(call(peer, '/double', {}, AbortSignal.timeout(5))).rejects.toMatchObject({
      code: 'timeout',
    });
    await expect(call(peer, '/reset_odometry', {}, AbortSignal.abort())).rejects.toThrow();
    await expect(peer.call('/none', new Uint8Array(0), NEVER)).rejects.toMatchObject({
      code: 'unavailable',
    });
    const lost = expect(call(peer, '/double')).rejects.toMatchObject({ code: 'disconnected' });
    await until(() => expect(robot.calls).toHaveLength(5));
    expect(robot.calls.map(({ name }) => name)).not.toContain('/reset_odometry');
    const reasons = [];
    peer.closed.add((reason) => reasons.push(reason));
    await robot.restart();
    await lost;
    expect(reasons).toHaveLength(1);
    expect(await call(await connect(robot), '/reset_odometry')).toMatchObject({ success: true });
  });

  it('runs goals to each of their ends', async () => {
    const robot = await start();
    robot.addAction('/count', 'lab/action/Count', COUNT);
    const peer = await connect(robot);
    const { type, goal, result, feedback } = peer.actions.get('/count');
    expect([type, goal.schema]).toEqual(['lab/action/Count', 'int32 target\n']);
    async function run(target) {
      const [controller, heard] = [new AbortController(), []];
      const outcome = await peer.sendGoal(
        '/count',
        goal.codec().encode({ target }),
        controller.signal,
        (bytes) => {
          heard.push(feedback.codec().decode(bytes).reached);
          if (target === 0) controller.abort();
        },
      );
      return [outcome.status, result.codec().decode(outcome.result).total, heard];
    }
    expect(await Promise.all([3, 0, 13].map(run))).toEqual([
      ['succeeded', 1.5, [0, 1, 2, 3]],
      ['canceled', 0, [0]],
      ['aborted', 0, []],
    ]);
    await expect(run(-1)).rejects.toThrow(/rejected/);
  });

  it('gets, sets and watches parameters, and keeps 2.0 a real', async () => {
    const robot = await start();
    const peer = await connect(robot);
    const [speed, serial, gains] = [
      { node: '/rover', name: 'max_speed', value: 1, isReal: true },
      { node: '/rover', name: 'serial_number', value: 'R-17' },
      { node: '/rover', name: 'pid.gains', value: [2, 0.5, 0], isReal: true },
    ];
    const changes = [];
    peer.watchParameters((changed) => changes.push(...changed));
    const retries = { node: '/rover', name: 'retries', value: 3 };
    expect(await peer.getParameters(NEVER)).toEqual([
      speed,
      retries,
      { node: '/rover', name: 'use_lidar', value: true },
      gains,
      serial,
      { node: '/camera/driver', name: 'frame_id', value: 'camera' },
    ]);
    const taken = [
      { ...speed, value: 2 },
      { ...gains, value: [1, 1e-7] },
      { ...retries, value: 4 },
    ];
    expect(await peer.setParameters([...taken, { ...serial, value: 'X' }], NEVER)).toEqual([
      ...taken,
      serial,
    ]);
    await until(() => expect(changes).toEqual(taken));
    expect([peer.warnings, robot.errors]).toEqual([[], []]);
  });
});

it.each([
  ['foxglove', foxglove({ bare: true })],
  ['rosbridge', rosbridge({ bare: true })],
])('%s confirms what it has read, and nothing once it hangs', async (_, start) => {
  const robot = await start();
  const peer = await connect(robot);
  await Promise.all([peer.confirm(NEVER), peer.confirm(NEVER)]);
  robot.freeze();
  // On a starved machine, the client may learn only now that its server answers probes.
  await until(() => expect(peer.confirm(AbortSignal.timeout(20))).rejects.toThrow('in time'));
  expect(peer.warnings).toEqual([]);
});
