import { expect } from '@playwright/test';
import { clearStop, testWithRobot } from './robot-process.ts';

testWithRobot(
  'an operator powers the robot down and up, and stops it',
  ['in the page', 'in another process'],
  async ({ studio, page, remote }) => {
    const state = studio.labelled('Robot state');
    const next = page.locator('[aria-current=step]');
    const answer = studio.labelled('Answers').getByRole('listitem').first();
    const knee = page.getByRole('row', { name: 'FL_knee' }).getByRole('cell');
    await expect(studio.labelled('Battery')).toHaveText(/^(100|9\d) %$/);
    await expect(page.getByRole('rowheader')).toHaveCount(12);
    await expect(knee).toHaveText([/^−1\.5\d\d/, /0\.0\d/, /^[4-9]\.\d/, /Running/, /^[23]\d/]);

    await studio.button('lean').click();
    await expect(studio.button('lean')).toHaveAttribute('aria-pressed', 'true');
    await expect(studio.labelled('Forward')).toHaveText('0.00 m/s');

    // Stop releases every source, which shows that it reached the robot.
    const listen = studio.labelled('Listen to vel_cmd/autonomy');
    for (const [i, release] of [
      () => listen.click(),
      () => studio.button('Stop').click(),
      () => page.keyboard.press('Escape'),
    ].entries()) {
      await listen.click();
      await expect(listen).toBeChecked();
      await release();
      await expect(listen).not.toBeChecked();
      if (remote && i > 0) await clearStop(studio);
    }
    if (!remote) {
      await expect(studio.button('Source')).toHaveText('Simulation paused');
      await studio.button('Play').click();
    }

    await expect(next).toHaveText('Sit down');
    await next.click();
    await expect(state).toHaveText('Motors enabled');
    await expect.poll(() => studio.read('Base height')).toBeLessThan(0.2);
    if (!remote) {
      await studio.button('Simulate').click();
      await expect(studio.labelled('FL_knee target')).toHaveValue(/^[−-]2\./);
      await studio.button('Drive').click();
    }

    await studio.button('Damp').click();
    await expect(state).toHaveText('Damping');
    await expect(page.getByText('The motors were told to damp.', { exact: true })).toBeVisible();
    await studio.button('Turn off').click();
    await expect(knee.nth(3)).toHaveText('Off');
    await studio.button('Stand up').click();
    await expect(answer).toContainText('Call turn_on first.');

    for (const step of ['Turn on', 'Enable motors', 'Test joints', 'Stand up']) {
      await expect(next).toHaveText(step);
      await next.click();
      await expect(answer).toHaveText(new RegExp(`^${step}: .*\\.$`));
    }
    await expect(state).toHaveText('In control');
    await studio.expectReading('Base height', 0.36, 0.015);
  },
);
