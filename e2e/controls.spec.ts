import { expect } from '@playwright/test';
import { JOINTS } from './files.ts';
import { test } from './studio.ts';

test.beforeEach(({ studio }) => studio.visit());

test('pause, step, reset, speed and play, by button and by key', async ({ studio, page }) => {
  const time = studio.labelled('Simulated time');
  await studio.button('Pause').click();
  await expect(studio.button('Source')).toHaveText('Simulation paused');
  await studio.button('Reset').click();
  await expect(time).toHaveText('0.000 s');
  await studio.button('Step').click({ clickCount: 2 });
  await expect(time).toHaveText('0.005 s');

  await studio.canvas.focus();
  await page.keyboard.type('..');
  await expect(time).toHaveText('0.010 s');
  await page.keyboard.press('r');
  await expect(time).toHaveText('0.000 s');

  await studio.labelled('Speed').selectOption('0.1');
  await studio.button('Play').click();
  await expect.poll(() => studio.read('Real-time factor')).toBeGreaterThan(0);
  expect(await studio.read('Real-time factor')).toBeLessThan(0.3);
  await studio.canvas.press('Space');
  await expect(studio.button('Play')).toBeVisible();
});

test('every kind of joint has its sliders, and Stop cancels a motion', async ({ studio, page }) => {
  await studio.drop(JOINTS);
  await studio.expectRobot('joints');
  await expect(page.getByRole('slider')).toHaveCount(9);
  await expect(page.getByText('moves freely')).toHaveCount(6);
  await expect(page.getByText('follows hinge')).toBeVisible();
  await expect(studio.labelled('slide measured')).toHaveText(/ m$/);

  await studio.labelled('hinge').press('End');
  await expect(studio.labelled('hinge target')).toHaveValue('1.000');
  await studio.setTarget('ball rz', 0.5);
  await studio.setTarget('slide', 7);
  await expect(studio.labelled('slide target')).toHaveValue('0.200');
  await studio.expectReading('follower measured', -0.5, 0.02);
  await studio.expectReading('ball rz measured', 0.5, 0.02);

  // Paused, so that the wheel is sure to be short of its target when Stop is pressed.
  await studio.button('Pause').click();
  await expect(studio.button('Play')).toBeVisible();
  await studio.setTarget('wheel', 3);
  await expect(studio.labelled('wheel target')).toHaveValue('3.000');
  await studio.button('Stop').click();
  await expect(studio.labelled('wheel target')).toHaveValue('0.000');

  await studio.button('Play').click();
  await studio.simulate(0.3);
  await studio.labelled('wheel target').press('Escape');
  await expect(studio.button('Source')).toHaveText('Simulation paused');
  await studio.button('Reset').click();
  await expect(studio.labelled('hinge target')).toHaveValue('0.000');
});

test('the base can be fixed and freed', async ({ studio }) => {
  await studio.body('trunk').click();
  for (const [checked, height] of [
    [true, 0.46],
    [false, 0.355],
  ] as const) {
    await studio.labelled('Fix the base').click();
    await expect(studio.labelled('Fix the base')).toBeChecked({ checked });
    await studio.simulate(0.5);
    await studio.expectReading('Position z', height, 0.02);
  }
});

test('a body is selected in the view or the tree, and highlighted', async ({ studio, page }) => {
  const blue = (): Promise<number> => studio.share(([red, , blue]) => blue > red + 35);
  expect(await blue()).toBe(0);
  const trunk = await studio.at(0.5, 0.36);
  await page.mouse.click(trunk.x, trunk.y);
  await expect(studio.body('trunk')).toHaveAttribute('aria-selected', 'true');
  await expect.poll(blue).toBeGreaterThan(0.02);

  await studio.body('trunk').press('ArrowDown');
  await page.keyboard.press('ArrowRight');
  await expect(studio.labelled('Selected body')).toContainText('FL_flexion, revolute');

  const sky = await studio.at(0.8, 0.15);
  await page.mouse.click(sky.x, sky.y);
  await expect(studio.labelled('Selected body')).toBeHidden();
});

test('dragging a body pushes it', async ({ studio, page }) => {
  await studio.body('trunk').click();
  const [trunk, above] = [await studio.at(0.5, 0.36), await studio.at(0.5, 0.02)];
  await page.mouse.move(trunk.x, trunk.y);
  await page.mouse.down();
  await page.mouse.move(above.x, above.y - 50, { steps: 2 });
  await expect.poll(() => studio.read('Push force')).toBeGreaterThan(50);
  await expect.poll(() => studio.read('Position z')).toBeGreaterThan(0.38);
  await page.mouse.up();
  await expect(studio.labelled('Push force')).toBeHidden();
});

test('the camera orbits and frames, and collision shapes can be shown', async ({
  studio,
  page,
}) => {
  await studio.button('Pause').click();
  await expect(studio.button('Play')).toBeVisible();
  const pearl = (): Promise<number> => studio.share((color) => Math.min(...color) > 170);
  const framed = await studio.colors();

  const ground = await studio.at(0.08, 0.8);
  await page.mouse.move(ground.x, ground.y);
  await page.mouse.down();
  await page.mouse.move(ground.x + 100, ground.y, { steps: 2 });
  await page.mouse.up();
  await expect.poll(() => studio.colors()).not.toEqual(framed);
  await page.mouse.wheel(0, 4000);
  await expect.poll(pearl).toBeLessThan(0.01);
  await studio.button('Frame').click();
  await expect.poll(pearl).toBeGreaterThan(0.03);

  const teal = (): Promise<number> => studio.share(([red, green]) => green > red + 30);
  expect(await teal()).toBe(0);
  await studio.button('Collision shapes').click();
  await expect.poll(teal).toBeGreaterThan(0.05);
});

test('panels hide and return, and the theme is remembered', async ({ studio, page }) => {
  const width = async (): Promise<number> => (await studio.canvas.boundingBox())!.width;
  const between = await width();
  await studio.button('Hide panels').click();
  await expect.poll(width).toBe(page.viewportSize()!.width);
  await studio.button('Show panels').click();
  await expect.poll(width).toBe(between);

  const light = (): Promise<number> => studio.share((color) => Math.min(...color) > 150);
  await studio.button('Daylight theme').click();
  await expect.poll(light).toBeGreaterThan(0.6);
  await page.reload();
  await expect(studio.button('Dark theme')).toBeVisible();
});
