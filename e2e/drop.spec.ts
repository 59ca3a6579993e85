import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { BEACON, BEACON_URDF, JOINTS, RUNAWAY, write, zip } from './files.ts';
import { type Studio, test } from './studio.ts';

const beaconText = readFileSync(BEACON_URDF, 'utf8');

function paint(studio: Studio): Promise<number> {
  return studio.share(([red, green, blue]) => Math.min(red, blue) > green + 80);
}

async function expectWholeBeacon(studio: Studio): Promise<void> {
  await studio.expectRobot('beacon');
  await expect(studio.page.getByText('2 meshes · 1 texture')).toBeVisible();
  await expect(studio.problems).toHaveCount(0);
  await expect.poll(() => paint(studio)).toBeGreaterThan(0.1);
}

test.beforeEach(({ studio }) => studio.visit());

test('a folder with two robots asks which, and draws it textured', async ({ studio }) => {
  await studio.drop(BEACON);
  await studio.button('Cancel').click();
  await studio.expectRobot('Saluki');

  await studio.drop(BEACON);
  await studio.choose('beacon.urdf');
  await expectWholeBeacon(studio);
  await studio.simulate(1);
  await studio.body('housing').click();
  await studio.expectReading('Position z', 0.15, 0.005);
});

test('the pickers open a folder and a zip, and search a folder for meshes', async ({
  studio,
  page,
}) => {
  async function pick(button: string, path: string): Promise<void> {
    const chooser = page.waitForEvent('filechooser');
    await studio.button(button).click();
    await (await chooser).setFiles(path);
  }
  await pick('Open files', BEACON_URDF);
  await expect(studio.problems).toHaveCount(2);
  await pick('Search a folder…', BEACON);
  await expect(page.getByText('2 meshes · 1 texture')).toBeVisible();
  await expect(studio.button('Search a folder…')).toBeHidden();

  await pick('Open folder', BEACON);
  await studio.choose('ball.urdf');
  await studio.expectRobot('ball');
  await expect(page.getByText('No joints to move')).toBeVisible();

  await pick('Open files', zip(BEACON));
  await studio.choose('beacon.urdf');
  await expectWholeBeacon(studio);
});

test('missing meshes are listed, stood in for, and filled in later', async ({ studio }) => {
  await studio.drop(BEACON_URDF);
  await studio.expectRobot('beacon');
  await expect(studio.problems).toHaveText([/housing\.obj.*beacon\.urdf:9/, /plinth\.obj/]);
  await expect.poll(() => studio.share(([red, , blue]) => blue > red + 30)).toBeGreaterThan(0.1);
  await studio.body('housing').click();
  await studio.expectReading('Position z', 0.1, 0.005);
  await studio.setTarget('tilt', 0.5);
  await studio.expectReading('tilt measured', 0.5, 0.05);

  await studio.button('Pause').click();
  await expect(studio.labelled('Real-time factor')).toHaveText('0.00 ×');
  const time = await studio.time();
  await studio.drop(join(BEACON, 'meshes'));
  await expectWholeBeacon(studio);
  expect(await studio.time()).toBe(time);
  await expect(studio.labelled('tilt target')).toHaveValue('0.500');
  await studio.button('Play').click();
  await studio.expectReading('Position z', 0.15, 0.005);
});

test('a broken file leaves the scene running, and its correction loads', async ({ studio }) => {
  await studio.drop(zip(BEACON));
  await studio.choose('beacon.urdf');
  await studio.expectRobot('beacon');

  await studio.drop(write('broken/beacon.urdf', beaconText.replace('value="8"', 'value="8,5"')));
  await expect(studio.problems).toHaveText([/8,5.*point.*beacon\/urdf\/beacon\.urdf:6/]);
  await studio.expectRobot('beacon');
  await studio.simulate(0.3);

  const marked = beaconText.replace('name="beacon"', 'name="&lt;b>mended&lt;/b>"');
  await studio.drop(write('mended/beacon.urdf', marked));
  await studio.expectRobot('<b>mended</b>');
  await expect(studio.problems).toHaveCount(0);
  await expect.poll(() => paint(studio)).toBeGreaterThan(0.1);
});

test('a large folder is read to its end, without .git and node_modules', async ({ studio }) => {
  const joints = readFileSync(JOINTS);
  for (let i = 0; i < 150; i++) write(`project/note-${i}.txt`, '');
  write('project/.git/old.urdf', joints);
  write('project/node_modules/other/other.urdf', joints);
  await studio.drop(dirname(write('project/zebra.urdf', joints)));
  await studio.expectRobot('joints');
});

test('a simulation that diverges pauses and names the body', async ({ studio, page }) => {
  await studio.drop(RUNAWAY);
  await expect(page.getByRole('alert').filter({ hasText: 'diverged' })).toContainText(
    '“pebble” of runaway',
  );
  await expect(studio.button('Source')).toHaveText('Simulation paused');
  await studio.button('Start over').click();
  await expect(page.getByText('diverged')).toHaveCount(0);
});

test('reloading robots leaves nothing behind on the GPU @long', async ({ studio }) => {
  const held: number[][] = [];
  for (let round = 0; round < 3; round++) {
    await studio.drop(BEACON);
    await studio.choose('beacon.urdf');
    await expectWholeBeacon(studio);
    held.push([await studio.drawn('geometries'), await studio.drawn('textures')]);
    await studio.drop(JOINTS);
    await studio.expectRobot('joints');
  }
  // The two robots share a unit box, which is on the GPU from the second round on.
  expect(held[2]).toEqual(held[1]);
});
