import { parse } from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg2-serialization';
import { McapIndexedReader, McapStreamReader, TempBuffer } from '@mcap/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { eventually, join, network } from '../../testing/networks.ts';
import { collect, openBytes } from '../../testing/recordings.ts';
import { MEGABYTE } from '../formats/limits.ts';
import { PACKET_TYPE, VIDEO_NODE } from '../video/names.ts';
import { choiceByPatterns, usualChoice } from './choice.ts';
import { Recorder } from './recorder.ts';

const INT = 'std_msgs/msg/Int32';

function record(connection, options = {}) {
  const pieces = [];
  const append = async (more) => void pieces.push(...more);
  const recorder = new Recorder(connection, { choice: () => true, append, ...options });
  onTestFinished(() => void recorder.stop());
  const reach = (count) => eventually(() => expect(recorder.tally.messages).toBe(count));
  return { recorder, reach, pieces, file: () => new Uint8Array(Buffer.concat(pieces)) };
}

const heard = (publisher) => eventually(() => expect(publisher.hasSubscribers()).toBe(true));

/** With nothing of ours. */
async function readIndexed(bytes) {
  const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(bytes) });
  const messages = [];
  for await (const { channelId, data } of reader.readMessages({ validateCrcs: true })) {
    const { topic, schemaId } = reader.channelsById.get(channelId);
    const text = new TextDecoder().decode(reader.schemasById.get(schemaId).data);
    messages.push([topic, new MessageReader(parse(text, { ros2: true })).readMessage(data)]);
  }
  return { reader, messages };
}

it('writes what @mcap/core’s readers and Foxglove’s codec read, as rosbag2 would have it', async () => {
  const robot = network('robot');
  robot.node
    .createPublisher('robot_description', 'std_msgs/msg/String', { latched: true })
    .publish({ data: '<robot/>' });
  const { recorder, reach, file } = record(await join(network(), robot));
  await reach(1);
  const later = robot.node.createPublisher('arm/odom', 'nav_msgs/msg/Odometry');
  await heard(later);
  later.publish({ child_frame_id: 'base', pose: { pose: { position: { x: 1.5 } } } });
  await reach(2);
  const outcome = await recorder.stop();

  const { reader, messages } = await readIndexed(file());
  expect(messages).toMatchObject([
    ['/robot_description', { data: '<robot/>' }],
    ['/arm/odom', { child_frame_id: 'base', pose: { pose: { position: { x: 1.5 } } } }],
  ]);
  expect(reader.header.profile).toBe('ros2');
  expect(reader.schemasById.get(2)).toMatchObject({
    name: 'nav_msgs/msg/Odometry',
    encoding: 'ros2msg',
  });
  const qos = [...reader.channelsById.values()].map(({ metadata }) =>
    parseYaml(metadata.get('offered_qos_profiles')),
  );
  expect(qos).toMatchObject([
    [{ durability: 1, deadline: { sec: 9223372036 } }],
    [{ durability: 2 }],
  ]);
  expect(Math.abs(Number(reader.statistics.messageStartTime) / 1e6 - Date.now())).toBeLessThan(
    60_000,
  );
  expect(outcome).toMatchObject({ messages: 2, dropped: 0, bytes: file().length });
  const stream = new McapStreamReader({ validateCrcs: true });
  stream.append(file());
  while (stream.nextRecord());
  expect(stream.done()).toBe(true);
});

it('saves each second, and carries on through a reconnection without fetching the meshes again', async () => {
  const robot = network('robot');
  const count = robot.node.createPublisher('count', INT);
  const meshes = robot.node.createPublisher('robot_meshes', 'sultana_msgs/msg/MeshSet', {
    latched: true,
  });
  meshes.publish({});
  const connection = await join(network(), robot, 'tcp');
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const { recorder, reach, file } = record(connection);
  await heard(count);
  count.publish({ data: 1 });
  await reach(2);
  await vi.advanceTimersByTimeAsync(1000);
  expect(await collect((await openBytes(file())).read())).toHaveLength(2);

  robot.getConnections()[0].close();
  await heard(count);
  count.publish({ data: 2 });
  await reach(3);
  await recorder.stop();
  const { reader, messages } = await readIndexed(file());
  expect(messages.map(([topic, { data }]) => data ?? topic)).toEqual(['/robot_meshes', 1, 2]);
  expect([reader.channelsById.size, meshes.hasSubscribers()]).toEqual([2, false]);
});

it('drops and counts what stalled storage has no room for, but not a latched message', async () => {
  const robot = network('robot');
  const bulk = robot.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray');
  const state = robot.node.createPublisher('state', 'std_msgs/msg/UInt8MultiArray', {
    latched: true,
  });
  let resume;
  const stalled = new Promise((resolve) => (resume = resolve));
  const local = { directory: robot.node.context.network.directory, onChange: () => () => {} };
  const { recorder } = record(local, { append: () => stalled });
  const data = new Uint8Array(8 * MEGABYTE);
  for (let i = 0; i < 10; i++) bulk.publish({ data });
  state.publish({ data });
  resume();
  expect(await recorder.stop()).toMatchObject({
    dropped: 3,
    topics: [
      { name: 'bulk', messages: 7, dropped: 3 },
      { name: 'state', messages: 1, dropped: 0 },
    ],
  });
});

it('leaves out a topic for which a reader would have no room', async () => {
  const robot = network('robot');
  for (let i = 0; i <= 4000; i++) robot.node.createPublisher(`t${i}`, INT);
  const local = { directory: robot.node.context.network.directory, onChange: () => () => {} };
  const { recorder, file } = record(local);
  expect((await recorder.stop()).leftOut).toEqual(['t4000']);
  expect((await openBytes(file())).catalog.channels.size).toBe(4000);
});

it('ends by itself when storage fails, and tells what was saved', async () => {
  const robot = network('robot');
  const bulk = robot.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray');
  const saved = [];
  async function append(pieces, { messages }) {
    if (messages > 1) throw new Error('Full.');
    saved.push(...pieces);
  }
  const { recorder, reach } = record(await join(network(), robot), { append });
  await heard(bulk);
  for (const count of [1, 2]) {
    bulk.publish({ data: new Uint8Array(MEGABYTE) });
    await reach(count);
  }
  const file = Buffer.concat(saved);
  expect(await recorder.finished).toMatchObject({
    failure: { message: 'Full.' },
    messages: 1,
    bytes: file.length,
  });
  expect(await collect((await openBytes(file)).read())).toHaveLength(1);
  await eventually(() => expect(bulk.hasSubscribers()).toBe(false));
});

it('asks for a key frame when it joins video midway', async () => {
  const robot = network('robot');
  const video = robot.node.createPublisher('eye/video', PACKET_TYPE);
  const asked = [];
  robot.node.createService(
    'video/key_frame',
    'sultana_msgs/srv/RequestKeyFrame',
    ({ pts }) => void asked.push(pts),
  );
  const { reach } = record(await join(network(), robot));
  await heard(video);
  video.publish({ encoding: 'vp8', pts: 41n, data: [1] });
  await reach(1);
  await eventually(() => expect(asked).toEqual([41n]));
});

it('chooses each camera once, and its smallest form over a remote link', () => {
  const [raw, jpeg] = ['Image', 'CompressedImage'].map((name) => `sensor_msgs/msg/${name}`);
  const offered = new Map(
    Object.entries({
      a: raw,
      'a/video': PACKET_TYPE,
      b: raw,
      'b/video': PACKET_TYPE,
      'b/compressed': jpeg,
      'b/compressed/video': PACKET_TYPE,
      depth: raw,
      'own/video': PACKET_TYPE,
      tf_static: 'tf2_msgs/msg/TFMessage',
    }).map(([name, type]) => [name, { type, node: /^[ab].*video/.test(name) ? VIDEO_NODE : '' }]),
  );
  const chosen = (choice) => [...offered.keys()].filter((name) => choice(name, offered)).join(' ');
  expect(chosen(usualChoice(true))).toBe('a/video b/compressed/video depth own/video tf_static');
  expect(chosen(usualChoice(false))).toBe('a b b/compressed depth own/video tf_static');
  expect(chosen(choiceByPatterns(usualChoice(true), ['/a*'], ['*/video']))).toBe('a tf_static');
});
