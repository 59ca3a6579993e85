import { expect, test } from 'vitest';
import { IDENTITY, ZERO } from '../../worker/math/spatial.ts';
import type { PointCloud } from '../viewer/visuals/point-cloud.ts';
import { Visuals } from '../viewer/visuals/visuals.ts';
import { bestColumns, camerasOf, captionsOf, firstCameras } from './cameras/choose.ts';
import { DrawnClouds } from './layers/drawn-clouds.ts';
import { newestOnly } from './newest-only.ts';

test('frames that come during a slow decode are dropped, but for the newest', async () => {
  const taken: number[] = [];
  const finishers: (() => void)[] = [];
  const offer = newestOnly<number>((take) => {
    taken.push(take());
    return new Promise((resolve) => finishers.push(resolve));
  });
  for (let frame = 0; frame < 1000; frame++) offer(frame);
  expect(taken).toEqual([0]);
  finishers[0]();
  await expect.poll(() => taken).toEqual([0, 999]);
});

const images = (names: string[]) => camerasOf(names.map((name) => ({ name, kind: 'image' })));

test('a camera and its video are one tile, and our own video comes before the robot’s', () => {
  const cameras = camerasOf(
    ['a', 'a/ffmpeg', 'a/video', 'b', 'b/compressed', 'b/ffmpeg', 'c/h264'].map((name) => ({
      name,
      kind: name === 'a/video' ? 'companion' : /ffmpeg|h264/.test(name) ? 'video' : 'image',
    })),
  );
  expect(cameras.filter(({ name }) => firstCameras(cameras).includes(name))).toEqual([
    { name: 'a', images: 'a', video: 'a/video', hasCompanion: true },
    { name: 'b/ffmpeg', images: 'b/compressed', video: 'b/ffmpeg' },
    { name: 'c/h264', video: 'c/h264' },
  ]);
});

test('each camera is shown once, in the compressed form that suits it', () => {
  const forms = (raw: string) => [raw, `${raw}/compressed`, `${raw}/compressedDepth`];
  const names = [
    ...forms('depth_camera/color/image'),
    ...forms('depth_camera/depth/image'),
    'rear',
  ];
  expect(firstCameras(images(names))).toEqual([
    'depth_camera/color/image/compressed',
    'depth_camera/depth/image/compressedDepth',
    'rear',
  ]);
  expect(firstCameras(images(['a', 'b', 'c', 'd', 'e']))).toHaveLength(4);
  expect([bestColumns(4, 1200, 200), bestColumns(4, 400, 300), bestColumns(2, 300, 600)]).toEqual([
    4, 2, 1,
  ]);
});

const pointAt = (z: number) => ({
  cloud: { positions: Float32Array.of(0, 0, z) },
  pose: IDENTITY,
  eye: ZERO,
});

test('a thousand clouds reuse the same few visuals, and leave none behind', () => {
  const visuals = new Visuals();
  const drawn = new DrawnClouds(visuals);
  drawn.configure({ decay: 0.3 });
  const used = new Set();
  for (let i = 0; i < 1000; i++) {
    drawn.add(pointAt(1), 100 * i);
    for (const visual of visuals.list()) used.add(visual);
  }
  expect([used.size, drawn.points]).toEqual([4, 3]);
  drawn.dispose();
  expect(visuals.list()).toEqual([]);
});

test('older clouds are coloured again when the scale changes', () => {
  const visuals = new Visuals();
  const drawn = new DrawnClouds(visuals);
  drawn.configure({ decay: 5 });
  drawn.add(pointAt(9), 0);
  drawn.add(pointAt(1), 100);
  const reds = visuals.list().map((cloud) => Math.round(255 * (cloud as PointCloud).colors[0]));
  expect([drawn.legend?.range, reds]).toEqual([
    [1, 1.5],
    [220, 84],
  ]);
});

test('captions leave out what all the topics share, and are never empty', () => {
  const long = ['depth_camera_front/color/image_raw', 'depth_camera_rear/depth/image_raw'];
  expect(captionsOf(long)).toEqual(['front color', 'rear depth']);
  expect(captionsOf([long[0]])).toEqual([long[0]]);
  expect(captionsOf(['a/image', 'a/image/compressed'])).toEqual(['a/image', 'compressed']);
  expect(captionsOf(['a/b_c', 'a_b/c', 'd'])).toEqual(['a/b_c', 'a_b/c', 'd']);
});
