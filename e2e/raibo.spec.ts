// The panels stand up and drive a simulated Raibo interface, through rosbridge and `sultana bridge`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect } from '@playwright/test';
import { Raibo } from '../testing/raibo.ts';
import { RosbridgeRobot } from '../testing/rosbridge-robot.ts';
import { connect } from './robot-process.ts';
import { test } from './studio.ts';

const SOON = { timeout: 5000 };

test('a Raibo is powered, stood up, driven and stopped', async ({ studio, page }) => {
  const ros = await RosbridgeRobot.start({ bare: true });
  const raibo = new Raibo(ros);
  const options = ['--upstream', ros.url, '--port', '0', '--no-webrtc'];
  const bridge = spawn(process.execPath, ['dist/lib/cli.js', 'bridge', ...options]);

  /** A starved page loses control as it should, and then an operator takes it again. */
  const armed = (deed: () => Promise<void>): Promise<void> =>
    expect(async () => {
      for (const key of ['w', 'Shift']) await page.keyboard.up(key);
      const take = studio.button('Take control');
      if (await take.isVisible()) await take.click(SOON);
      if (await studio.button('Disarm').isHidden()) {
        await studio.button('Hold to arm').hover(SOON);
        await page.mouse.down();
        await expect(studio.button('Disarm'))
          .toBeVisible(SOON)
          .finally(() => page.mouse.up());
      }
      await deed();
    }).toPass({ timeout: 90_000 });

  try {
    const [[address]] = await Promise.all([
      once(createInterface(bridge.stdout), 'line') as Promise<[string]>,
      studio.visit(),
    ]);
    await connect(studio, address);
    await expect(studio.labelled('Robot state')).toHaveText('Off');
    await studio.expectReading('Charge', 75, 0.5);
    for (const name of ['Turn on', 'Enable motors', 'Test joints', 'Stand up']) {
      await expect(studio.button(name)).toHaveAttribute('aria-current', 'step');
      await armed(() => studio.button(name).click(SOON));
    }
    await expect(studio.labelled('Robot state')).toHaveText('In control');

    await armed(async () => {
      await expect(studio.labelled('Driving status')).toContainText('Hold Shift', SOON);
      await studio.canvas.focus();
      for (const key of ['Shift', 'w']) await page.keyboard.down(key);
      await expect.poll(() => raibo.command, SOON).toEqual([0.5, 0, 0]);
    });
    await studio.button('Stop').click();
    await expect.poll(() => [raibo.command, raibo.listened.size]).toEqual([[0, 0, 0], 0]);
  } finally {
    bridge.kill('SIGKILL');
    raibo.close();
    await ros.close();
  }
});
