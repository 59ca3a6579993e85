import { expect } from '@playwright/test';
import { dial, test } from './robot-process.ts';

test('the view settings act on the view, and the interface grows as far as it fits', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.simulate(0.3);
  await studio.pause();
  await studio.button('View settings').click();
  const calls = async () => Number(await studio.canvas.getAttribute('data-calls'));
  // Contacts come from the simulation's worker, and each kind of marker takes one call.
  for (const label of ['Contact points', 'Contact forces', 'Inertia boxes', 'Joint axes']) {
    await studio.drawnAgain();
    const before = await calls();
    await studio.labelled(label).check();
    await expect.poll(calls).toBe(before + 1);
  }
  await studio.button('Reset the view settings').click();
  await studio.labelled('Verbose parsing').check();
  await expect(studio.labelled('Parsing log')).toContainText(
    /Read .*saluki\.urdf.*Sensor trunk\/imu/,
  );
  await studio.labelled('Verbose parsing').uncheck();
  await expect(studio.labelled('Parsing log')).toBeHidden();

  await studio.button('Light').click();
  for (const label of ['Light strength', 'Ambient light']) await studio.labelled(label).fill('0');
  await studio.button('Picture').click();
  const stopHeight = async () => (await studio.button('Stop').boundingBox())!.height;
  await studio.labelled('Interface size').selectOption('260 %');
  await expect(page.getByText('This window has room for 133 %')).toBeVisible();
  expect(await stopHeight()).toBeCloseTo((44 * 640) / 480, 0);
  await expect(studio.button('Stop')).toBeInViewport({ ratio: 1 });
  await studio.button('Close the view settings').click();
  await expect.poll(() => studio.share((color) => Math.min(...color) > 150)).toBeLessThan(0.01);

  const { x, y } = await studio.at(0.5, 0.38);
  await page.mouse.click(x, y);
  await expect(page.getByRole('treeitem', { selected: true })).toHaveCount(1);
  expect(await page.evaluate(() => localStorage.getItem('sultana.scale'))).toBe('2.6');
});

test('with Keep trying, the studio connects once the robot starts', async ({
  studio,
  page,
  robot,
}) => {
  await Promise.all([studio.visit(), robot.start()]);
  await robot.kill();
  await studio.button('Source').click();
  await studio.labelled('Keep trying').check();
  await studio.labelled('Timeout').selectOption('10 s');
  await dial(studio, robot.address);
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('Cannot reach');
  await robot.start();
  await expect(studio.button('Source')).toHaveText(`Simulated robot ${robot.address}`);
  await studio.button('Source').click();
  await expect(studio.labelled('Timeout').locator(':checked')).toHaveText('10 s');
});
