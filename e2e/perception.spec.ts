import { resolve } from 'node:path';
import { expect, type Locator, type Page } from '@playwright/test';
import { write } from './files.ts';
import { startMockRobot } from './mock-robot.ts';
import { MockSensors } from './mock-sensors.ts';
import { connect, test } from './robot-process.ts';

const tileOf = (page: Page, name: string): Locator =>
  page.getByRole('figure', { name, exact: true });
const regionOf = (page: Page, name: string): Locator =>
  page.getByRole('region', { name, exact: true });
const layerOf = (page: Page, name: string): Locator =>
  regionOf(page, 'Layers').getByRole('listitem', { name, exact: true });

async function pointAt(tile: Locator, across: number, down = 0.5): Promise<void> {
  const picture = tile.locator('canvas');
  const { width, height } = (await picture.boundingBox())!;
  await picture.hover({ position: { x: across * width, y: down * height } });
}

/** The mean place of what the lidar view has drawn, as shares of its width and height. */
function centreOfPoints(page: Page): Promise<number[]> {
  return regionOf(page, 'Lidar')
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => {
      const { width, height } = canvas;
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, width, height);
      const drawn = [...Array(width * height).keys()].filter((pixel) => data[4 * pixel + 3] > 0);
      const mean = (of: (pixel: number) => number): number =>
        drawn.reduce((sum, pixel) => sum + of(pixel) + 0.5, 0) / drawn.length;
      return [
        mean((pixel) => pixel % width) / width,
        mean((pixel) => Math.floor(pixel / width)) / height,
      ];
    });
}

test("a peer's sensors are shown while they are looked at, and their faults are told", async ({
  studio,
  page,
}) => {
  const sensors = new MockSensors();
  const mock = await startMockRobot(sensors.equip);
  const expectSubscribed = (...topics: string[]): Promise<void> =>
    expect.poll(() => sensors.subscribed()).toEqual(topics);
  try {
    await studio.visit();
    await connect(studio, mock.address);
    await expectSubscribed();

    await test.step('cameras', async () => {
      await studio.showPanel('Cameras');
      await expectSubscribed('front/image/compressed', 'front/depth');
      const [color, depth] = [tileOf(page, 'front/image/compressed'), tileOf(page, 'front/depth')];
      await expect(color.getByLabel('Age')).toHaveText(/^\d+ ms$/);
      await pointAt(color, 0.3);
      await expect(color.getByLabel('Pixel', { exact: true })).toHaveText(
        /^\d+, [78] px: RGB 25\d \d \d$/,
      );
      await expect(depth.getByLabel('Legend')).toHaveText('1 m4 m');
      // A finger's read-out stays after it is lifted.
      const { x, y, width, height } = (await depth.locator('canvas').boundingBox())!;
      const devTools = await page.context().newCDPSession(page);
      const touchPoints = [{ x: x + 0.3 * width, y: y + 0.5 * height }];
      await devTools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints });
      await devTools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
      await expect(depth.getByLabel('Pixel', { exact: true })).toHaveText('0, 0 px: 1.250 m');

      sensors.faults.set('front/depth', { height: 2 }).set('front/image/compressed', 'silent');
      await expect(depth).toContainText(
        '2 × 2 pixels of 16UC1 at a step of 4 need 8 bytes, but its data has 4.',
      );
      for (const tile of [color, depth])
        await expect(tile.getByLabel('Age')).toHaveText(/^Stale · [\d.]+ s$/);
      await expect(depth.getByLabel('Pixel', { exact: true })).toHaveText('0, 0 px: 1.250 m');
      sensors.faults.clear();
      await expect(depth).toHaveAttribute('data-state', 'live');

      await depth.getByRole('button', { name: 'Fill the panel' }).click();
      await expectSubscribed('front/depth');
      await studio.showPanel('Plots');
    });

    await test.step('attitude and lidar', async () => {
      await studio.showPanel('Attitude');
      await expect(regionOf(page, 'Attitude').locator('.readout')).toHaveText([
        '11.5°',
        '−5.7°',
        '90.0°',
      ]);
      await studio.showPanel('Lidar');
      await expectSubscribed('points');
      // 3 m to the left, of the 16 m across.
      await expect
        .poll(() => centreOfPoints(page))
        .toEqual([expect.closeTo(0.5 - 3 / 16, 1), expect.closeTo(0.5, 1)]);
      await studio.showPanel('Actuators');
      await expectSubscribed();
    });

    await test.step('layers', async () => {
      const colorful = (): Promise<number> => studio.share(([red, green]) => green > red + 60);
      expect(await colorful()).toBeLessThan(0.02);
      await studio.button('Layers').click();
      const [points, scan, map] = ['points', 'scan', 'elevation'].map((name) =>
        layerOf(page, name),
      );
      await map.getByRole('checkbox').check();
      await studio.button('Close the layers').click();
      await expect.poll(colorful).toBeGreaterThan(0.1);
      await studio.button('Layers').click();
      await map.getByRole('checkbox').uncheck();

      await scan.getByRole('checkbox').check();
      await expect(scan).toContainText('There is no transform from "laser" to "base".');
      await scan.getByRole('checkbox').uncheck();

      await points.getByRole('checkbox').check();
      await expect(points.getByLabel('Points', { exact: true })).toHaveText('400 points');
      await studio.labelled('Colour of points').selectOption('Intensity');
      await expect(points.getByLabel('Legend')).toHaveText('0 400');
      await studio.labelled('Decay time of points').selectOption('10 s');
      await expect(points.getByLabel('Points', { exact: true })).toHaveText(/^[\d,]{5,} points$/);
      await studio.labelled('Decay time of points').selectOption('None');
      await expect(points.getByLabel('Points', { exact: true })).toHaveText('400 points');

      sensors.faults.set('points', { width: 401 });
      await studio.button('Close the layers').click();
      await expect(
        page.getByRole('button', { name: /points: Skipped .* need 6,416 bytes/ }),
      ).toBeVisible();
    });

    await test.step('files', async () => {
      const cloud = resolve('worker/formats/pcd/fixtures/binary_compressed.pcd');
      await studio.drop(cloud, write('cut.pcd', 'FIELDS x y z\nPOINTS 2\nDATA ascii\n1 2 3\n4 5'));
      await expect(layerOf(page, 'binary_compressed.pcd')).toContainText('39 points');
      await expect(studio.problems).toHaveText([/this point has 2 values.*cut\.pcd:5/]);
      await studio.button('Remove binary_compressed.pcd').click();
      await expect(layerOf(page, 'binary_compressed.pcd')).toBeHidden();

      // A wall 500 m away, which is seen only if the camera goes to it.
      const wall = Array.from(
        { length: 10_000 },
        (_, i) => `500 ${i % 100} ${Math.floor(i / 100)}`,
      );
      await studio.drop(
        write('far.pcd', `FIELDS x y z\nPOINTS 10000\nDATA ascii\n${wall.join('\n')}`),
      );
      // Reading it opens the layers.
      await expect(layerOf(page, 'far.pcd')).toContainText('10,000 points');
      await studio.button('Close the layers').click();
      await expect
        .poll(() => studio.share(([red, green]) => green > red + 60))
        .toBeGreaterThan(0.02);
    });
  } finally {
    mock.close();
  }
});
