import { expect, it } from 'vitest';
import { FoxgloveRobot } from '../../../testing/foxglove-robot.ts';
import { call, connect, NEVER, served, until } from '../../../testing/ros-peers.ts';
import { ROVER_MESH_URI } from '../../../testing/ros-rover.ts';

const RULE = '='.repeat(80);
const start = (options) => served(FoxgloveRobot.start(options));

async function layoutOf(channel) {
  const robot = await start({ bare: true });
  robot.server.addChannel({ topic: '/t', encoding: 'cdr', schemaName: 'lab/Sample', ...channel });
  return (await connect(robot)).topics.get('/t').layout;
}

it.each([
  [
    'both forms of a name',
    {
      schema: `# Hi\r\nlab/msg/A a\r\nB b # too\r\n${RULE}\r\nMSG: lab/A\r\n${RULE}\r\nMSG: lab/msg/B\r\nbool on\r\n`,
    },
    { a: {}, b: { on: false } },
  ],
  [
    'a standard type left out',
    { schema: 'builtin_interfaces/Time at' },
    { at: { sec: 0, nanosec: 0 } },
  ],
  ['no fields', { schema: '', schemaEncoding: 'ros2msg' }, {}],
  [
    'a definition that the bridge lacks',
    { encoding: '', schema: '', schemaName: 'std_msgs/msg/Bool' },
    { data: false },
  ],
  [
    'IDL',
    {
      schemaEncoding: 'ros2idl',
      schema: 'module lab { module msg { struct Sample { float x; }; }; };',
    },
    { x: 0 },
  ],
])('reads a schema with %s', async (_, channel, message) => {
  expect((await layoutOf(channel)).codec().create()).toEqual(message);
});

it.each([
  [
    { encoding: 'protobuf', schema: 'AAAA' },
    /"protobuf", and only cdr and json are read\. Publish/,
  ],
  [{ encoding: 'json', schema: '{"type":"object"}' }, /"jsonschema", and only ros2msg and ros2idl/],
  [{ encoding: '', schema: '' }, /no definition of "lab\/msg\/Sample"\. Source the workspace/],
  [{ schema: 'Missing part' }, /lab\/msg\/Missing.* is not defined/],
  [{ schema: '', schemaName: '<img src=x>' }, /"<img src=x>" is not a type name/],
])('refuses %j for that topic alone', async (channel, error) => {
  const layout = await layoutOf(channel);
  expect(layout.schema).toBe('');
  expect(() => layout.codec()).toThrow(error);
});

it('speaks JSON with a server that does, and drops other encodings', async () => {
  const robot = await start({ encodings: ['json'] });
  const channel = {
    schemaName: 'geometry_msgs/msg/Point',
    schema: '{}',
    schemaEncoding: 'jsonschema',
  };
  const ids = ['json', 'protobuf'].map((encoding) =>
    robot.server.addChannel({ ...channel, topic: encoding, encoding }),
  );
  const peer = await connect(robot);
  const heard = [];
  for (const name of ['json', 'protobuf'])
    peer.subscribe(name, (bytes) =>
      heard.push(peer.topics.get('json').layout.codec().decode(bytes)),
    );
  const drive = peer.topics.get('/cmd_vel');
  peer.advertise(drive).publish(drive.layout.codec().encode({ linear: { x: 1 } }));
  await until(() => expect(robot.commands[0].velocity).toEqual([1, 0, 0]));
  for (const id of ids.toReversed())
    for (const text of ['{"x":"far"}', '{', '{"x":1,"z":null}'])
      robot.server.sendMessage(id, 0n, Buffer.from(text));
  await until(() => expect(heard).toEqual([{ x: 1, y: 0, z: NaN }]));
  expect(peer.warnings).toEqual([
    expect.stringMatching(/"protobuf" was dropped/),
    expect.stringMatching(/"json" was dropped.* x: expected a number/),
  ]);
});

it('fetches assets', async () => {
  const robot = await start();
  const peer = await connect(robot);
  expect(await peer.fetchAsset(ROVER_MESH_URI, NEVER)).toEqual(robot.assets.get(ROVER_MESH_URI));
  await expect(peer.fetchAsset('package://none/a.stl', NEVER)).rejects.toThrow(
    /Failed to retrieve/,
  );
});

it('asks for nothing that the server cannot do', async () => {
  const peer = await connect(await start({ capabilities: [] }));
  expect(() => peer.advertise(peer.topics.get('/cmd_vel'))).toThrow(
    'lacks the "clientPublish" capability',
  );
  await expect(call(peer, '/reset_odometry')).rejects.toThrow('lacks the "services" capability');
  await expect(peer.fetchAsset(ROVER_MESH_URI, NEVER)).rejects.toThrow(
    'lacks the "assets" capability',
  );
  await expect(peer.setParameters([], NEVER)).rejects.toThrow('lacks the "parameters" capability');
  await expect(peer.sendGoal('/dock', new Uint8Array(0), NEVER, () => {})).rejects.toThrow(
    'include_hidden',
  );
  expect(await peer.getParameters(NEVER)).toEqual([]);
});

it('passes on warnings and errors, and not information', async () => {
  const robot = await start();
  const peer = await connect(robot);
  for (const level of [0, 1, 2]) robot.server.sendStatus({ level, message: `Level\n${level}` });
  await until(() =>
    expect(peer.warnings).toEqual(['The server says: Level 1', 'The server says: Level 2']),
  );
});

it('has parameters of bytes, and of no node', async () => {
  const robot = await start({ bare: true });
  robot.parameters.set('key', { value: Uint8Array.of(1) });
  const key = { node: '', name: 'key', value: Uint8Array.of(0, 255) };
  expect(await (await connect(robot)).setParameters([key], NEVER)).toEqual([key]);
});

it('keeps a name that has two types until both have gone', async () => {
  const robot = await start({ bare: true });
  const [, second] = ['Bool', 'Int8'].map((type) =>
    robot.server.addChannel({
      topic: '/t',
      encoding: 'cdr',
      schemaName: `std_msgs/${type}`,
      schema: '',
    }),
  );
  const peer = await connect(robot);
  expect(peer.topics.get('/t').type).toBe('std_msgs/msg/Int8');
  robot.server.removeChannel(second);
  await until(() => expect(peer.topics.get('/t').type).toBe('std_msgs/msg/Bool'));
});

it('sends the filler byte of an empty goal, which a flattened schema leaves out', async () => {
  const robot = await start({ bare: true });
  robot.addAction('/dock', 'lab/action/Dock', {
    goal: '',
    result: 'bool docked',
    feedback: '',
    run: async () => ({ docked: true }),
  });
  const sizes = [];
  robot.server.on('serviceCallRequest', ({ data }) => sizes.push(data.byteLength));
  const peer = await connect(robot);
  const { goal, result } = peer.actions.get('/dock');
  const outcome = await peer.sendGoal('/dock', goal.codec().encode({}), NEVER, () => {});
  expect([sizes[0], result.codec().decode(outcome.result)]).toEqual([4 + 16 + 1, { docked: true }]);
});

it('leaves out channels that are malformed or past the limit', async () => {
  const robot = await start({ bare: true });
  const peer = await connect(robot);
  const many = Array.from({ length: 10_001 }, (_, id) => ({ id, topic: `/t${id}` }));
  const channels = [null, { id: -1, topic: '/a' }, { id: 1, topic: 'x'.repeat(1025) }, ...many];
  robot.sendRaw(JSON.stringify({ op: 'advertise', channels }));
  await until(() => expect(peer.topics.size).toBe(10_000));
  expect(peer.warnings).toHaveLength(4);
  expect(peer.warnings[3]).toMatch(/more than 10,000 names.*"\/t10000" is left out/);
});

it('knows that a listing of parameters holds up the server until it is answered', async () => {
  const robot = await served(FoxgloveRobot.start({ bare: true }));
  const peer = await connect(robot);
  robot.freeze();
  const listing = new AbortController();
  const asked = peer.getParameters(listing.signal).catch(() => {});
  await until(() => expect(peer.isHeldUp()).toBe(true));
  listing.abort();
  await asked;
  expect(peer.isHeldUp()).toBe(false);
});
