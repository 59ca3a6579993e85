import { expect, type Locator } from '@playwright/test';
import { setPad } from './gamepad.ts';
import { test } from './robot-process.ts';
import type { Studio } from './studio.ts';
import { fingersOn, middle } from './touch.ts';

const PUSHED = { axes: [0, -1] };
const [STOP, FASTER] = [1, 5];

const status = (studio: Studio): Locator => studio.labelled('Driving status');

/** Of the selected body. */
async function passes(studio: Studio, x: number): Promise<void> {
  await expect.poll(() => studio.read('Position x'), { intervals: [100] }).toBeGreaterThan(x);
}

async function expectRest(studio: Studio): Promise<void> {
  await expect(studio.labelled('Commanded forward')).toHaveText('0.00');
  await studio.simulate(1.2);
  const x = await studio.read('Position x');
  await studio.simulate(0.5);
  expect(Math.abs((await studio.read('Position x')) - x)).toBeLessThan(0.03);
}

test('a newcomer walks onto rough ground by keyboard; blur and Stop end it', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await expect(status(studio)).toHaveText('Drive with WASD and sidestep with QE');
  await studio.labelled('FL_knee target').press('w');
  await studio.labelled('FL_knee target').press('Backspace');
  await expect(studio.labelled('Commanded forward')).toBeHidden();

  await studio.body('trunk').click();
  await studio.button('Rough ground').click();
  await studio.expectObjects('ground', 'Saluki', 'rough ground');
  await page.keyboard.down('w');
  await passes(studio, 1.5);
  expect(await studio.read('Position z')).toBeGreaterThan(0.3);
  await expect(studio.canvas).toHaveAttribute('data-footholds', /^[1-9]/);

  await page.evaluate(() => dispatchEvent(new Event('blur')));
  await page.keyboard.down('w');
  await expect(status(studio)).toHaveText('Let go of the key, and press it again.');
  await expectRest(studio);

  await page.keyboard.up('w');
  await studio.button('walk').click();
  await expect(studio.button('walk')).toHaveAttribute('aria-pressed', 'true');
  await page.keyboard.down('w');
  await expect(studio.labelled('Commanded forward')).toHaveText('0.50');
  await page.keyboard.press('Escape');
  await studio.button('Play').click();
  await page.keyboard.down('w');
  await studio.simulate(1.2);
  const x = await studio.read('Position x');
  await studio.simulate(0.5);
  await studio.expectReading('Position x', x, 0.03);
});

test('a gamepad walks it, is remapped, and stops it from behind a dialog', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.body('trunk').click();
  await setPad(page, {});
  await expect(status(studio)).toHaveText('Drive with the gamepad’s sticks.');
  await setPad(page, { ...PUSHED, down: [FASTER] });
  await expect(studio.labelled('Commanded forward')).toHaveText('0.60');
  await passes(studio, 1);
  await setPad(page);
  await expectRest(studio);

  await setPad(page, {});
  await studio.button('Gamepad').click();
  await studio.button('Assign Forward').click();
  await setPad(page, { axes: [0, 0, 0, -1] });
  await expect(studio.button('Assign Forward')).toHaveText('Axis 3');
  await setPad(page, { down: [STOP] });
  await expect(studio.button('Source')).toHaveText('Simulation paused');
  await studio.button('Cancel').click();
  await expect(status(studio)).toHaveText('Drive with the gamepad’s sticks.');
  await setPad(page, { axes: [0, 0, 0, 1] });
  await expect(studio.labelled('Commanded forward')).toHaveText('−0.60');
});

test.describe('on a tablet', () => {
  test.use({ viewport: { width: 1024, height: 768 }, hasTouch: true, isMobile: true });

  test('two thumbs walk it, and a third finger stops it', async ({ studio, page }) => {
    await studio.visit();
    await expect(status(studio)).toHaveText('Drive with the two sticks below.');
    await studio.body('trunk').tap();
    const touch = await fingersOn(page);
    const move = await middle(studio.labelled('Move stick'));
    const turn = await middle(studio.labelled('Turn stick'));
    const thumbs = [
      { ...move, y: move.y - 60 },
      { ...turn, x: turn.x - 60 },
    ];

    await touch('touchStart', move);
    await touch('touchMove', thumbs[0]);
    await passes(studio, 1);
    await touch('touchStart', thumbs[0], turn);
    await touch('touchMove', ...thumbs);
    await expect(studio.labelled('Commanded yaw')).toHaveText('0.50');
    await expect(studio.labelled('Commanded forward')).toHaveText('0.50');
    await touch('touchStart', ...thumbs, await middle(studio.button('Stop')));
    await expect(studio.button('Source')).toHaveText('Simulation paused');
    await touch('touchEnd');
  });
});

test('the wheeled base drives, and the arm jogs by its tip and by joint', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.openScene('Wheeled base');
  await studio.body('Badger').click();
  await expect(status(studio)).toContainText('Drive with');
  await page.keyboard.down('w');
  await passes(studio, 1);
  await page.keyboard.up('w');
  await expectRest(studio);

  await studio.openScene('Arm and gripper');
  await studio.button('Bodies of Heron').click();
  await studio.body('palm').click();
  await expect(studio.labelled('Tip')).toBeVisible();
  const [tip, z] = [await middle(studio.labelled('Tip')), await studio.read('Position z')];
  await page.mouse.move(tip.x, tip.y);
  await page.mouse.down();
  await page.mouse.move(tip.x, tip.y - 100, { steps: 2 });
  await expect.poll(() => studio.read('Position z')).toBeGreaterThan(z + 0.05);
  await page.mouse.up();

  await studio.button('Jog by joint').click();
  await expect(studio.labelled('turret')).toHaveText(/\d/);
  const turret = await studio.read('turret');
  await studio.button('Jog turret up').hover();
  await page.mouse.down();
  await expect.poll(() => studio.read('turret')).toBeGreaterThan(turret + 0.2);
  await page.mouse.up();
  await studio.simulate(0.7);
  const stopped = await studio.read('turret');
  await studio.simulate(0.3);
  await studio.expectReading('turret', stopped, 0.005);

  await studio.button('Why no others?').click();
  await expect(studio.labelled('Controllers that do not fit')).toContainText('Its base is fixed.');
});

test('a remote robot moves only after its controller is loaded and control is taken', async ({
  studio,
  page,
  robot,
}) => {
  await Promise.all([studio.visit(), robot.start('--start', 'standing')]);
  await robot.connect(studio);
  await expect(status(studio)).toHaveText('The robot’s controller only holds its pose.');
  await page.keyboard.press('w');
  await expect(studio.button('hold')).toHaveAttribute('aria-pressed', 'true');
  await studio.button('Load mpc').click();
  await studio.button('Take control').click();
  await expect(status(studio)).toContainText('Drive with');
  await page.keyboard.down('w');
  await expect.poll(() => studio.read('Achieved forward')).toBeGreaterThan(0.3);
  await studio.button('Stop').click();
  await studio.button('Clear Stop').click();
  await expect(status(studio)).toHaveText(/^(Drive with|Let go)/);
  await page.keyboard.down('w');
  await studio.expectReading('Achieved forward', 0, 0.03);
  await expect(studio.labelled('Commanded forward')).toHaveText('0.00');
});
