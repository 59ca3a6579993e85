import { expect } from '@playwright/test';
import { BEACON, write } from './files.ts';
import { startMockRobot } from './mock-robot.ts';
import { connect, dial, test } from './robot-process.ts';
import type { Studio } from './studio.ts';

const LISTENING = 'joy: { rf: { listen_default_status: true } }';

/** How far up the picture Saluki's white shell is, on average, from 0 to 1. */
async function heightInView(studio: Studio): Promise<number> {
  const colors = await studio.colors();
  const places = colors.flatMap((color, i) => (Math.min(...color) > 170 ? i / colors.length : []));
  return 1 - places.reduce((sum, place) => sum + place, 0) / places.length;
}

test('a robot in another process is drawn, stood up, tuned, lost and found again', async ({
  studio,
  robot,
  page,
}) => {
  await Promise.all([studio.visit(), robot.start()]);
  const simulated = await studio.drawn('triangles');
  const canvas = await studio.canvas.elementHandle();
  const state = studio.labelled('Robot state');

  await robot.connect(studio);
  await expect(studio.button('Drive')).toHaveAttribute('aria-pressed', 'true');
  await expect(studio.button('Simulate')).toBeDisabled();
  await expect(studio.labelled('Playback')).toBeHidden();
  await expect(studio.labelled('Link health')).toHaveText(/\d ms$/);
  await expect(state).toHaveText('Motors enabled');
  // As many triangles as the page's own Saluki has: every mesh has crossed.
  await expect(page.getByText('Receiving meshes')).toBeHidden();
  await expect.poll(() => studio.drawn('triangles')).toBe(simulated);

  await expect.poll(() => studio.read('Base height')).toBeLessThan(0.2);
  await expect.poll(() => heightInView(studio)).toBeGreaterThan(0);
  const sitting = await heightInView(studio);
  await studio.button('Stand up').click();
  await expect(state).toHaveText('In control');
  await studio.expectReading('Base height', 0.36, 0.01);
  await expect.poll(() => heightInView(studio)).toBeGreaterThan(sitting + 0.15);

  await studio.showPanel('Parameters');
  // The search's results come later than its keys, and must leave a field that is in use alone.
  const field = await studio.labelled('gains/kp_scale').elementHandle();
  await studio.labelled('Search parameters').fill('kp_scale');
  await expect(studio.labelled('gains/kd_scale')).toBeHidden();
  expect(await field!.evaluate((element) => element.isConnected)).toBe(true);
  await studio.type('gains/kp_scale', 0.02);
  await expect.poll(() => studio.read('Base height')).toBeLessThan(0.335);

  if (process.platform !== 'win32') {
    robot.setFrozen(true);
    await studio.button('Stop').click();
    await expect(page.getByText(/^Stop was not/)).toBeVisible();
    await expect(studio.labelled('Link health')).toHaveText('Lost');
    robot.setFrozen(false);
    await expect(state).toHaveText('In control');
    await studio.button('Dismiss').click();
  }

  await robot.kill();
  await expect(page.getByRole('alert').filter({ hasText: 'Link lost' })).toContainText(
    'Reconnecting',
  );
  await expect(studio.labelled('Link health')).toHaveText('Lost');
  await expect(page.locator('.viewport')).toHaveAttribute('data-stale', 'true');
  await expect(state).toHaveText('Last known: In control');
  await expect(studio.button('Stand up')).toBeDisabled();
  await page.keyboard.press('Escape');
  await expect(page.getByText('Stop was not delivered')).toBeVisible();

  // It starts with a source listened to, which a late Stop would release.
  await robot.start('--parameters', write('listen.yaml', LISTENING));
  await expect(state).toHaveText('Motors enabled');
  await expect(page.getByText('Link lost')).toBeHidden();
  await expect(page.locator('.viewport')).toHaveAttribute('data-stale', 'false');
  await expect.poll(() => heightInView(studio)).toBeLessThan(sitting + 0.05);
  await studio.button('lean').click();
  await expect(studio.labelled('Answers')).toContainText('is loaded');
  await expect(studio.labelled('Listen to joy/rf')).toBeChecked();
  await expect(page.getByText('Stop was not delivered')).toBeVisible();

  await studio.drop(BEACON);
  await expect(studio.problems).toContainText('the source is a robot on the network');
  await studio.button('Source').click();
  await studio.button('Back to the simulation').click();
  await expect(studio.button('Source')).toHaveText('Simulation running');
  await studio.expectRobot('Saluki');
  expect(await canvas!.evaluate((element) => element.isConnected)).toBe(true);
});

test('failures have remedies, robots are remembered, and a real one is unmistakable', async ({
  studio,
  page,
}) => {
  const [robot, gone] = [await startMockRobot(), await startMockRobot()];
  gone.close();
  const sockets: string[] = [];
  page.on('websocket', (socket) => sockets.push(socket.url()));
  const saved = {
    version: 1,
    robots: [null, { address: 7 }, { address: gone.address, name: 'old' }],
  };
  await page.addInitScript(
    (text) => localStorage.setItem('sultana.robots', text),
    JSON.stringify(saved),
  );
  try {
    await studio.visit();
    await studio.button('Source').click();
    const dialog = page.getByRole('dialog');
    const recent = studio.labelled('Recent robots').getByRole('listitem');
    await expect(recent).toHaveText([`old ${gone.address}`]);
    await dial(studio, `tcp://${robot.address}`);
    await expect(dialog.getByRole('alert')).toContainText('Give the robot’s WebSocket address');
    expect(sockets).toEqual([]);
    await recent.getByText('old').click();
    await expect(dialog.getByRole('alert')).toContainText('that the robot is running');
    await expect(studio.button('Source')).toHaveText('Simulation running');

    await studio.labelled('Reconnect automatically').uncheck();
    await studio.labelled('Compress').check();
    await connect(studio, robot.address);
    await expect(studio.button('Source')).toHaveText(`Real robot ${robot.address}`);
    await expect(studio.labelled('Battery')).toHaveText('10 %');
    const operator = page.locator('.operator');
    await expect(operator).toContainText('Motors stoppedThe lift is overloaded.');
    await expect(operator.getByRole('button', { name: /^(Turn|Stand|Sit|Damp)/ })).toHaveText([
      'Turn off',
    ]);
    await studio.button('Turn off').click();
    await expect(studio.labelled('Answers')).toHaveText('Turn off: <b>Busy</b>');
    const cells = (name: string) => page.getByRole('row', { name }).locator('th, td');
    await expect(cells('raise')).toHaveText([
      'raise hot',
      '0.300 m',
      '0.00 m/s',
      '95.0 N',
      'Fault 8',
      '91 °C',
    ]);
    await expect(cells('pan')).toHaveText([
      'pan',
      '– rad',
      '0.00 rad/s',
      '0.0 N·m',
      'Standby',
      '30 °C',
    ]);
    await expect
      .poll(() => studio.share((color) => Math.min(...color) > 120))
      .toBeGreaterThan(0.03);
    await studio.button('Stop').click();
    await expect(page.getByRole('alert').filter({ hasText: 'not delivered' })).toContainText(
      'no “stop” service',
    );

    robot.fallQuiet();
    await expect(page.getByText('This pose is stale')).toBeVisible();
    await expect(studio.labelled('Robot state')).toHaveText('Last known: Motors stopped');
    robot.close();
    await expect(studio.button('Reconnect')).toBeVisible();
    await studio.button('Source').click();
    await expect(recent).toHaveText([`lift ${robot.address}`, `old ${gone.address}`]);
    await expect(studio.labelled('Compress')).toBeChecked();
  } finally {
    robot.close();
  }
});
