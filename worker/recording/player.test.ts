import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually, join, network } from '../../testing/networks.ts';
import { counter, openBytes, writeBag } from '../../testing/recordings.ts';
import { NETWORK_LIMITS } from '../network/limits.ts';
import { PACKET_TYPE } from '../video/names.ts';
import { Player } from './player.ts';

async function replay(topics, studio = network('studio')) {
  const recording = await openBytes(await writeBag(topics, { compression: 'zstd' }));
  const { port1, port2 } = new MessageChannel();
  const player = new Player(recording, port2);
  onTestFinished(() => player.close());
  const connection = await studio.connect(port1);
  function watch(topic, read = ({ data }) => data) {
    const heard = [];
    studio.node.createSubscriber(topic, undefined, (one) => heard.push(read(one)), { connection });
    /** Waits for these, and forgets them. */
    return async (...expected) => {
      await eventually(() => expect(heard).toEqual(expected));
      heard.length = 0;
    };
  }
  return { player, connection, watch };
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const ended = (player) => eventually(() => expect(player.state.playing).toBe(false));

it('plays each message once and in order, stops at the end, and begins again', async () => {
  const { player, watch } = await replay([counter('/a', 50), counter('/b', 5, 1, 0.05)]);
  const [a, b] = [watch('a'), watch('b')];
  await Promise.all([a(0), b(0)]);
  player.setSpeed(100);
  player.play();
  await Promise.all([a(...range(1, 49)), b(...range(1, 4)), ended(player)]);
  expect(player.state).toMatchObject({ time: 4.9, seconds: 4.9 });
  player.play();
  await a(...range(0, 49));
});

it('keeps to its speed, and stands still while paused', async () => {
  const { player } = await replay([counter('/a', 100)]);
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  player.setSpeed(2);
  player.play();
  await vi.advanceTimersByTimeAsync(1000);
  player.pause();
  await vi.advanceTimersByTimeAsync(5000);
  expect(player.state.time).toBeCloseTo(2, 1);
  player.setSpeed(0.5);
  player.play();
  await vi.advanceTimersByTimeAsync(2000);
  expect(player.state.time).toBeCloseTo(3, 1);
});

it('restores the last message of each topic at a seek, and for a panel that opens later', async () => {
  const described = {
    name: '/arm/robot_description',
    type: 'std_msgs/msg/String',
    messages: [[2, { data: 'urdf' }]],
  };
  const { player, watch } = await replay([
    counter('/a', 300),
    counter('/late', 3, 5, 10),
    described,
  ]);
  const [a, late] = [watch('a'), watch('late')];
  await Promise.all([a(0), watch('robot_description')('urdf')]);
  for (const seconds of [3, 29, 17.25]) void player.seek(seconds);
  await Promise.all([a(172), late(1)]);
  await watch('a')(172);
  await player.seek(1);
  await Promise.all([a(10), late(0)]);
  expect(player.state).toMatchObject({ time: 1, playing: false, seeks: 2 });
});

it('restores the transforms of every publisher', async () => {
  const transforms = (name, ...sent) => ({
    name,
    type: 'tf2_msgs/msg/TFMessage',
    messages: sent.map(([seconds, child_frame_id]) => [
      seconds,
      { transforms: [{ child_frame_id }] },
    ]),
  });
  const { player, watch } = await replay([
    transforms('/tf_static', [0, 'lidar'], [9, 'tool']),
    transforms('/tf_static', [0.1, 'camera']),
    transforms('/tf', [1, 'old'], [5, 'before'], [9.5, 'base'], [9.7, 'wheel'], [20, 'later']),
  ]);
  const children = (message) => message.transforms.map((one) => one.child_frame_id).join();
  const fixed = watch('tf_static', children);
  await fixed('lidar,camera');
  await player.seek(10);
  await Promise.all([fixed('lidar,camera,tool'), watch('tf', children)('before', 'base', 'wheel')]);
  await player.seek(5);
  await fixed('lidar,camera');
});

it('begins video at a key frame, with the settings before it', async () => {
  // H.264's units: 7 is settings, 5 a key frame and 1 another.
  const messages = range(0, 99).map((i) => {
    const unit = i % 40 === 4 ? 7 : i % 40 === 5 ? 5 : 1;
    return [i / 10, { encoding: 'h264', pts: BigInt(i), data: [0, 0, 1, unit, 66, 0, 30] }];
  });
  const { player, watch } = await replay([{ name: '/eye', type: PACKET_TYPE, messages }]);
  await player.seek(8);
  const eye = watch('eye', ({ pts }) => Number(pts));
  await eye(...range(44, 80));
  await player.seek(0.1);
  player.setSpeed(100);
  player.play();
  await eye(...range(4, 99));
});

it('waits for the next key frame when the last is too far back', async () => {
  const messages = range(0, 910).map((i) => [
    i / 100,
    { encoding: 'vp8', pts: BigInt(i), data: [+(i % 909 > 0)] },
  ]);
  const { player, watch } = await replay([{ name: '/eye', type: PACKET_TYPE, messages }]);
  await player.seek(9);
  const eye = watch('eye', ({ pts }) => Number(pts));
  player.play();
  await eye(909, 910);
});

it('skips a message that is too large for the network, and says so', async () => {
  const data = new Uint8Array(NETWORK_LIMITS.messageBytes + 1);
  const { catalog } = await openBytes(await writeBag([counter('/a', 1)]));
  async function* read() {
    yield { channel: 0, time: 0n, data };
  }
  const { port1, port2 } = new MessageChannel();
  const player = new Player({ catalog, start: 0n, end: 0n, seconds: 0, read }, port2);
  onTestFinished(() => player.close());
  const studio = network();
  studio.node.createSubscriber('a', undefined, () => {}, {
    connection: await studio.connect(port1),
  });
  await eventually(() =>
    expect(catalog.problems[0].cause).toMatch(/over 64 MB on "a" are skipped/),
  );
});

it('gives no recorded command to any other peer, even through a studio that relays', async () => {
  const commands = [
    {
      name: '/joy/gui',
      type: 'sensor_msgs/msg/Joy',
      messages: [
        [0, { axes: [1] }],
        [1, { axes: [1] }],
      ],
    },
    { name: '/cmd_vel', type: 'geometry_msgs/msg/Twist', messages: [[0.5, { linear: { x: 1 } }]] },
  ];
  const [studio, robot] = [network('studio', { relay: true }), network('robot')];
  const { player, connection, watch } = await replay(commands, studio);
  const [toRobot] = await Promise.all([join(studio, robot), join(robot, studio)]);
  const received = [];
  const marker = studio.node.createPublisher('marker', 'std_msgs/msg/Int32', { latched: true });
  for (const name of ['joy/gui', 'cmd_vel', 'marker']) {
    for (const from of robot.getConnections())
      robot.node.createSubscriber(name, undefined, () => received.push(name), { connection: from });
    studio.node.createSubscriber(name, undefined, () => name === 'marker' || received.push(name));
  }
  const joy = watch('joy/gui', ({ axes }) => axes[0]);
  await Promise.all([joy(1), watch('cmd_vel', ({ linear }) => linear.x)(1)]);
  player.setSpeed(100);
  player.play();
  await joy(1);
  marker.publish({});
  await eventually(() => expect(received).toEqual(['marker', 'marker']));
  expect(toRobot.state).toBe('open');
  // It listens to nothing and serves nothing, and robots take no command from a latched topic.
  expect(connection.getEndpoints().map(({ kind, latched }) => [kind, latched])).toEqual([
    ['publisher', true],
    ['publisher', true],
  ]);
});

it('refuses a recording with nothing to play, and says why', async () => {
  await expect(replay([{ ...counter('/a', 1), messageEncoding: 'ros1' }])).rejects.toThrow(
    /run.mcap: there is nothing to play: "\/a" is not played: its encoding is "ros1"/,
  );
});
