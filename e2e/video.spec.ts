import { expect, type Locator } from '@playwright/test';
import { AviReader } from '../cli/video/containers.ts';
import { serveVideo } from '../cli/video/serve-video.ts';
import { ffmpegTitle, hasFfmpeg, runFfmpeg } from '../testing/ffmpeg.ts';
import type { Network } from '../worker/network/network.ts';
import { startMockRobot } from './mock-robot.ts';
import { connect, test } from './robot-process.ts';

const ORANGE = [230, 120, 30];
const TYPES = {
  'foxglove_msgs/msg/CompressedVideo':
    'builtin_interfaces/Time timestamp\nstring frame_id\nuint8[] data\nstring format',
  'raisin_interfaces/msg/FfmpegPacket':
    'std_msgs/Header header\nuint8[] data\nint32 width\nint32 height\nstring encoding\nuint64 pts\nuint8 flags\nbool is_bigendian',
};
const [FOXGLOVE, RAISIN] = Object.keys(TYPES);

async function orangeClip(encoder: string): Promise<Uint8Array[]> {
  const source = '-f lavfi -i color=0xe6781e:s=64x48 -frames:v 4';
  const avi = await runFfmpeg(`${source} -c:v ${encoder} -tag:v TEST -strict -2 -f avi`);
  return Array.from(new AviReader().read(avi), ({ data }) => data);
}

/** The most that a channel of the middle pixel is off. */
function expectOrange(tile: Locator, tolerance: number): Promise<void> {
  const miss = (canvas: HTMLCanvasElement, wanted: number[]): number => {
    const { data } = canvas.getContext('2d')!.getImageData(32, 24, 1, 1);
    return Math.max(...wanted.map((level, i) => Math.abs(level - data[i])));
  };
  return expect
    .poll(() => tile.locator('canvas').evaluate(miss, ORANGE))
    .toBeLessThanOrEqual(tolerance);
}

test(ffmpegTitle('cameras come as video, and one fills the view'), async ({ studio, page }) => {
  test.skip(!hasFfmpeg());
  const [vp9, av1] = await Promise.all(['libvpx-vp9', 'libaom-av1 -cpu-used 8'].map(orangeClip));
  let isFilming = true;
  const mock = await startMockRobot((network: Network) => {
    for (const [type, text] of Object.entries(TYPES)) network.registry.add(type, text);
    serveVideo(network, { report() {} });
    const node = network.createNode('cameras');
    const [front, left, right] = Object.entries({
      front: 'sensor_msgs/msg/Image',
      left: FOXGLOVE,
      right: RAISIN,
    }).map(([name, type]) => node.createPublisher(name, type));
    const data = new Uint8Array(64 * 48 * 3).map((_, i) => ORANGE[i % 3]);
    let pts = 0;
    node.createPeriodicTask('film', 15, () => {
      if (isFilming) front.publish({ width: 64, height: 48, step: 192, encoding: 'rgb8', data });
      left.publish({ format: 'vp9', data: vp9[pts % 4] });
      right.publish({ encoding: 'libaom-av1', pts, data: av1[pts++ % 4] });
    });
  });
  const tile = (name: string): Locator => page.getByRole('figure', { name, exact: true });
  const front = tile('front');
  try {
    await studio.visit();
    await connect(studio, mock.address);
    await studio.button('Camera view').click();
    await expect(studio.canvas).toBeHidden();
    await expect(front.getByLabel('Video')).toHaveText(
      /^H\.264 · 64 × 48 px · \d+ Hz · \d+ kbit\/s$/,
    );
    await expect(front.getByLabel('Age')).toHaveText(/ ms delay$/);
    await expectOrange(front, 5);

    await studio.showPanel('Cameras');
    for (const [name, codec] of Object.entries({ left: 'VP9', right: 'AV1' })) {
      await expect(tile(name).getByLabel('Video')).toContainText(codec);
      // These streams do not say which colour matrix is theirs.
      await expectOrange(tile(name), 20);
    }

    isFilming = false;
    await expect(front.getByLabel('Age')).toHaveText(/^Frozen/);
    isFilming = true;
    await studio.button('Raw picture').click();
    await expectOrange(front, 0);

    // As on a page from an http:// address.
    await page.evaluate(() => Reflect.deleteProperty(window, 'VideoDecoder'));
    await studio.button('Raw picture').click();
    await expect(front).toContainText('JPEG, since this browser decodes no video.');
    await expectOrange(front, 5);
    await expect(tile('left')).toContainText('No picture: this browser decodes no video.');

    await studio.button('Camera view').click();
    await expect(studio.canvas).toBeVisible();
  } finally {
    mock.close();
  }
});
