// Peers and callbacks that keep to the protocol, and ask too much or throw.
import { expect, it, vi } from 'vitest';
import { eventually, join, network } from '../../testing/networks.ts';

const TEXT = 'std_msgs/msg/String';
const TRIGGER = 'std_srvs/srv/Trigger';

it("relays a share of one peer's many topics, and still those of the others", async () => {
  const robot = network('robot', { relay: true });
  const [gui, other, ...floods] = ['gui', 'other', 'a', 'b'].map((id) => network(id));
  const connection = await join(gui, robot);
  for (const flood of floods) {
    for (let i = 0; i < 6000; i++) flood.node.createPublisher(`${flood.id}/${i}`, TEXT);
    await join(flood, robot);
  }
  other.node.createPublisher('note', TEXT);
  await join(other, robot);
  await eventually(() => expect(connection.error ?? connection.getTopicCodec('note')).toBeTruthy());
  expect(connection.error).toBeUndefined();
  expect(connection.getEndpoints()).toHaveLength(2 * 256 + 1);
  expect(robot.errors.map(String)).toEqual(floods.map(({ id }) => expect.stringContaining(id)));
});

it("takes another peer's call, and a stop, while one has too many waiting", async () => {
  const [robot, gui, flood] = ['robot', 'gui', 'flood'].map((id) => network(id));
  let open;
  const gate = new Promise((done) => (open = done));
  robot.node.createService('slow', TRIGGER, () => gate);
  robot.node.createService('stop', TRIGGER, () => {}, { immediate: true });
  const [ofGui, ofFlood] = [await join(gui, robot), await join(flood, robot)];
  const call = ({ node }, connection, name) =>
    node.createClient(name, TRIGGER, { connection }).call({}, { timeoutMs: 60_000 });
  const many = Array.from({ length: 1100 }, () => call(flood, ofFlood, 'slow').catch(String));
  expect(await many.at(-1)).toMatch(/too many calls/i);
  const one = call(gui, ofGui, 'slow').catch(String);
  await Promise.all([call(gui, ofGui, 'stop'), call(flood, ofFlood, 'stop')]);
  open({ success: true });
  expect(await one).toMatchObject({ success: true });
});

it('reports a listener that throws, and keeps the connection', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  const fail = () => {
    throw new Error('A bug.');
  };
  robot.onConnection(fail);
  const connection = await join(gui, robot);
  connection.onChange(fail);
  robot.node.createPublisher('text', TEXT);
  await eventually(() => expect(gui.errors).toHaveLength(1));
  expect([connection.state, robot.errors.map(String)]).toEqual(['open', ['Error: A bug.']]);
});

it('refuses more parameter text than a file may have', async () => {
  const { node } = network();
  node.parameters.declare('list', { value: [1] });
  node.serveParameters();
  const request = { names: ['list'], values: ['[1]'.padEnd(4 * 2 ** 20 + 1 - 'list'.length)] };
  const answer = await node.createClient('parameters/set').call(request, { timeoutMs: 60_000 });
  expect(answer.message).toMatch(/at most 4 MB/);
});

it('fetches parameters once, though they keep changing while it does', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  const gain = robot.node.parameters.declare('gain', { value: 0 });
  robot.node.serveParameters();
  const connection = await join(gui, robot);
  // Each fetch is overtaken by a few notices.
  const service = robot.node.context.network.directory.services.get('parameters/get');
  const answer = service.call.bind(service);
  const fetches = vi.spyOn(service, 'call').mockImplementation(async (call) => {
    for (let i = 0; i < 3 && gain.asNumber() < 30; i++)
      await robot.node.createParameterClient().set({ gain: gain.asNumber() + 1 });
    return answer(call);
  });
  let latest;
  gui.node.createParameterClient({ connection }).watch(([{ value }]) => (latest = value));
  await eventually(() => expect(latest).toBeDefined());
  gain.value = 100;
  await eventually(() => expect(latest).toBe(100));
  expect(fetches).toHaveBeenCalledOnce();
});
