// A ROS 2 robot on Foxglove's own server, reached directly and through `sultana bridge`.
import { expect, type Locator, type Page } from '@playwright/test';
import { FoxgloveRobot } from '../testing/foxglove-robot.ts';
import { clearStop, connect, test as base } from './robot-process.ts';
import type { Studio } from './studio.ts';

const test = base.extend<{ ros: FoxgloveRobot }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  ros: async ({}, run) => {
    const ros = await FoxgloveRobot.start();
    await run(ros);
    await ros.close();
  },
});

const region = (page: Page, name: string): Locator =>
  page.getByRole('region', { name, exact: true });

function hasDrawn(within: Locator): Promise<boolean> {
  return within.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.some((value) => value > 0);
  });
}

async function watch(studio: Studio, page: Page): Promise<void> {
  await expect(studio.button('Source')).toContainText('Real robot');
  await studio.showPanel('Actuators');
  await expect(
    region(page, 'Actuators').getByRole('row', { name: /^right_wheel_joint/ }),
  ).toContainText('−1.0');
  await studio.showPanel('Cameras');
  const picture = page.getByRole('figure', { name: /^camera\/image_raw/ });
  await expect(async () => {
    const { width, height } = (await picture.locator('canvas').boundingBox())!;
    await picture.locator('canvas').hover({ position: { x: 0.45 * width, y: 0.5 * height } });
    await expect(picture.getByLabel('Pixel', { exact: true })).toHaveText(/RGB 2\d\d \d+ \d\d?$/, {
      timeout: 500,
    });
  }).toPass();
  await studio.showPanel('Lidar');
  await expect.poll(() => hasDrawn(region(page, 'Lidar'))).toBe(true);
}

async function command(studio: Studio, page: Page, ros: FoxgloveRobot): Promise<void> {
  await studio.button('Take control').click();
  await studio.button('Hold to arm').hover();
  await page.mouse.down();
  await expect(studio.labelled('Control')).toContainText('Armed');
  await page.mouse.up();

  await studio.canvas.focus();
  // A starved page lets go of the deadman, which must then be pressed anew.
  await expect(async () => {
    for (const key of ['w', 'Shift']) await page.keyboard.up(key);
    for (const key of ['Shift', 'w']) await page.keyboard.down(key);
    await expect.poll(() => ros.commands.at(-1)?.velocity[0], { timeout: 2000 }).toBeGreaterThan(0);
  }).toPass();
  await page.keyboard.up('Shift');
  await page.keyboard.up('w');
  await expect.poll(() => ros.commands.at(-1)?.velocity).toEqual([0, 0, 0]);

  await studio.button('Network').click();
  await studio.showPanel('Parameters');
  await studio.type('rover/max_speed', 2);
  await expect.poll(() => ros.parameters.get('/rover.max_speed')?.value).toBe(2);
  await studio.showPanel('Publish');
  await region(page, 'Publish and call').getByText('Services', { exact: true }).click();
  await studio.labelled('Service').selectOption('reset_odometry');
  await studio.button('Call').click();
  await expect(region(page, 'Publish and call')).toContainText('Odometry is reset.');
}

test('a ROS 2 robot is watched directly, and commanded only after the warning', async ({
  studio,
  page,
  ros,
}) => {
  ros.addTopic('/broken', 'odd_msgs/msg/Odd', { schema: 'float64[ x' });
  await studio.visit();
  await connect(studio, ros.url);
  await expect(studio.labelled('Upstream')).toHaveText('Foxglove, directly');
  await watch(studio, page);
  await studio.showPanel('Problems');
  await expect(studio.problems).toHaveText([/odd_msgs.*can find the package.*broken/]);

  await test.step('nothing is written, and Stop says so', async () => {
    await studio.canvas.press('Shift+W');
    await studio.button('Stop').click();
    await expect(page.getByRole('alert').filter({ hasText: 'Nothing was sent' })).toBeVisible();
    await studio.button('Dismiss').click();
    await studio.button('Allow commands…').click();
    await expect(studio.button('Allow commands')).toBeDisabled();
    await studio.labelled('I understand that the robot may not stop').check();
    expect([ros.received, ros.calls]).toEqual([[], []]);
    await studio.button('Allow commands').click();
    await clearStop(studio);
  });

  await test.step('its profile is edited', async () => {
    await studio.button('Profile…').click();
    await studio.type('Odometry', 'no name');
    await expect(page.getByRole('dialog').getByRole('alert')).toHaveText(/^Line \d+: .*ROS name/);
    await studio.type('Odometry', '/odom');
    await studio.type('Forward top speed', 0.4);
    await studio.button('Apply').click();
    await expect(page.getByRole('dialog')).toContainText('It is in force');
    await studio.button('Cancel').click();
  });
  await command(studio, page, ros);

  await test.step('the next connection has the profile, and not the consent', async () => {
    await studio.button('Drive').click();
    await connect(studio, ros.url);
    await expect(studio.button('Allow commands…')).toBeVisible();
    await expect(region(page, 'ROS 2')).toContainText('profile, edited');
    await expect.poll(() => ros.clients).toBe(1);
  });
});

test('a ROS 2 robot is watched and commanded through a bridge, whose loss of it shows', async ({
  studio,
  page,
  ros,
  robot: bridge,
}) => {
  bridge.command = 'bridge';
  const allowed = ['--allow-service', '/reset_odometry', '--allow-parameter', '/rover/*'];
  await Promise.all([studio.visit(), bridge.start('--upstream', ros.url, ...allowed)]);
  await connect(studio, bridge.address);
  await expect(studio.labelled('Upstream')).toHaveText('Foxglove, through a bridge');
  await watch(studio, page);
  await command(studio, page, ros);

  await ros.stop();
  await expect(page.getByText('The bridge has lost its robot')).toBeVisible();
  await expect(studio.labelled('Link health')).toHaveText('Lost');
  await ros.listen();
  await expect(page.getByText('The bridge has lost its robot')).toBeHidden();
  await expect(studio.labelled('Control')).toContainText('Disarmed');
});
