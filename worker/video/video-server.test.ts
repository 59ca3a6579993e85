// A camera, encoders and watchers on a fake clock, with real Raft between them.
import { expect, test } from 'vitest';
import { network } from '../../testing/networks.ts';
import { joinByRaft, joinedByRaft, run } from '../../testing/raft-networks.ts';
import type { Connection } from '../network/connection.ts';
import type { Impairment } from '../transport/bad-link.ts';
import type { EncoderListener, StartEncoder } from './encoder.ts';
import { KEY_FRAME_SERVICE } from './names.ts';
import { isJpeg, sizeAt, type Step } from './steps.ts';
import { VideoServer } from './video-server.ts';

type Peer = ReturnType<typeof network>;

const IMAGE = { width: 16, height: 16, step: 16, encoding: 'mono8', data: new Uint8Array(256) };
const TYPE = 'sensor_msgs/msg/Image';

/** Each packet fills its step's budget, and names its step, its encoder and its place. */
function serve(robot: Peer, encodeMs = 5) {
  const running = new Map<EncoderListener, Step>();
  const [startsMs, warnings] = [[] as number[], [] as string[]];
  const faults = { hangs: false, dies: false, throws: false };
  const start: StartEncoder = (shape, step, listener) => {
    const id = startsMs.push(performance.now());
    let [count, freeMs] = [0, performance.now() + 100];
    running.set(listener, step);
    return {
      encode(frame, asKey) {
        if (faults.throws) throw new Error('it has no channel');
        const isKey = asKey || count === 0 || isJpeg(step);
        const data = new Uint8Array(((isKey ? 3 : 1) * 125 * step.kbps) / step.hz);
        new Uint16Array(data.buffer, 0, 3).set([step.kbps, id, count++]);
        const codec = isJpeg(step) ? 'mjpeg' : 'h264';
        freeMs = Math.max(freeMs, performance.now()) + encodeMs;
        setTimeout(() => {
          if (!running.has(listener) || faults.hangs) return;
          if (faults.dies && codec === 'h264') listener.failed(new Error('it died'));
          else listener.packet({ frame, codec, ...sizeAt(step, shape), isKey, data });
        }, freeMs - performance.now());
      },
      close: () => void running.delete(listener),
    };
  };
  const findEncoders = async () => ({ video: start, jpeg: start });
  const server = new VideoServer(robot, { findEncoders, warn: (text) => warnings.push(text) });
  return { server, running, startsMs, warnings, faults };
}

function film(robot: Peer, name = 'front', image = () => IMAGE) {
  const camera = robot.node.createPublisher(name, TYPE);
  const task = robot.node.createPeriodicTask(name, 30, () => camera.publish(image()));
  return { camera, task };
}

/** It decodes as a browser would, and fails if a stream without gaps could not be decoded. */
function watch(peer: Peer, connection?: Connection, name = 'front') {
  let seen: { kbps: number; isKey: boolean; ageMs: number; encoding: string }[] = [];
  const last = { pts: 0n, encoder: 0, count: 0, askedMs: -Infinity, isInStep: false };
  const client = peer.node.createClient(KEY_FRAME_SERVICE, undefined, { connection });
  const ask = (jpeg = false) => client.call({ pts: last.pts, jpeg }).catch(() => {});
  type Packet = { pts: bigint; flags: number; encoding: string; data: Uint8Array };
  const subscriber = peer.node.createSubscriber<Packet>(
    `${name}/video`,
    undefined,
    ({ pts, flags, encoding, data }, { ageMs }) => {
      const [kbps, encoder, count] = new Uint16Array(data.slice(0, 6).buffer);
      const isKey = flags === 1;
      last.isInStep = isKey || (last.isInStep && pts === last.pts + 1n);
      if (last.isInStep && !isKey && (encoder !== last.encoder || count !== last.count + 1))
        seen.push({ kbps: NaN, isKey, ageMs: NaN, encoding: 'corrupt' });
      Object.assign(last, { pts, encoder, count });
      if (last.isInStep) return void seen.push({ kbps, isKey, ageMs, encoding });
      if (performance.now() - last.askedMs < 300) return;
      last.askedMs = performance.now();
      void ask();
    },
    { connection },
  );
  /** Of what it has decoded since the last call. */
  function review() {
    const frames = seen;
    const ages = frames.map(({ ageMs }) => ageMs).sort((a, b) => a - b);
    seen = [];
    expect(frames.filter(({ encoding }) => encoding === 'corrupt')).toEqual([]);
    return {
      frames: frames.length,
      keys: frames.filter(({ isKey }) => isKey).length,
      kbps: [...new Set(frames.map(({ kbps }) => kbps))],
      encoding: frames.at(-1)?.encoding,
      p95: ages[Math.floor(0.95 * ages.length)],
    };
  }
  return { review, ask, subscriber, client };
}

async function watched(impairment: Impairment = { delayMs: 25 }, encodeMs?: number) {
  const link = await joinedByRaft(impairment);
  const served = serve(link.robot, encodeMs);
  const filmed = film(link.robot);
  const driver = watch(link.gui, link.connection);
  await run(2);
  driver.review();
  return { ...link, ...served, ...filmed, driver };
}

test('a camera is read and encoded only while it is watched, and its companion goes with it', async () => {
  const { robot, gui, connection } = await joinedByRaft();
  const { running } = serve(robot);
  const { camera, task } = film(robot);
  await run(1);
  expect([camera.hasSubscribers(), running.size]).toEqual([false, 0]);
  const { subscriber, review } = watch(gui, connection);
  await run(1);
  expect(review()).toMatchObject({ keys: 1, kbps: [2000] });
  subscriber.close();
  await run(2.5);
  expect([camera.hasSubscribers(), running.size]).toEqual([false, 0]);
  task.close();
  camera.close();
  await run(0.1);
  expect(connection.getEndpoints().filter(({ name }) => name.startsWith('front'))).toEqual([]);
});

test('with 10% loss and a 50 ms round trip, frames are decoded, and in time', async () => {
  const { driver } = await watched({ delayMs: 25, loss: 0.1 });
  await run(4);
  const { frames, p95, kbps } = driver.review();
  expect(frames).toBeGreaterThan(0.97 * 120);
  expect(p95).toBeLessThan(130);
  expect(kbps).toEqual([2000]);
});

test('the rate follows the link down and up again, and delay does not build up', async () => {
  const { driver, ways } = await watched();
  for (const [mbps, kbps, seconds] of [
    [0.9, 300, 4],
    [0.25, 100, 4],
    [20, 2000, 24],
  ]) {
    ways.in.impairment = { delayMs: 25, capMbps: mbps, queueMs: 2000 };
    await run(seconds);
    await run(3);
    const seen = driver.review();
    expect(seen.kbps).toContain(kbps);
    expect(seen.frames).toBeGreaterThan(25);
    expect(seen.p95).toBeLessThan(300);
  }
});

test('a lost frame is followed by a key frame', async () => {
  const { driver, ways } = await watched();
  ways.in.impairment = { delayMs: 25, loss: 1 };
  await run(0.8);
  ways.in.impairment = { delayMs: 25 };
  await run(1);
  expect(driver.review().keys).toBeGreaterThan(0);
  await run(1);
  expect(driver.review().frames).toBeGreaterThan(14);
});

test('twenty watchers share encoders, and a slow, a stalled and a nagging one cost the driver nothing', async () => {
  const { robot, driver, running } = await watched();
  const [slow, stalled] = [
    await joinByRaft(robot, { delayMs: 25, capMbps: 0.6 }),
    await joinByRaft(robot, {}),
  ];
  const slowly = watch(slow.gui, slow.connection);
  watch(stalled.gui, stalled.connection);
  const others = Array.from({ length: 18 }, () => watch(robot));
  await run(1);
  stalled.ways.in.impairment = { loss: 1 };
  stalled.ways.out.impairment = { loss: 1 };
  await run(3);
  robot.node.createPeriodicTask('nag', 100, () => void others[0].ask());
  driver.review();
  slowly.review();
  const backlog = () => stalled.accepted.getHealth()!.bytesSent;
  const sent = backlog();
  await run(5);
  const seen = driver.review();
  expect(seen).toMatchObject({ kbps: [2000], frames: 150 });
  expect(seen.keys).toBeLessThanOrEqual(3);
  expect(slowly.review().frames).toBeGreaterThan(30);
  expect(backlog() - sent).toBeLessThan(2000);
  expect(running.size).toBeLessThanOrEqual(4);
});

test('nobody can ask for another’s stream, and whoever asks for JPEG is alone in getting it', async () => {
  const { robot, driver } = await watched();
  const other = watch(robot);
  for (const pts of [0n, 1n, 30n, 2n ** 64n - 1n]) void other.client.call({ pts, jpeg: true });
  await run(1.5);
  void other.ask(true);
  await run(1);
  expect([driver.review().encoding, other.review().encoding]).toEqual(['h264', 'mjpeg']);
});

test('an encoder that is too slow skips frames, and holds none for long', async () => {
  const { driver } = await watched({}, 80);
  await run(4);
  const { frames, p95 } = driver.review();
  expect(frames).toBeGreaterThan(40);
  expect(p95).toBeLessThan(260);
});

test('an encoder that hangs is replaced, and one that keeps dying gives way to JPEG', async () => {
  const { driver, faults, startsMs, warnings } = await watched();
  faults.hangs = true;
  await run(5.3);
  faults.hangs = false;
  await run(1);
  expect(driver.review()).toMatchObject({ keys: 1, encoding: 'h264' });
  faults.dies = true;
  await run(4);
  expect(driver.review().encoding).toBe('mjpeg');
  expect(startsMs[3] - startsMs[2]).toBeGreaterThan(1000);
  expect(warnings).toEqual([
    'The encoder of "front" failed: it gave nothing for 5 s. It is started again.',
    'The encoder of "front" failed: it died. It is started again.',
    'The encoder of "front" failed: it died. JPEG is sent for a minute.',
  ]);
});

test('a newcomer gets the last picture of a camera that has paused, with its true age', async () => {
  const { robot, task } = await watched();
  task.close();
  await run(3);
  const late = watch(robot);
  await run(1);
  const { frames, p95 } = late.review();
  expect(frames).toBe(1);
  expect(p95).toBeGreaterThan(3000);
});

test('an encoder that throws is replaced like one that dies', async () => {
  const { robot, task, faults, warnings } = await watched();
  task.close();
  faults.throws = true;
  const late = watch(robot);
  await run(0.5);
  faults.throws = false;
  await run(1.5);
  expect(warnings).toEqual([expect.stringContaining('failed: it has no channel')]);
  expect(late.review().frames).toBe(1);
});

test.each([
  [7, 8],
  [8, 8],
])(
  'with %i cameras watched, a slower watcher of one makes it %i encoders',
  async (cameras, encoders) => {
    const { robot, running } = await watched();
    for (let i = 1; i < cameras; i++) {
      film(robot, `camera${i}`);
      watch(robot, undefined, `camera${i}`);
    }
    await run(1);
    const slow = await joinByRaft(robot, { delayMs: 25, capMbps: 0.6 });
    const slowly = watch(slow.gui, slow.connection);
    await run(5);
    expect([running.size, slowly.review().frames > 0]).toEqual([encoders, true]);
  },
);

test('depth has no companion, a bad frame is skipped, and encoders are bounded', async () => {
  const { robot, running, warnings, startsMs } = await watched();
  let turn = 0;
  film(robot, 'camera/depth/image');
  film(robot, 'range', () => ({ ...IMAGE, width: 8, encoding: '16UC1' }));
  film(robot, 'torn', () => ({ ...IMAGE, height: 17 }));
  film(robot, 'restless', () => ({ ...IMAGE, width: 8 + (turn++ % 8) }));
  for (const name of ['range', 'torn', 'restless']) watch(robot, undefined, name);
  await run(2);
  const names = robot.getEndpoints().filter(({ kind }) => kind === 'publisher');
  expect(names.map(({ name }) => name).filter((name) => name.endsWith('/video'))).toEqual([
    'front/video',
    'torn/video',
    'restless/video',
  ]);
  expect(warnings).toEqual([expect.stringMatching(/"torn" is skipped: .* need 272 bytes/)]);
  expect(startsMs.length).toBeLessThanOrEqual(6);

  for (let i = 0; i < 20; i++) {
    film(robot, `camera${i}`);
    watch(robot, undefined, `camera${i}`);
  }
  await run(1);
  expect(running.size).toBe(12);
  for (let i = 0; i < 257; i++) robot.node.createPublisher(`idle${i}`, 'sensor_msgs/msg/Image');
  await run(0.1);
  // Of 256 companions, that of `range` is not offered.
  expect(
    robot
      .getEndpoints()
      .filter(({ kind, name }) => kind === 'publisher' && name.endsWith('/video')),
  ).toHaveLength(255);
  robot.close();
  expect(running.size).toBe(0);
});
