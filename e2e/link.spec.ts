import { expect } from '@playwright/test';
import { test } from './studio.ts';

test('a rehearsal puts a bad link before the simulated robot, and Stop gets past it', async ({
  studio,
  page,
}) => {
  const reading = (label: string) => expect.poll(() => studio.read(label), { intervals: [100] });
  const health = studio.labelled('Link health');
  await studio.visit();
  await studio.button('Source').click();
  await studio.button('Rehearse a bad link…').click();
  await expect(page.getByText('No link to measure')).toBeVisible();

  // A starved machine can miss the deadline of the handshake, and then a user tries again.
  await expect(async () => {
    await studio.labelled('Rehearse a bad link').check();
    await expect(studio.button('Source')).toHaveText('Rehearsal simulation', { timeout: 5000 });
  }).toPass();
  await expect(page.getByRole('banner')).toHaveAttribute('data-source', 'rehearsal');
  await reading('Round trip: Now').toBeGreaterThanOrEqual(60);
  await reading('Loss: In').toBeGreaterThan(3);
  await reading('Repair: Resent').toBeGreaterThan(0);
  await expect(page.getByRole('rowheader', { name: /^odom in/ })).toBeVisible();
  await expect(page.getByRole('rowheader', { name: 'rehearsed link in use' })).toBeVisible();
  await expect(page.getByRole('tab', { name: 'Problems' })).toHaveText('Problems');

  await studio.showPanel('Operator');
  await expect(studio.labelled('Robot state')).toHaveText('In control');
  await health.click();
  await studio.labelled('Repair with FEC and resends').uncheck();
  await reading('Given up without').toBeGreaterThan(2);

  // An outage that outlasts the connection. The view has nothing but what came over the link.
  await studio.button('Adjust').click();
  await studio.labelled('Time between').fill('2');
  await studio.labelled('Outages of').fill('10');
  await expect(health).toHaveText('Lost');
  await expect(studio.labelled('Viewport').last()).toHaveAttribute('data-stale', 'true');
  await studio.button('Stop').click();
  await expect(studio.button('Play')).toBeVisible();

  await studio.labelled('Conditions').selectOption('Clean');
  await expect(health).toHaveText(/\d ms$/);
  await studio.button('End rehearsal').click();
  await expect(studio.button('Source')).toHaveText('Simulation paused');
});
