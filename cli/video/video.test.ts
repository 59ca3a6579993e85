// Real encoders. What they make is decoded by the FFmpeg on the PATH, and compared with the source.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { ffmpegTitle, hasFfmpeg, runFfmpeg } from '../../testing/ffmpeg.ts';
import { eventually, network } from '../../testing/networks.ts';
import { codecNamed, readUnit } from '../../worker/video/bitstream.ts';
import type { Packet, StartEncoder } from '../../worker/video/encoder.ts';
import { type Frame, readFrame } from '../../worker/video/frame.ts';
import { stepsFor } from '../../worker/video/steps.ts';
import { AviReader } from './containers.ts';
import { ffmpegEncoder } from './ffmpeg.ts';
import { chooseEncoder, ffmpegOnPath, works } from './find-ffmpeg.ts';
import { serveVideo } from './serve-video.ts';

const withFfmpeg = (title: string, body: () => Promise<void>) =>
  test.skipIf(!hasFfmpeg())(ffmpegTitle(title), body);
const chosen = hasFfmpeg() ? (await chooseEncoder(ffmpegOnPath()!))! : undefined!;

type Rgb = [number, number, number];
/** Smooth, and different in each channel and each direction. */
const colorAt = (x: number, y: number): Rgb => [40 + 3 * x, 220 - 3 * y, 30 + x + y];
const yuvOf = ([r, g, b]: Rgb) => [
  16 + 0.257 * r + 0.504 * g + 0.098 * b,
  128 - 0.148 * r - 0.291 * g + 0.439 * b,
  128 + 0.439 * r - 0.368 * g - 0.071 * b,
];

/** Rows are padded by six bytes. */
function imageOf(encoding: string, width = 64, height = 48, is_bigendian = 0) {
  const order = /^(?:bayer_)?([rgba]+)/.exec(encoding)?.[1] ?? 'r';
  const channel = (color: Rgb, name: string) => color['rgb'.indexOf(name)] ?? 0;
  function samplesAt(x: number, y: number): number[] {
    const color = colorAt(x, y % height);
    const [luma, u, v] = yuvOf(color);
    if (encoding === 'yuv422') return [x % 2 ? v : u, luma];
    if (encoding === 'yuyv') return [luma, x % 2 ? v : u];
    if (encoding.startsWith('nv') && y < height) return [luma];
    if (encoding.startsWith('nv'))
      return [yuvOf(colorAt(x, 2 * (y - height)))[1 + ((x + Number(encoding === 'nv21')) % 2)]];
    if (encoding.startsWith('bayer')) return [channel(color, order[2 * (y % 2) + (x % 2)])];
    return order.split('').map((name) => channel(color, name));
  }
  const bytesOf = (sample: number) =>
    encoding.endsWith('16') ? (is_bigendian ? [sample, 7] : [7, sample]) : [sample];
  const rows = Array.from({ length: encoding.startsWith('nv') ? 1.5 * height : height }, (_, y) => [
    ...Array.from({ length: width }, (_, x) => samplesAt(x, y).flatMap(bytesOf)).flat(),
    ...Array<number>(6).fill(255),
  ]);
  const data = Uint8Array.from(rows.flat());
  return { encoding, width, height, is_bigendian, step: rows[0].length, data };
}

/** The mean difference from the scene, in levels of 255. */
function errorOf(rgb: Uint8Array, width: number, expected = colorAt): number {
  const miss = (level: number, at: number) => {
    const pixel = Math.floor(at / 3);
    return Math.abs(level - expected(pixel % width, Math.floor(pixel / width))[at % 3]);
  };
  return rgb.reduce((sum, level, at) => sum + miss(level, at), 0) / rgb.length;
}

/** Each frame is given only when the last has come out, so none can have been held back. */
function encodeAll(start: StartEncoder, messages: Frame['message'][], keys = [0], step = 0) {
  const frames = messages.map((message) => readFrame(message, 0)!);
  const packets: Packet[] = [];
  return new Promise<Packet[]>((resolve, failed) => {
    const { shape } = frames[0];
    const next = () => encoder.encode(frames[packets.length], keys.includes(packets.length));
    const encoder = start(shape, stepsFor(shape, false)[step], {
      packet: (packet) => (packets.push(packet) < frames.length ? next() : resolve(packets)),
      failed,
    });
    onTestFinished(() => encoder.close());
    next();
  });
}

const decode = (packets: { data: Uint8Array }[]) =>
  runFfmpeg(
    '-f h264 -i pipe:0 -pix_fmt rgb24 -f rawvideo',
    Buffer.concat(packets.map(({ data }) => data)),
  );

withFfmpeg('every kind of encoding keeps its colours, with padding and odd sizes', async () => {
  const png = sharp(imageOf('rgb8', 62).data, { raw: { width: 64, height: 48, channels: 3 } });
  const file = (data: Uint8Array) => ({ format: '', data });
  const cases = {
    ...Object.fromEntries(
      'bgr8 rgba8 bgra8 mono8 yuv422 yuyv nv12 bayer_grbg8 bayer_bggr16be'
        .split(' ')
        .map((encoding) => [
          encoding,
          imageOf(encoding.replace(/be$/, ''), 64, 48, Number(encoding.endsWith('be'))),
        ]),
    ),
    odd: imageOf('rgb8', 65, 49),
    'big-endian': imageOf('rgb16', 64, 48, 1),
    jpeg: file(await png.clone().jpeg({ quality: 95 }).toBuffer()),
    png: file(await png.clone().png().toBuffer()),
  };
  const start = ffmpegEncoder(chosen);
  const packets = await Promise.all(Object.values(cases).map((one) => encodeAll(start, [one])));
  const pictures = await decode(packets.flat());
  const bytes = 64 * 48 * 3;
  expect(pictures.length).toBe(packets.length * bytes);
  Object.keys(cases).forEach((name, i) => {
    const grey = (x: number, y: number) => Array<number>(3).fill(colorAt(x, y)[0]) as Rgb;
    const picture = pictures.subarray(i * bytes, (i + 1) * bytes);
    // The files' last two columns are the rows' white padding.
    const most = name === 'jpeg' || name === 'png' ? 9 : 4;
    expect.soft(errorOf(picture, 64, name === 'mono8' ? grey : colorAt), name).toBeLessThan(most);
  });
});

withFfmpeg('a thermal camera’s narrow range is stretched, and one pixel is a picture', async () => {
  const levels = new Uint16Array(64 * 48).map((_, i) => 29_000 + 3 * (i % 64));
  const thermal = { ...imageOf('mono16'), step: 128, data: new Uint8Array(levels.buffer) };
  const greys = await decode(await encodeAll(ffmpegEncoder(chosen), [thermal]));
  expect(greys[3 * 62] - greys[3]).toBeGreaterThan(200);
  const [dot] = await encodeAll(ffmpegEncoder(chosen), [imageOf('rgb8', 1, 1)]);
  expect(dot).toMatchObject({ width: 16, height: 16, isKey: true });
});

withFfmpeg('key frames come just where asked for, and noise keeps to its step’s rate', async () => {
  const noise = Array.from({ length: 30 }, () => ({
    ...imageOf('mono8', 1, 1),
    ...{ width: 256, height: 256, step: 256, data: crypto.getRandomValues(new Uint8Array(65_536)) },
  }));
  const packets = await encodeAll(ffmpegEncoder(chosen), noise, [0, 7, 8, 20], 1);
  expect(packets.flatMap(({ isKey }, i) => (isKey ? [i] : []))).toEqual([0, 7, 8, 20]);
  const kilobits = packets.map(({ data }) => data.length / 125);
  expect(kilobits.reduce((sum, one) => sum + one)).toBeLessThan(1.5 * 800);
  expect(Math.max(...kilobits)).toBeLessThan(0.2 * 800);
  expect((await decode(packets.slice(20))).length).toBe(10 * 3 * 65_536);
  expect(await works({ ...chosen, encoder: 'libvpx' })).toBe(true);
});

withFfmpeg('other people’s streams have their key frames found', async () => {
  const encoders = {
    libx264: ['', /^avc1\.64/],
    libx265: [' -x265-params log-level=none:bframes=0', /^hev1\.1/],
    libvpx: ['', /^vp8$/],
    'libvpx-vp9': ['', /^vp09\.00/],
    'libaom-av1': [' -cpu-used 8', /^av01\.0/],
  } as const;
  const built = (await runFfmpeg('-encoders')).toString();
  for (const [encoder, [options, profile]] of Object.entries(encoders)) {
    if (!built.includes(` ${encoder} `)) continue;
    const avi = await runFfmpeg(
      `-f lavfi -i color=s=64x64 -frames:v 6 -c:v ${encoder} -g 4 -keyint_min 4 -bf 0${options} -tag:v TEST -strict -2 -f avi`,
    );
    const codec = codecNamed(`${encoder};yuv420p;bgr8;bgr8`)!;
    const units = [...new AviReader().read(avi)].map(({ data }) => readUnit(codec, data));
    expect(units.map(({ isKey }) => Number(isKey)).join(''), encoder).toBe('100010');
    expect(units[0].profile).toMatch(profile);
  }
});

test('any bytes at all are read without a fault', () => {
  const codecs = fc.constantFrom('h264', 'hevc', 'vp8', 'vp9', 'av1');
  const bytes = fc.array(fc.oneof(fc.nat(2), fc.nat(255))).map((list) => Uint8Array.from(list));
  const isRead = fc.property(codecs, bytes, (codec, data) => {
    expect(readUnit(codec, data).profile ?? 'none').toMatch(/^[a-zA-Z\d.]+$/);
  });
  fc.assert(isRead, { seed: 1, numRuns: 500 });
});

/** A folder whose `ffmpeg` is this script. */
function folderWith(script?: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'sultana-video-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (script) writeFileSync(join(folder, 'ffmpeg'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return folder;
}

function filmed(path: string, name = 'front') {
  const robot = network();
  const lines: string[] = [];
  const packets: { encoding: string; width: number; data: Uint8Array; header: object }[] = [];
  const scene = { image: imageOf('bgr8'), header: { frame_id: name } };
  serveVideo(robot, { path, report: (line) => lines.push(line) });
  const camera = robot.node.createPublisher(name, 'sensor_msgs/msg/Image');
  robot.node.createPeriodicTask('film', 30, () =>
    camera.publish({ ...scene.image, header: scene.header }),
  );
  robot.node.createSubscriber<(typeof packets)[0]>(`${name}/video`, undefined, (packet) =>
    packets.push(packet),
  );
  return { robot, lines, packets, scene };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

withFfmpeg('FFmpeg sees no name, is replaced when it must be, and is not left behind', async () => {
  const folder = folderWith(`echo $$ "$@" >> "\${0%/*}/runs"; exec "${chosen.path}" "$@"`);
  const runs = () => readFileSync(join(folder, 'runs'), 'utf8').trim().split('\n');
  const name = `-i HOSTILE; $(echo HOSTILE) 'x",movie=HOSTILE`;
  const { robot, packets, scene, lines } = filmed(folder, name);
  await eventually(() => expect(packets.at(-1)?.header).toMatchObject({ frame_id: name }));

  scene.image = { ...scene.image, encoding: 'rgb8 -i HOSTILE' };
  await eventually(() => expect(lines.at(-1)).toMatch(/is skipped: its encoding/));
  scene.image = imageOf('rgb8', 32, 32);
  await eventually(() => expect(packets.at(-1)?.width).toBe(32));
  process.kill(parseInt(runs().at(-1)!), 'SIGKILL');
  await eventually(() => expect(lines.at(-1)).toMatch(/ended with SIGKILL. It is started again/));
  packets.length = 0;
  await eventually(() => expect(packets.length).toBeGreaterThan(1));
  robot.close();
  expect(errorOf(await decode(packets), 32, (x, y) => colorAt(x, y % 32))).toBeLessThan(4);
  expect(runs().join()).not.toContain('HOSTILE');
  await eventually(() => expect(runs().filter((run) => isRunning(parseInt(run)))).toEqual([]));
});

test.each([
  [undefined, /there is no ffmpeg on the PATH, so cameras are sent as JPEG/],
  ['exit 1', /has no encoder that works, so cameras are sent as JPEG/],
])('with an FFmpeg of %s, it sends JPEG and says so', async (script, warning) => {
  const { packets, lines } = filmed(folderWith(script));
  await eventually(() => expect(packets.at(-1)?.encoding).toBe('mjpeg'));
  expect(errorOf(await sharp(packets[0].data).raw().toBuffer(), 64)).toBeLessThan(4);
  expect(lines).toEqual([expect.stringMatching(warning)]);
});
