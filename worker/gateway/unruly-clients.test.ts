// Clients that stall, die, flood and talk nonsense, on a fake clock.
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { network } from '../../testing/networks.ts';
import { webHost } from '../network/host.ts';
import { Guard } from '../safety/guard.ts';
import { PACKET_TYPE } from '../video/names.ts';
import { VideoServer } from '../video/video-server.ts';
import { FoxgloveGateway } from './gateway.ts';
import { Pulse } from './pulse.ts';

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);

async function served() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let admit;
  const listen = async (_, accept) => ((admit = accept), { close() {} });
  const robot = network('robot', { host: { ...webHost, listen } });
  const gateway = new FoxgloveGateway(robot);
  await robot.launchServer();

  /** What it sends, pongs too, waits in order while `held` is a list. */
  async function client(access?) {
    let listener;
    const made = { told: [], frames: [], closed: false, reads: true, held: undefined };
    const up = (deliver) => (made.held ? made.held.push(deliver) : queueMicrotask(deliver));
    const link = gateway.adapt({
      address: 'test',
      subprotocol: 'foxglove.sdk.v1',
      open: (given) => (listener = given),
      send: (sent) =>
        typeof sent === 'string' ? made.told.push(JSON.parse(sent)) : made.frames.push(sent),
      ping: (serial) => made.reads && up(() => listener?.pong(serial)),
      backlog: () => made.backlog ?? 0,
      close: () => (made.closed = true),
    });
    admit(Object.assign(link, { access }));
    await pass(1);
    const send = (message) => up(() => listener.receive(message));
    const listed = (op, key) => made.told.flatMap((told) => (told.op === op ? told[key] : []));
    const binary = (header, json) =>
      send(Uint8Array.from([...header, ...new TextEncoder().encode(json)]));
    return Object.assign(made, {
      send,
      say: (op, fields) => send(JSON.stringify({ op, ...fields })),
      statuses: () => listed('status', 'message'),
      publish: (value, id = 1) => binary([1, id, 0, 0, 0], JSON.stringify(value)),
      call(name) {
        const { id } = listed('advertiseServices', 'services').find((one) => one.name === name);
        binary([2, id, 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0], 'json{}');
      },
      release() {
        for (const deliver of made.held.splice(0)) queueMicrotask(deliver);
        made.held = undefined;
      },
    });
  }
  return Object.assign(robot, { client });
}

const CHANNEL = { id: 1, topic: '/speed', encoding: 'json', schemaName: 'std_msgs/msg/Int32' };

it('never takes a command that sat in a stalled stream for younger than it is', async () => {
  const robot = await served();
  const ages = [];
  robot.onConnection((connection) =>
    robot.node.createSubscriber(
      'speed',
      undefined,
      ({ data }, { ageMs }) => ages.push({ ageMs, trueMs: performance.now() - data }),
      { connection, queueSize: 100 },
    ),
  );
  const client = await robot.client();
  client.say('advertise', { channels: [CHANNEL] });
  await pass(100);
  for (let step = 0; step < 30; step++) {
    if (step === 10) client.held = [];
    if (step === 25) client.release();
    client.publish({ data: Math.floor(performance.now()) });
    await pass(70);
  }
  expect(Math.max(...ages.map(({ trueMs }) => trueMs))).toBeGreaterThan(1000);
  for (const { ageMs, trueMs } of ages) expect(ageMs).toBeGreaterThanOrEqual(trueMs - 1);
  for (const { ageMs } of [...ages.slice(0, 10), ages.at(-1)]) expect(ageMs).toBeLessThan(60);
});

/** A real robot that notes each speed that reaches it. */
async function guarded() {
  const robot = await served();
  const guard = new Guard(robot, { real: true });
  const speeds = [];
  robot.onConnection((connection) =>
    robot.node.createSubscriber('speed', undefined, ({ data }) => speeds.push(data), {
      connection,
    }),
  );
  async function driver(access, ...steps) {
    const client = await robot.client(access);
    const deadman = { ...CHANNEL, id: 2, topic: '/control/deadman', schemaName: 'std_msgs/Bool' };
    client.say('advertise', { channels: [CHANNEL, deadman] });
    for (const step of steps) {
      client.call(`/control/${step}`);
      await pass(1);
    }
    async function drive(speed, held = true) {
      await pass(400);
      client.publish({ data: held }, 2);
      await pass(60);
      client.publish({ data: speed });
      await pass(1);
    }
    return Object.assign(client, { drive });
  }
  return { guard, speeds, driver };
}

it('obeys only the armed holder with a deadman, and tells each of the others why not', async () => {
  const { guard, speeds, driver } = await guarded();
  const watcher = await driver({ role: 'watch', device: 'wall' }, 'take', 'arm');
  await watcher.drive(1);
  const first = await driver({ role: 'drive', device: 'desk' }, 'take');
  await first.drive(2);
  first.call('/control/arm');
  await first.drive(3, false);
  await first.drive(4);
  const second = await driver({ role: 'drive', device: 'van' }, 'take', 'arm');
  await second.drive(5);
  watcher.call('/control/stop');
  await first.drive(6);
  expect([speeds, guard.state.stopped_by]).toEqual([[4], 'wall']);
  const told = (client) => client.statuses().filter((text) => text.startsWith('"/speed"'));
  expect([watcher, first, second].flatMap(told)).toEqual(
    [/watch only/, /control\/arm/, /control\/deadman/, /pressed Stop/, /"desk" has control/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
});

it('takes control from a driver that falls silent, and obeys nothing that was on its way', async () => {
  const { guard, speeds, driver } = await guarded();
  const client = await driver({ role: 'drive', device: 'desk' }, 'take', 'arm');
  await client.drive(1);
  client.held = [];
  for (let speed = 2; speed < 10; speed++) await client.drive(speed);
  expect([guard.state.holder, client.closed]).toEqual(['', false]);
  client.release();
  await pass(100);
  expect([speeds, guard.state.armed]).toEqual([[1], false]);
});

it('lets no request that was on its way clear a Stop', async () => {
  const { guard, driver } = await guarded();
  const client = await driver({ role: 'drive', device: 'desk' }, 'take');
  client.held = [];
  client.call('/control/clear');
  await pass(100);
  guard.stop();
  await pass(50);
  client.release();
  await pass(100);
  expect(guard.state.stopped).toBe(true);
  client.call('/control/clear');
  await pass(1);
  expect(guard.state.stopped).toBe(false);
});

it('begins no call that may be over 5 s old, except Stop', async () => {
  const robot = await served();
  const called = [];
  for (const name of ['stand_up', 'stop'])
    robot.node.createService(name, 'std_srvs/srv/Trigger', () => void called.push(name));
  const client = await robot.client();
  await pass(240);
  client.held = [];
  client.call('/stand_up');
  client.call('/stop');
  await pass(4780);
  expect(client.closed).toBe(false);
  client.release();
  await pass(10);
  expect(called).toEqual(['stop']);
  expect(client.statuses()).toEqual([expect.stringContaining('too late')]);
});

it('sends a stalled client one window, serves the others in full, and then hangs up on it', async () => {
  const robot = await served();
  const camera = robot.node.createPublisher('image', 'sensor_msgs/msg/Image');
  const [sound, stalled] = [await robot.client(), await robot.client()];
  for (const client of [sound, stalled])
    client.say('subscribe', { subscriptions: [{ id: 0, channelId: 1 }] });
  await pass(1);
  stalled.reads = false;
  const data = new Uint8Array(100_000);
  for (let frame = 0; frame < 100; frame++) {
    camera.publish({ data });
    await pass(100);
  }
  expect([sound.frames.length, stalled.frames.length]).toEqual([100, 3]);
  expect([sound.closed, stalled.closed]).toEqual([false, true]);
  expect([robot.getConnections().length, camera.countSubscribers()]).toEqual([1, 1]);
});

it('gives a client that reads again the newest image, and none of those between', async () => {
  const robot = await served();
  const camera = robot.node.createPublisher('image', 'sensor_msgs/msg/Image');
  const client = await robot.client();
  client.say('subscribe', { subscriptions: [{ id: 0, channelId: 1 }] });
  await pass(1);
  client.held = [];
  for (let frame = 1; frame <= 20; frame++)
    camera.publish({ data: new Uint8Array(300_000).fill(frame) });
  client.release();
  await pass(10);
  expect(client.frames.map((frame) => frame.at(-1))).toEqual([1, 20]);
});

it('gives a client that falls behind lesser video, with no gap that would spoil it', async () => {
  const robot = await served();
  const start = (_, { kbps, hz }, listener) => ({
    encode(frame, isKey) {
      const data = new Uint8Array((125 * kbps) / hz);
      const packet = { frame, codec: 'h264', width: kbps, height: 1, isKey, data };
      queueMicrotask(() => listener.packet(packet));
    },
    close() {},
  });
  new VideoServer(robot, { findEncoders: async () => ({ video: start }), warn() {} });
  const camera = robot.node.createPublisher('image', 'sensor_msgs/msg/Image');
  const image = { width: 1, height: 1, step: 1, encoding: 'mono8', data: [0] };
  robot.node.createPeriodicTask('film', 30, () => camera.publish(image));
  const client = await robot.client();
  client.say('subscribe', { subscriptions: [{ id: 0, channelId: 2 }] });
  await pass(1000);
  client.held = [];
  await pass(3000);
  client.release();
  await pass(1000);
  const codec = robot.registry.codec(PACKET_TYPE);
  const packets = client.frames.map((frame) => codec.decode(frame.subarray(13)));
  expect(packets.map(({ pts }) => Number(pts - packets[0].pts))).toEqual([...packets.keys()]);
  expect([...new Set(packets.map(({ width }) => width))]).toEqual([2000, 800]);
});

it('hangs up on a flood, and says why', async () => {
  const robot = await served();
  const client = await robot.client();
  for (let i = 0; i < 11_000; i++) client.say('unsubscribe', { subscriptionIds: [] });
  await pass(1);
  expect([client.closed, client.statuses()]).toEqual([true, [expect.stringContaining('at most')]]);
});

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const channel = (id, more) => ({ ...CHANNEL, id, topic: `/t${id}`, ...more });
const following = (i) => ({ parameterNames: times(10_000, (k) => `p${10_000 * i + k}`) });

it.each([
  ['1 MB', 'unsubscribe', [{ subscriptionIds: [], padding: 'x'.repeat(2 ** 20) }]],
  ['too long a list', 'unsubscribe', [{ subscriptionIds: times(10_001, Number) }]],
  ['at most 64 topics', 'advertise', [{ channels: times(65, channel) }]],
  [
    'at most 64 KB',
    'advertise',
    [{ channels: [channel(1, { schemaEncoding: 'ros2msg', schema: '#'.repeat(65_537) })] }],
  ],
  [
    'at most 50,000',
    'subscribeParameterUpdates',
    [...times(5, following), { parameterNames: ['more'] }],
  ],
  ['Too many requests', 'getParameters', times(65, () => ({ parameterNames: [] }))],
])('answers a request past a limit with "%s", and carries on', async (told, op, requests) => {
  const robot = await served();
  robot.node.serveParameters();
  const client = await robot.client();
  for (const fields of requests) client.say(op, fields);
  await pass(10);
  expect([client.closed, client.statuses()]).toEqual([false, [expect.stringContaining(told)]]);
});

it('refuses a call while 64 wait, and a request for an asset while 1,024 do', async () => {
  const robot = await served();
  robot.node.createService('hang', 'std_srvs/srv/Trigger', () => new Promise(() => {}));
  const client = await robot.client();
  for (let i = 0; i < 65; i++) client.call('/hang');
  for (let requestId = 0; requestId < 1026; requestId++)
    client.say('fetchAsset', { requestId, uri: 'a' });
  await pass(10);
  const failures = client.told.filter(({ op }) => op === 'serviceCallFailure');
  expect(failures).toMatchObject([{ message: expect.stringContaining('too many calls') }]);
  expect(client.frames.filter((frame) => Buffer.from(frame).includes('Too many'))).toHaveLength(1);
});

it('keeps no timer for a client that is turned away as it joins', async () => {
  const robot = await served();
  const timers = vi.getTimerCount();
  robot.onConnection((connection) => connection.close());
  const client = await robot.client();
  await pass(10_000);
  expect([client.closed, vi.getTimerCount()]).toEqual([true, timers]);
});

it('takes 10,000 messages at once and 2,000 a second, and hangs up past that', async () => {
  const client = await (await served()).client();
  // Each counts as one, and its 4 KB as another. A few are left for the pongs.
  const text = JSON.stringify({ op: 'unsubscribe', subscriptionIds: [] }).padEnd(4096);
  const closesAt = async (count) => {
    times(count, () => client.send(text));
    await pass(0);
    return client.closed;
  };
  expect(await closesAt(4995)).toBe(false);
  await pass(1000);
  expect([await closesAt(995), await closesAt(11)]).toEqual([false, true]);
});

it('gives up a call after 60 s', async () => {
  const robot = await served();
  robot.node.createService('hang', 'std_srvs/srv/Trigger', () => new Promise(() => {}));
  const client = await robot.client();
  const failures = () => client.told.filter(({ op }) => op === 'serviceCallFailure');
  client.call('/hang');
  await pass(59_999);
  expect(failures()).toEqual([]);
  await pass(2);
  expect(failures()).toHaveLength(1);
});

it.each([
  [101, 17, 100],
  [5, 64 * 1024, 4],
])(
  'of %i messages of %i bytes, keeps the last %i for a stalled client',
  async (count, bytes, kept) => {
    const robot = await served();
    const topic = robot.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray', {
      queueSize: 200,
    });
    const client = await robot.client();
    client.say('subscribe', { subscriptions: [{ id: 0, channelId: 1 }] });
    await pass(1);
    client.held = [];
    topic.publish({ data: new Uint8Array(300_000) });
    // The header and the layout take 16 bytes.
    times(count, (i) => topic.publish({ data: new Uint8Array(bytes - 16).fill(i) }));
    client.release();
    await pass(1000);
    expect(client.frames.slice(1).map((frame) => frame.at(-1))).toEqual(times(kept, (i) => i + 1));
  },
);

it.each([
  [4 * 2 ** 20, 1],
  [32 * 1024, 1000],
])('comes to a window of %i bytes when pongs take %i ms', (bytes, tripMs) => {
  const pulse = new Pulse(0);
  pulse.handlePong(pulse.pollPing(0, 0), 1);
  const fill = () => {
    while (pulse.hasRoom) pulse.wrote(1024);
  };
  for (let nowMs = 2000; nowMs < 40_000; nowMs += 2000) {
    fill();
    pulse.handlePong(pulse.pollPing(nowMs, 0), nowMs + tripMs);
  }
  fill();
  expect(pulse.unread).toBe(bytes);
});

it('waits 5 s for the answer to a ping, and 1 s more for each 200 KB that is unread', () => {
  const pulse = new Pulse(0);
  pulse.wrote(400_000);
  const isDeadAfter = (ms) => (pulse.tick(ms), pulse.isDead);
  expect([7000, 1].map(isDeadAfter)).toEqual([false, true]);
});

it('hangs up on a client that leaves 128 MB unread', async () => {
  const client = await (await served()).client();
  client.backlog = 128 * 2 ** 20 + 1;
  client.say('nonsense');
  await pass(10);
  expect(client.closed).toBe(true);
});

it('survives any message, and goes on serving its sender', async () => {
  const robot = await served();
  const stop = vi.fn();
  robot.node.createService('stop', 'std_srvs/srv/Trigger', stop);
  robot.node.createPublisher('mode', 'std_msgs/msg/String', { latched: true }).publish({});
  robot.node.serveParameters();
  const client = await robot.client();

  const words = ['cdr', 'json', 'ros2msg', '/mode', 'std_msgs/String', '__proto__', 'byte_array'];
  const leaf = fc.oneof(fc.nat(3), fc.constantFrom(...words), fc.jsonValue({ maxDepth: 1 }));
  const keyed = (keys, value) =>
    fc.record(Object.fromEntries(keys.split(' ').map((key) => [key, value])));
  const item = keyed(
    'id channelId topic encoding schemaName schema schemaEncoding name value type',
    leaf,
  );
  const lists = keyed(
    'subscriptions subscriptionIds channels channelIds parameters parameterNames',
    fc.array(fc.oneof(item, leaf), { maxLength: 2 }),
  );
  const ops = `subscribe unsubscribe advertise unadvertise getParameters setParameters fetchAsset
    subscribeParameterUpdates unsubscribeParameterUpdates constructor`.split(/\s+/);
  const message = fc.oneof(
    fc
      .tuple(fc.constantFrom(...ops), lists, keyed('id uri requestId', leaf))
      .map(([op, ...fields]) => JSON.stringify(Object.assign({ op }, ...fields))),
    fc.json(),
    fc.string(),
    fc.uint8Array({ max: 3, maxLength: 24 }),
  );
  for (const sent of fc.sample(message, { seed: 8, numRuns: 800 })) {
    client.send(sent);
    await pass(0);
  }
  stop.mockClear();
  client.call('/stop');
  await pass(10);
  expect([stop.mock.calls.length, client.closed, robot.errors]).toEqual([1, false, []]);
  expect(client.statuses().length).toBeLessThanOrEqual(20);
});
