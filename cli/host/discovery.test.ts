import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually, network, sleep } from '../../testing/networks.ts';
import { discoveryPort, start } from '../testing/processes.ts';

const PEER = 'cli/testing/discovery-peer.ts';

const unique = () => `peer_${crypto.randomUUID().slice(0, 8)}`;
const ids = (looker) =>
  looker
    .getAllConnections()
    .map(({ id }) => id)
    .sort();

async function serve(name, port, options = {}) {
  const made = network(name, { discovery: { port }, ...options });
  return Object.assign(made, { server: await made.launchServer('tcp') });
}

async function serveInProcess(name, port) {
  const running = start(PEER, 'serve', name, `${port}`);
  await eventually(() => expect(running.stdout).toContain('\n'));
  return { ...running, id: running.stdout.trim() };
}

test('two processes find each other by discovery, and talk over TCP', async () => {
  const [name, port] = [unique(), await discoveryPort()];
  const server = await serveInProcess(name, port);
  const visitor = start(PEER, 'visit', name.slice(2), `${port}`);
  expect([await visitor.exited, visitor.stderr]).toEqual([0, '']);
  expect(JSON.parse(visitor.stdout)).toEqual({
    id: server.id,
    address: expect.stringMatching(/^tcp:\/\/127\.0\.0\.1:\d+$/),
    greeting: `from ${server.child.pid}`,
    message: 'HI',
  });
});

test('a process that is killed is forgotten, and its restart is connected to again', async () => {
  const [name, port] = [unique(), await discoveryPort()];
  const looker = network('looker', { discovery: { port } });
  const first = await serveInProcess(name, port);
  const connection = await looker.connect(name);
  first.child.kill('SIGKILL');
  await eventually(() => expect([ids(looker), connection.state]).toEqual([[], 'reconnecting']));
  const second = await serveInProcess(name, port);
  await eventually(() => expect([connection.state, connection.id]).toEqual(['open', second.id]));
});

test('each server is listed, TCP is preferred, and a peer that closes is gone', async () => {
  const port = await discoveryPort();
  const robot = await serve(unique(), port, { deviceType: 'quadruped' });
  const web = await robot.launchServer({ type: 'websocket', port: 0 });
  const looker = network('looker', { discovery: { port } });
  const listed = { id: robot.id, deviceType: 'quadruped', ip: '127.0.0.1' };
  await eventually(() =>
    expect(looker.getAllConnections()).toEqual([
      { ...listed, type: 'tcp', port: robot.server.port },
      { ...listed, type: 'websocket', port: web.port },
    ]),
  );
  expect(ids(robot)).toEqual([]);
  expect((await looker.connect(robot.id)).address).toBe(robot.server.address);
  robot.close();
  await eventually(() => expect(ids(looker)).toEqual([]));
  expect([...looker.errors, ...robot.errors]).toEqual([]);
});

test('the longest id and device type are still discovered', async () => {
  const port = await discoveryPort();
  const robot = await serve('語'.repeat(240), port, { deviceType: '語'.repeat(1000) });
  const looker = network('looker', { discovery: { port } });
  await eventually(() => expect(ids(looker)).toEqual([robot.id]));
});

test('an id that matches two peers is refused with both, and one on another port is not found', async () => {
  const [name, port] = [unique(), await discoveryPort()];
  const [left, right] = [await serve(`${name}_left`, port), await serve(`${name}_right`, port)];
  await serve(`${name}_far`, await discoveryPort());
  const looker = network('looker', { discovery: { port } });
  await eventually(() => expect(ids(looker)).toEqual([left.id, right.id]));
  const refusal = await looker.connect(name).catch(({ message }) => message);
  for (const part of [left.id, right.id, 'Give more of the id']) expect(refusal).toContain(part);
  expect((await looker.connect(`${name}_r`)).id).toBe(right.id);
  await expect(looker.connect(`${name}_far`)).rejects.toThrow('No peer with');
});

test('a robot that ran beside the lost one is not taken for its restart', async () => {
  const [name, port] = [unique(), await discoveryPort()];
  const looker = network('looker', { discovery: { port } });
  const ours = await serve(name, port);
  const connection = await looker.connect(ours.id);
  const twin = await serve(name, port);
  await eventually(() => expect(ids(looker)).toHaveLength(2));
  // A new server is announced at once, which shows that ours still runs.
  await ours.launchServer('tcp');
  await eventually(() => expect(looker.getAllConnections()).toHaveLength(3));
  ours.close();
  await eventually(() => expect(connection.state).toBe('reconnecting'));
  await sleep(1000);
  expect([connection.state, twin.getConnections()]).toEqual(['reconnecting', []]);
  const restarted = await serve(name, port);
  await eventually(() => expect([connection.state, connection.id]).toEqual(['open', restarted.id]));
});

test('malformed datagrams are passed over', async () => {
  const port = await discoveryPort();
  const looker = network('looker', { discovery: { port } });
  const socket = createSocket('udp4');
  onTestFinished(() => void socket.close());
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  socket.setMulticastInterface('127.0.0.1');
  socket.setMulticastTTL(0);
  const send = (bytes) => new Promise((sent) => socket.send(bytes, port, '239.255.90.2', sent));
  const servers = [{ type: 'tcp', port: 1234 }];
  const beacon = (change) =>
    JSON.stringify({ sultana: 1, id: 'bad', deviceType: '', servers, ...change });
  const heard = (id) =>
    eventually(async () => {
      await send(beacon({ id }));
      expect(ids(looker)).toContain(id);
    });

  await heard('good-1');
  const malformed = [
    ...['', 'null', '7', '[]', '{', beacon({}).slice(0, -1), '['.repeat(1400)],
    ...[2, '1', undefined].map((sultana) => beacon({ sultana })),
    ...['', 7, null, 'a\u001b[2J', 'a'.repeat(257)].map((id) => beacon({ id })),
    ...[null, 'x'.repeat(2000)].map((deviceType) => beacon({ deviceType })),
    ...[null, {}, 'tcp', [null], [{ type: 'udp', port: 1 }]].map((list) =>
      beacon({ servers: list }),
    ),
    ...[0, -1, 65536, 1.5, '80', null].map((bad) =>
      beacon({ servers: [{ type: 'tcp', port: bad }] }),
    ),
    ...fc.sample(fc.oneof(fc.json(), fc.uint8Array()), { seed: 1, numRuns: 100 }),
  ];
  for (const bytes of malformed) {
    await send(bytes);
    await sleep(0);
  }
  await heard('good-2');
  expect(ids(looker).filter((id) => !id.startsWith('good-'))).toEqual([]);
  expect(looker.errors).toEqual([]);

  // A crowd is listed only so far. Time stands still, so that none of it is forgotten.
  const now = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => now.mockRestore());
  for (let i = 0; ids(looker).length < 1024; i += 32) {
    await Promise.all(
      Array.from({ length: 32 }, (_, k) => send(beacon({ id: `crowd${i + k}-1` }))),
    );
    await sleep(0);
  }
  await send(beacon({ id: 'late-1' }));
  await send(beacon({ id: 'crowd0-1', deviceType: 'last' }));
  await eventually(() =>
    expect(looker.getAllConnections().some((peer) => peer.deviceType === 'last')).toBe(true),
  );
  expect(ids(looker)).toHaveLength(1024);
});

test('an interface that is not there is refused with those that are', () => {
  expect(() => network('looker', { discovery: { interfaces: ['no-such0'] } })).toThrow(
    /no IPv4 interface "no-such0"\. This machine has \w/,
  );
});
