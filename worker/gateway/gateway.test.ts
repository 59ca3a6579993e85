// Against Foxglove's own client, schema parser and codec.
import { expect, it } from 'vitest';
import { DiskFiles } from '../../cli/host/disk-files.ts';
import { start } from '../../cli/testing/processes.ts';
import { foxgloveClient, readerOf, writerOf } from '../../testing/foxglove-client.ts';
import { eventually, network } from '../../testing/networks.ts';
import { readMesh } from '../formats/mesh/read-mesh.ts';
import { loadRobot, MessageRegistry } from '../index.ts';
import { toMeshSet } from '../robot/description.ts';
import { FoxgloveGateway } from './gateway.ts';
import { schemaText } from './payload.ts';

const TWIST = 'geometry_msgs/msg/Twist';

async function served() {
  const robot = network('robot');
  const gateway = new FoxgloveGateway(robot);
  const { address } = await robot.launchServer({ type: 'websocket', port: 0, gateway });
  return Object.assign(robot, { address });
}

it.each(['foxglove.websocket.v1', 'foxglove.sdk.v1'])(
  'offers topics as they come and go under %s, and a latched message to a late subscriber',
  async (subprotocol) => {
    const robot = await served();
    const mode = robot.node.createPublisher('mode', 'std_msgs/msg/String', { latched: true });
    mode.publish({ data: 'idle' });
    const fox = await foxgloveClient(robot.address, subprotocol);
    expect(fox.socket.protocol).toBe(subprotocol);
    expect(fox.info).toMatchObject({ sessionId: robot.id, supportedEncodings: ['cdr', 'json'] });
    const modes = await fox.subscribe('/mode');
    await eventually(() => expect(modes).toEqual([{ data: 'idle' }]));

    const twist = robot.node.createPublisher('base/twist', TWIST);
    expect(twist.hasSubscribers()).toBe(false);
    const twists = await fox.subscribe('/base/twist');
    await eventually(() => expect(twist.hasSubscribers()).toBe(true));
    twist.publish({ angular: { z: 0.5 } });
    await eventually(() => expect(twists).toMatchObject([{ angular: { x: 0, z: 0.5 } }]));
    twist.close();
    await eventually(() => expect([...fox.channels.keys()]).toEqual(['/mode']));
    fox.socket.close();
    await eventually(() => expect(robot.getConnections()).toEqual([]));
    expect([mode.hasSubscribers(), fox.statuses, robot.errors]).toEqual([false, [], []]);
  },
);

it("gives schemas that Foxglove's parser and codec read, for every type that we ship", () => {
  const registry = new MessageRegistry();
  const types = registry.types();
  expect(types.length).toBeGreaterThan(100);
  for (const type of types) {
    const codec = registry.codec(type);
    const read = readerOf(schemaText(codec)).readMessage(codec.encode({}));
    expect(codec.decode(writerOf(schemaText(codec)).writeMessage(read)), type).toEqual(
      codec.create(),
    );
  }
});

it('publishes for a client in CDR and JSON, and says what is wrong with a message', async () => {
  const robot = await served();
  const heard = [];
  robot.onConnection((connection) =>
    robot.node.createSubscriber('cmd_vel', TWIST, ({ linear }) => heard.push(linear.x), {
      connection,
    }),
  );
  const fox = await foxgloveClient(robot.address);
  const id = fox.client.advertise({
    topic: '/cmd_vel',
    encoding: 'cdr',
    schemaName: 'geometry_msgs/Twist',
  });
  await eventually(() => expect(robot.getConnections()[0].getTopicCodec('cmd_vel')).toBeDefined());
  const writer = writerOf(robot.registry.codec(TWIST).schema);
  fox.client.sendMessage(id, writer.writeMessage({ linear: { x: 1, y: 0, z: 0 } }));
  fox.client.sendMessage(id, Uint8Array.of(0, 1, 0, 0, 7));
  await eventually(() => expect(heard).toEqual([1]));
  fox.client.unadvertise(id);

  const publish = fox.advertise('/cmd_vel', TWIST);
  const unheard = fox.advertise('/nowhere', TWIST);
  fox.advertise('/odd', 'no_msgs/msg/Such');
  publish({ linear: { x: 'fast' } });
  await eventually(() => {
    publish({ linear: { x: 2 } });
    unheard({});
    expect(heard).toContain(2);
    expect(fox.statuses).toEqual([
      expect.stringMatching(/decode geometry_msgs\/msg\/Twist/),
      expect.stringMatching(/"no_msgs\/msg\/Such" is not known here/),
      expect.stringMatching(/linear\.x/),
      expect.stringMatching(/Nothing here listens to "\/nowhere"/),
    ]);
  });
});

it('calls services, and tells of a failure in both of the ways that clients look for', async () => {
  const robot = await served();
  const service = robot.node.createService('light', 'std_srvs/srv/SetBool', ({ data }) => {
    if (!data) throw new Error('It is dark.');
    return { success: true, message: 'on' };
  });
  const fox = await foxgloveClient(robot.address);
  expect(await fox.call('/light', { data: true })).toEqual({ success: true, message: 'on' });
  await expect(fox.call('/light', { data: false })).rejects.toThrow('It is dark.');
  await eventually(() => expect(fox.statuses).toEqual([expect.stringContaining('It is dark.')]));

  const answer = new Promise((resolve) => fox.client.on('serviceCallResponse', resolve));
  const data = new DataView(new TextEncoder().encode('{"data": true}').buffer);
  const serviceId = fox.services.get('/light').id;
  fox.client.sendServiceCallRequest({ serviceId, callId: 9, encoding: 'json', data });
  const json = new TextDecoder().decode((await answer).data);
  expect(JSON.parse(json)).toEqual({ success: true, message: 'on' });
  service.close();
  await eventually(() => expect(fox.services.size).toBe(0));
});

it('gets, sets and follows parameters, and gives back the value that a refusal left', async () => {
  const robot = await served();
  const tree = robot.node.parameters;
  tree.load('gait:\n  height: {value: 1, dtype: double, min: 0, max: 2}\n  name: trot\n', {
    file: 'a',
  });
  robot.node.serveParameters();
  const fox = await foxgloveClient(robot.address);
  const height = () => fox.parameters.get('/gait/height');
  fox.client.getParameters([], 'all');
  await eventually(() => expect(height()).toMatchObject({ value: 1, type: 'float64' }));
  fox.client.setParameters([{ name: '/gait/height', value: 1.5 }], 'set');
  await eventually(() => expect(height().value).toBe(1.5));

  fox.parameters.clear();
  fox.client.setParameters([{ name: '/gait/height', value: 3 }], 'refused');
  await eventually(() => expect(height().value).toBe(1.5));
  expect(fox.statuses).toEqual([expect.stringContaining('gait/height')]);

  fox.client.subscribeParameterUpdates(['/gait/name']);
  tree.assign({ 'gait/name': 'pace', 'gait/height': 0.5 });
  await eventually(() => expect(fox.parameters.get('/gait/name').value).toBe('pace'));
  expect(height().value).toBe(1.5);
});

it("serves the robot's meshes and textures at the addresses in its URDF, and no other file", async () => {
  const robot = await served();
  const model = await loadRobot('public/robots/saluki/saluki.urdf', new DiskFiles());
  const [uri, { parts }] = [...model.meshes][0];
  const texture = { mimeType: 'image/png', bytes: Uint8Array.of(1, 2, 3) };
  const uvs = Float32Array.from({ length: (parts[0].positions.length / 3) * 2 }, () => 0.25);
  const painted = { ...parts[0], uvs, material: { color: [1, 1, 1, 1], texture } };
  const bare = { ...parts[0], material: undefined };
  const meshes = new Map([[`a&b/${uri}`, { parts: [parts[0], painted, bare] }]]);
  const latch = (name, type, message) =>
    robot.node.createPublisher(name, type, { latched: true }).publish(message);
  latch('robot_meshes', 'sultana_msgs/msg/MeshSet', toMeshSet({ meshes }));
  latch('robot_description', 'std_msgs/msg/String', {
    data: `<robot name="r"><link name="l"><visual><geometry><mesh filename='a&amp;b/${uri}'/></geometry>
      <material name="red"><color rgba="1 0 0 0.5"/></material></visual></link></robot>`,
  });

  const fox = await foxgloveClient(robot.address);
  const descriptions = await fox.subscribe('/robot_description');
  await eventually(() => expect(descriptions).toHaveLength(1));
  const path = /filename="(package:.*?\.dae)"/.exec(descriptions[0].data)[1];
  async function bytesAt(address) {
    const { data } = await fox.fetchAsset(address);
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }
  const read = await readMesh({
    path,
    bytes: await bytesAt(path),
    openTexture: async (wanted) => ({ bytes: await bytesAt(new URL(wanted.uri, path).href) }),
    warn: (problem) => expect.fail(problem.cause),
  });
  const corners = ({ indices, positions }) => Array.from(indices, (i) => positions[3 * i + 2]);
  expect(corners(read.parts[0])).toEqual(corners(parts[0]).map((z) => expect.closeTo(z, 5)));
  expect(read.parts[0].material.color).toEqual(
    parts[0].material.color.map((channel) => expect.closeTo(channel)),
  );
  expect([read.parts[1].material.texture.bytes, read.parts[1].uvs[1]]).toEqual([
    texture.bytes,
    0.25,
  ]);
  expect(read.parts[2].material.color).toEqual([1, 0, 0, 0.5]);
  for (const other of ['package.json', 'package://sultana/../package.json'])
    expect((await fox.fetchAsset(other)).error).toMatch(/not among the robot's meshes/);
});

it('is read from a `sultana robot` process', async () => {
  const running = start('dist/lib/cli.js', 'robot', '--port', '0', '--start', 'off');
  await eventually(() => expect(running.stdout).toContain('\n'));
  const fox = await foxgloveClient(running.stdout.trim());
  const states = await fox.subscribe('/joint_states');
  await eventually(() => expect(states.length).toBeGreaterThan(1));
  expect([states[1].name.length, states[1].position.length]).toEqual([12, 12]);
  expect(await fox.call('/describe_robot')).toMatchObject({ is_real_robot: false });
  for (const { schema } of fox.channels.values()) readerOf(schema);
  const [description] = await fox.subscribe('/robot_description').then(async (all) => {
    await eventually(() => expect(all).toHaveLength(1));
    return all;
  });
  const asset = await fox.fetchAsset(/filename="(.*?)"/.exec(description.data)[1]);
  expect(new TextDecoder().decode(asset.data)).toContain('<COLLADA');
  expect(fox.statuses).toEqual([]);
});
