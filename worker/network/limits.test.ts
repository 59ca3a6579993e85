// The limits that no other test passes, each from just beyond it.
import { expect, it, vi } from 'vitest';
import { expectLimit, lower } from '../../testing/limits.ts';
import { eventually, join, network } from '../../testing/networks.ts';
import { webHost } from './host.ts';
import { NETWORK_LIMITS } from './limits.ts';
import { checkMessageSize } from './publisher.ts';
import { BoundedQueue } from './queue.ts';
import { FrameReader } from './wire/frame-reader.ts';

const MB = 2 ** 20;
const TEXT = 'std_msgs/msg/String';
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function frame(kind, ...pieces) {
  const bytes = Buffer.concat([Buffer.of(0, 0, 0, 0, kind), ...pieces]);
  bytes.writeUInt32LE(bytes.length - 4);
  return bytes;
}
const control = (fields) => frame(0, Buffer.from(JSON.stringify(fields)));
const u32 = (...values) => new Uint8Array(Uint32Array.from(values).buffer);
const offer = (id, schema = 'string data', owner = 'peer') =>
  control({
    ...{
      op: 'offer',
      id,
      kind: 'publisher',
      name: `${owner}/t${id}`,
      type: TEXT,
      node: 'n',
      network: owner,
    },
    ...{ latched: false, queueSize: 5, schemas: [schema] },
  });

/** A robot whose peers are links in memory, which say whatever they are told to. */
async function served(options = {}) {
  let admit;
  const listen = async (_, accept) => ((admit = accept), { close() {} });
  const robot = network('robot', { host: { ...webHost, listen }, timeoutMs: 60_000, ...options });
  await robot.launchServer();
  async function peer(id = 'peer') {
    const made = { told: '', closed: false, backlog: 0 };
    admit({
      address: 'test',
      open: (listener) =>
        (made.say = (...frames) => frames.forEach((one) => listener.receive(one))),
      send: (bytes) => (made.told += Buffer.from(bytes).toString()),
      backlog: () => made.backlog,
      close: () => (made.closed = true),
    });
    await new Promise(setImmediate);
    made.say?.(
      control({ op: 'hello', versions: [1], id, deviceType: '', deflate: false }),
      control({ op: 'ready', time: 0 }),
    );
    await new Promise(setImmediate);
    return made;
  }
  return Object.assign(robot, { peer });
}

it('refuses a name, a queue, a deadline or a message that is too large', () => {
  const { node } = network();
  expect(() => node.createPublisher('x'.repeat(257), TEXT)).toThrow('1 to 256 printable');
  expect(() => node.createPublisher('a', TEXT, { queueSize: 100_001 })).toThrow('1 to 100,000');
  expect(() => node.createPublisher('a', TEXT, { deadlineMs: 60_001 })).toThrow('1 to 60,000');
  expect(() => node.createPeriodicTask('a', 1001, () => {})).toThrow(/1,?000/);
  expect(() => checkMessageSize(new Uint8Array(64 * MB + 1))).toThrow('limit of 64 MB');
});

it('drops the oldest of a queue at 128 MB', () => {
  const queue = new BoundedQueue(5);
  for (const bytes of [64 * MB, 64 * MB, 1]) queue.push(bytes, bytes);
  expect([queue.length, queue.dropped]).toEqual([2, 1]);
});

it.each([
  ['oversized announcement', () => [offer(1, '#'.repeat(MB))]],
  ['too many offers', () => times(10_001, (id) => offer(id + 1))],
  ['too many schemas', () => times(33, (id) => offer(id + 1, '#'.repeat(MB - 1000)))],
])('tells a peer of its %s, and closes it', async (told, frames) => {
  const peer = await (await served()).peer();
  peer.say(...frames());
  await eventually(() => expect([peer.closed, peer.told.includes(told)]).toEqual([true, true]));
});

it('closes a peer whose unfinished messages come to over 128 MB', async () => {
  const robot = await served();
  const peer = await robot.peer();
  const [connection] = robot.getConnections();
  for (const id of [1, 2, 3]) {
    peer.say(offer(id));
    robot.node.createSubscriber(`peer/t${id}`, TEXT, () => {}, { connection });
  }
  await eventually(() => expect(peer.told).toContain('"subscribe","id":3'));
  const parts = [1, 2, 3].map((id) => frame(7, u32(id), Buffer.alloc(MB)));
  for (let i = 0; i < 42; i++) peer.say(...parts);
  expect(peer.closed).toBe(false);
  peer.say(...parts);
  await eventually(() => expect(peer.told).toContain('parts of messages that are over the limit'));
});

it("refuses a peer's call while 128 MB of them wait", async () => {
  const robot = await served();
  robot.node.createService('hang', 'std_srvs/srv/Trigger', () => new Promise(() => {}));
  const peer = await robot.peer();
  const [expiry, request] = [new Uint8Array(Float64Array.of(1e12).buffer), Buffer.alloc(43 * MB)];
  request[1] = 1;
  for (const serial of [1, 2, 3]) peer.say(frame(2, u32(1, serial), expiry, request));
  await eventually(() => expect(peer.told).toMatch(/"serial":3.*too many calls/));
  expect([peer.closed, peer.told.match(/"failure"/g).length]).toEqual([false, 1]);
});

it("refuses a peer's call while 1,024 wait", async () => {
  const robot = await served();
  robot.node.createService('hang', 'std_srvs/srv/Trigger', () => new Promise(() => {}));
  const peer = await robot.peer();
  const [expiry, request] = [
    new Uint8Array(Float64Array.of(1e12).buffer),
    Buffer.of(0, 1, 0, 0, 0),
  ];
  peer.say(...times(1025, (i) => frame(2, u32(1, i + 1), expiry, request)));
  await eventually(() => expect(peer.told).toMatch(/"serial":1025.*too many calls/));
  expect([peer.closed, peer.told.match(/"failure"/g).length]).toEqual([false, 1]);
});

it('refuses a request of over 64 MB, and goes on calling', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  const load = vi.fn(() => ({ success: true }));
  robot.node.createService('load_policy', 'sultana_msgs/srv/LoadPolicy', load);
  const connection = await join(gui, robot);
  const client = gui.node.createClient('load_policy', undefined, { connection });
  const call = (bytes) => client.call({ model: new Uint8Array(bytes) }, { timeoutMs: 60_000 });
  await expect(call(64 * MB)).rejects.toThrow('limit of 64 MB');
  expect([(await call(1)).success, load.mock.calls.length]).toEqual([true, 1]);
});

it("takes a frame of 4,096 bytes before a peer's hello", () =>
  expectLimit(4096, 'over the limit of 4,096', (bytes) =>
    new FrameReader(NETWORK_LIMITS.helloBytes, String).push(u32(bytes)),
  ));

it('closes a peer that leaves 192 MB unread', async () => {
  const robot = await served();
  const peer = await robot.peer();
  const [connection] = robot.getConnections();
  peer.backlog = 192 * MB + 1;
  robot.node.createPublisher('news', TEXT);
  await eventually(() => expect(connection.error?.message).toContain('stopped reading'));
});

it('accepts 128 connections', async () => {
  const robot = await served();
  const peers = await Promise.all(times(129, (i) => robot.peer(`peer${i}`)));
  expect(peers.findIndex(({ closed }) => closed)).toBe(128);
});

it.each([
  ['512 KB of schemas of one peer', {}, 200_000, 2 + 2],
  ['so many topics in all', { topics: 5 }, 1, 5],
  ['so much of schemas in all', { characters: 4500 }, 1000, 4],
])('relays %s', async (_, change, characters, relayed) => {
  const stated = { topics: 4096, characters: 16 * MB };
  lower(NETWORK_LIMITS, 'relayed', stated, { ...stated, ...change });
  const robot = await served({ relay: true });
  for (const id of ['a', 'b'])
    (await robot.peer(id)).say(...times(3, (i) => offer(i + 1, '#'.repeat(characters), id)));
  const connection = await join(network('gui'), robot);
  await eventually(() => expect(connection.getEndpoints()).toHaveLength(relayed));
});

it("turns away an action's goal while it has 256", async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  robot.registry.add('lab/action/Wait', '---\n---');
  robot.node.createActionServer('wait', 'lab/action/Wait', () => new Promise(() => {}));
  const client = gui.node.createActionClient('wait', undefined, {
    connection: await join(gui, robot),
  });
  const send = () => client.sendGoal({}, { timeoutMs: 60_000 });
  for (const { outcome } of await Promise.all(times(256, send))) outcome.catch(() => {});
  await expect(send()).rejects.toThrow(/reject|turned|refused/);
});
