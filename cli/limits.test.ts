// Limits of the disk and of a server that no other test passes.
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { lower } from '../testing/limits.ts';
import { eventually, network } from '../testing/networks.ts';
import { FoxgloveGateway } from '../worker/gateway/gateway.ts';
import { LIMITS } from '../worker/formats/limits.ts';
import { Subscription } from './console/subscription.ts';
import { walk } from './host/walk.ts';
import { served, upgrade } from './security/testing.ts';
import { rig } from './testing/console-rig.ts';
import { folderWith, sultana } from './testing/harness.ts';
import { WORKSPACE_LIMITS } from './workspace/limits.ts';

const nested = (top) =>
  folderWith(
    Object.fromEntries([1, 2, 3, 4].map((depth) => [`${top}/${'a/'.repeat(depth)}x`, ''])),
  );

it('ends a search on disk at its limit of entries', async () => {
  const root = nested('.');
  expect(await walk(root)).toHaveLength(4);
  lower(LIMITS, 'searchEntries', 50_000, 5);
  expect(await walk(root)).toHaveLength(2);
});

it('refuses a workspace past its limit of entries', async () => {
  lower(WORKSPACE_LIMITS, 'entries', 1_000_000, 5);
  expect((await sultana('setup', nested('src'))).stderr).toContain('or 5 entries');
});

it('gives a device 32 links, and 48 characters of its name', async () => {
  const { state, web } = await served(['--secure']);
  const { token, ca } = state.credentials('x'.repeat(49));
  expect(state.pairings.devices()[0].name).toHaveLength(48);
  const statuses = [];
  for (let i = 0; i < 33; i++)
    statuses.push(await upgrade(`${web}/?token=${token}`, ['sultana'], { ca }));
  expect(statuses.slice(31)).toEqual([101, 429]);
});

it('refuses 65 threads', async () => {
  const { stderr } = await sultana('train', 'ballbot', '--out', folderWith({}), '--threads', '65');
  expect(stderr).toContain('from 0 to 64');
});

it("reads a Foxglove client's message of 4 MB, and closes at a larger one", async () => {
  const robot = network('robot');
  const gateway = new FoxgloveGateway(robot);
  const { address } = await robot.launchServer({ type: 'websocket', port: 0, gateway });
  const socket = new WebSocket(address, 'foxglove.sdk.v1');
  onTestFinished(() => socket.terminate());
  const told = [];
  socket.on('message', (text) => told.push(JSON.parse(text).op));
  await once(socket, 'open');
  socket.send(Buffer.alloc(4 * 2 ** 20));
  await eventually(() => expect(told).toContain('status'));
  socket.send(Buffer.alloc(4 * 2 ** 20 + 1));
  await new Promise((closed) => socket.on('error', () => {}).on('close', closed));
  expect(told.filter((op) => op === 'status')).toHaveLength(1);
});

it("keeps 1,000 messages for a console's output that is behind, and loses the oldest", async () => {
  const { robot, session } = await rig();
  const counts = robot.node.createPublisher('count', 'std_msgs/msg/Int32', { queueSize: 2000 });
  await session.connect(robot.address, session.closed);
  const printed = [];
  let drain;
  const drained = new Promise((resolve) => (drain = resolve));
  vi.spyOn(session.printer, 'message').mockImplementation(({ message }) =>
    printed.push(message.data),
  );
  vi.spyOn(session.printer, 'backlog').mockReturnValueOnce(drained);
  const subscription = new Subscription(session, 'count', false, Infinity);
  onTestFinished(() => subscription.close());
  const { node, connection } = session.chosen();
  let last;
  node.createSubscriber('count', undefined, ({ data }) => (last = data), { connection });
  await eventually(() => expect(counts.hasSubscribers()).toBe(true));
  counts.publish({ data: 0 });
  await eventually(() => expect(printed).toEqual([0]));
  for (let data = 1; data <= 1001; data++) counts.publish({ data });
  await eventually(() => expect(last).toBe(1001));
  drain();
  await eventually(() => expect(printed.at(-1)).toBe(1001));
  expect([printed.length, printed[1]]).toEqual([1001, 2]);
});
