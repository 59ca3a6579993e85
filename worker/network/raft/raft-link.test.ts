// The network over Raft, on links that lose, delay and run short, on a fake clock.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { joinedByRaft, run } from '../../../testing/raft-networks.ts';
import { Raft } from '../../transport/raft.ts';
import { network } from '../../../testing/networks.ts';

const TEXT = 'std_msgs/msg/String';
const TRIGGER = 'std_srvs/srv/Trigger';
const LOSSY = { delayMs: 25, loss: 0.1 };

async function joined(...given: Parameters<typeof joinedByRaft>) {
  const ends = await joinedByRaft(...given);
  const { gui, connection } = ends;
  const listen = (topic: string) => {
    const heard = [];
    const hear = ({ data }, { ageMs }) => heard.push({ data, ageMs });
    const subscriber = gui.node.createSubscriber(topic, TEXT, hear, { connection });
    return Object.assign(heard, { subscriber, texts: () => heard.map(({ data }) => data) });
  };
  const client = (name: string) => gui.node.createClient(name, TRIGGER, { connection });
  return { ...ends, listen, client };
}

it('repairs a topic in time, names it in the statistics, and does not when told not to', async () => {
  const { robot, connection, listen } = await joined(LOSSY);
  const state = robot.node.createPublisher('state', TEXT, { deadlineMs: 300 });
  const heard = listen('state');
  async function shareHeard() {
    await run(1);
    heard.length = 0;
    for (let i = 0; i < 200; i++) {
      state.publish({ data: `${i}` });
      await run(0.02);
    }
    await run(0.5);
    return heard.length / 200;
  }
  expect(await shareHeard()).toBe(1);
  const { carriers, streams } = connection.getLinkStats();
  expect(carriers).toMatchObject([{ name: 'port', inUse: true, inward: { state: 'up' } }]);
  expect(carriers[0].inward.loss).toBeGreaterThan(0.03);
  expect(streams.map(({ name }) => name)).toEqual(['control', 'large replies', 'state']);
  expect(streams[2]).toMatchObject({ direction: 'in', deadlineMs: 300 });
  expect(streams[2].receiving.messages).toBe(200);

  connection.setRepairs(false);
  expect(await shareHeard()).toBeLessThan(0.96);
  heard.subscriber.close();
  expect(connection.getLinkStats().streams).toHaveLength(2);
});

it('gives up what an outage made late, but not what is latched or has no deadline', async () => {
  const { robot, listen, ways } = await joined({ delayMs: 10 });
  const kinds = [{}, { latched: true }, { deadlineMs: Infinity }];
  const publishers = kinds.map((kind, i) => robot.node.createPublisher(`t${i}`, TEXT, kind));
  const heard = kinds.map((_, i) => listen(`t${i}`));
  await run(1);
  for (const [data, loss] of [
    ['during', 1],
    ['after', 0],
  ] as const) {
    ways.in.impairment = { loss };
    await run(0.5);
    for (const publisher of publishers) publisher.publish({ data });
    await run(1);
  }
  expect(heard.map((one) => one.texts())).toEqual([
    ['after'],
    ['during', 'after'],
    ['during', 'after'],
  ]);
});

it('stretches a deadline for as long as the link is longer than that', async () => {
  const { robot, listen, ways, connection } = await joined({ delayMs: 400 });
  const publisher = robot.node.createPublisher('joy', TEXT, { deadlineMs: 100 });
  const heard = listen('joy');
  for (const delayMs of [400, 10, 200]) {
    ways.in.impairment = ways.out.impairment = { delayMs };
    await run(7);
    publisher.publish({ data: `${delayMs}` });
    await run(1);
    const { deadlineMs } = connection.getLinkStats().streams[2];
    expect(deadlineMs).toBeLessThan(1.5 * Math.max(100, 2 * delayMs));
  }
  expect(heard.texts()).toEqual(['400', '10', '200']);
});

it('never begins a call that the link delayed past its expiry', async () => {
  const { robot, client, ways } = await joined({ delayMs: 10 });
  const move = vi.fn();
  robot.node.createService('move', TRIGGER, move);
  await run(1);
  // It comes 20 ms late, and a good while before the word that its caller has given up.
  ways.out.impairment = { delayMs: 320 };
  const late = client('move')
    .call({}, { timeoutMs: 300 })
    .catch((error) => error.code);
  await run(3);
  expect(await late).toBe('timeout');
  expect(move).not.toHaveBeenCalled();
  void client('move').call({}, { timeoutMs: 1000 });
  await run(1);
  expect(move).toHaveBeenCalledOnce();
});

it('answers stop and keeps state fresh while meshes and images cross a slow link', async () => {
  const { robot, client, listen } = await joined({ delayMs: 20, capMbps: 1, loss: 0.02 });
  const message = 'mesh'.repeat(50_000);
  robot.node.createService('meshes', TRIGGER, () => ({ message }));
  robot.node.createService('stop', TRIGGER, () => ({ success: true }));
  for (const [topic, hz, size] of [
    ['state', 20, 200],
    ['image', 10, 100_000],
  ] as const) {
    const publisher = robot.node.createPublisher(topic, TEXT, { queueSize: 1 });
    robot.node.createPeriodicTask(topic, hz, () => publisher.publish({ data: 'x'.repeat(size) }));
  }
  const [states, images] = [listen('state'), listen('image')];
  await run(3);
  states.length = images.length = 0;
  const meshes = client('meshes').call({}, { timeoutMs: 10_000 });
  for (let second = 0; second < 8; second++) {
    const answer = client('stop').call({}, { timeoutMs: 500 }).catch(String);
    await run(1);
    expect(await answer).toMatchObject({ success: true });
  }
  expect((await meshes).message === message).toBe(true);
  expect(states.length).toBeGreaterThan(150);
  expect(images.length).toBeGreaterThanOrEqual(4);
  expect(Math.max(...images.map(({ ageMs }) => ageMs))).toBeLessThan(2500);
});

it('keeps each topic in order wherever a subscription or publisher ends or begins', async () => {
  const size = fc.oneof(fc.nat(500), fc.nat(500), fc.nat(150_000));
  const act = fc.constantFrom('none', 'none', 'resubscribe', 'republish');
  const steps = fc.array(fc.record({ size, act, waitMs: fc.nat(150) }), { minLength: 10 });
  for (const [i, plan] of fc.sample(steps, { seed: 5, numRuns: 6 }).entries()) {
    const link = { ...LOSSY, jitterMs: 20, reorders: true };
    const { robot, gui, connection } = await joined(link, { compression: i === 0 }, i);
    const heard = [];
    const hear = ({ data }) => heard.push(parseInt(data));
    const subscribe = () => gui.node.createSubscriber('a', TEXT, hear, { connection });
    const offer = () => robot.node.createPublisher('a', TEXT, { latched: i % 2 === 1 });
    let [subscriber, publisher] = [subscribe(), offer()];
    for (const [serial, { size, act, waitMs }] of plan.entries()) {
      publisher.publish({ data: `${serial} `.padEnd(size, 'x') });
      if (act === 'resubscribe') subscriber = (subscriber.close(), subscribe());
      if (act === 'republish') publisher = (publisher.close(), offer());
      await run(waitMs / 1000);
    }
    await run(1.5);
    publisher.publish({ data: `${plan.length}` });
    await run(1);
    expect(heard).toEqual(heard.toSorted((a, b) => a - b));
    if (i % 2 === 0) expect(new Set(heard).size).toBe(heard.length);
    expect(heard.at(-1)).toBe(plan.length);
    expect([connection.state, gui.errors, robot.errors]).toEqual(['open', [], []]);
    robot.close();
    await run(1);
  }
});

it.each(['publisher', 'network'])(
  'delivers the last words, once, when the %s closes',
  async (what) => {
    for (let seed = 0; seed < 5; seed++) {
      const { robot, listen, connection } = await joined({ delayMs: 10, loss: 0.2 }, {}, seed);
      const publisher = robot.node.createPublisher('text', TEXT);
      const heard = listen('text');
      await run(1);
      publisher.publish({ data: 'go' });
      await run(0.005);
      publisher.publish({ data: 'halt' });
      (what === 'network' ? robot : publisher).close();
      await run(1.5);
      expect(heard.texts()).toEqual(['go', 'halt']);
      expect(connection.state).toBe(what === 'network' ? 'closed' : 'open');
      robot.close();
    }
  },
);

it('ends the session when the peer’s Raft restarts', async () => {
  const { robot, connection, client, far } = await joined();
  robot.node.createService('wait', TRIGGER, () => new Promise(() => {}));
  await run(0.5);
  const pending = client('wait')
    .call()
    .catch((error) => error.code);
  const post = far.postMessage.bind(far);
  far.postMessage = () => {};
  const output = (packet) => post(packet);
  const restarted = await Raft.create({ carriers: [{ carrier_handle: 0, mtu: 1100, output }] });
  far.addEventListener('message', ({ data }) => data && restarted.receive(data));
  await run(1);
  restarted.close();
  expect(connection.error.message).toBe('The peer has restarted.');
  expect(await pending).toBe('disconnected');
});

it('refuses a deadline that is no time', () => {
  const { node } = network();
  for (const deadlineMs of [0, -1, NaN, 1e9, '5'])
    expect(() => node.createPublisher('a', TEXT, { deadlineMs })).toThrow('A deadline is 1 to');
});
