import { cpSync } from 'node:fs';
import { expect } from '@playwright/test';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { test } from './robot-process.ts';
import type { Studio } from './studio.ts';

// High enough for the Drive layout to show cameras, lidar and attitude together.
test.use({ viewport: { width: 1200, height: 750 }, deviceScaleFactor: 0.3 });

interface Feeds {
  color: string;
  depth: string;
  lidar?: string;
}

async function expectLive(studio: Studio, { color, depth, lidar }: Feeds): Promise<void> {
  const { page } = studio;
  for (const [name, value] of [
    [color, /px: RGB (?!0 0 0)/],
    [depth, /px: [0-3]\.\d{3} m$/],
  ] as const) {
    const tile = page.getByRole('figure', { name, exact: true });
    await expect(tile).toHaveAttribute('data-state', 'live');
    // Below the middle, each of these cameras sees the ground.
    await tile.locator('canvas').focus();
    for (let nudge = 0; nudge < 3; nudge++) await page.keyboard.press('Shift+ArrowDown');
    await expect(tile.getByLabel('Pixel', { exact: true })).toHaveText(value);
  }
  if (!lidar) return;
  await studio.expectReading('Pitch angle', 0, 5);
  await expect(page.locator('.top-down')).toHaveAttribute('data-state', 'live');
  await studio.button('Layers').click();
  const layer = page.getByRole('listitem', { name: lidar, exact: true });
  await layer.getByRole('checkbox').check();
  await expect(layer).toContainText(/\d,\d{3} points/);
  // Placed by its transforms, the lowest of what it sees is the ground.
  await expect(layer.getByLabel('Legend')).toHaveText(/^(0|−0\.1) m/);
  await expect(page.locator('.sensor-fault:visible')).toHaveCount(0);
  await studio.button('Close the layers').click();
}

test("Saluki's feeds are live, and say so when they are paused", async ({ studio, page }) => {
  await studio.visit();
  await studio.button('Drive').click();
  await expectLive(studio, {
    color: 'trunk/color/image_raw',
    depth: 'trunk/depth/image_raw',
    lidar: 'trunk/lidar/points',
  });
  await studio.pause();
  await expect(page.locator('.tile .age')).toHaveText(['Paused', 'Paused']);
});

/** Without its meshes, which a software renderer takes long to draw. */
function copyRobot(folder: string, file: string): string {
  const copy = test.info().outputPath(folder);
  for (const part of ['sensors', `urdf/${file}`])
    cpSync(corpusPath(`robots/${folder}/${part}`), `${copy}/${part}`, { recursive: true });
  return copy;
}

test(corpusTitle('ANYmal C has live feeds in the page @long'), async ({ studio }) => {
  test.skip(!hasCorpus);
  await studio.visit();
  await studio.drop(copyRobot('anymal_c', 'anymal_sensored.urdf'));
  await studio.expectRobot('anymal');
  await studio.button('Drive').click();
  await expectLive(studio, {
    color: 'depth_camera_front_camera_parent/color/image_raw',
    depth: 'depth_camera_front_camera_parent/depth/image_raw',
    lidar: 'lidar_link/lidar/points',
  });
});

test(
  corpusTitle('ANYmal B has live feeds from another process'),
  async ({ studio, page, robot }) => {
    test.skip(!hasCorpus);
    const file = `${copyRobot('anymal', 'anymal_depth.urdf')}/urdf/anymal_depth.urdf`;
    await Promise.all([studio.visit(), robot.start(file, '--start', 'standing')]);
    await robot.connect(studio);
    await expectLive(studio, {
      color: 'd455_front/color/image_raw',
      depth: 'd455_front/depth/image_raw',
    });
    await robot.kill();
    await expect(page.locator('.tile').first().getByLabel('Age')).toHaveText(/^Frozen/);
  },
);
