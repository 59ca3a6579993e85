// The two ways in which a tablet gets the studio from a computer beside it.
import { expect } from '@playwright/test';
import { QUIET } from '../scripts/chromium.ts';
import { SecureState } from '../testing/secure.ts';
import { drawSparingly } from './draw-sparingly.ts';
import { test } from './faults.ts';
import { StaticHost } from './static-host.ts';
import { Studio } from './studio.ts';

test('a studio from a robot’s HTTPS opens and simulates with that robot off', async ({
  playwright,
  launchOptions,
  watchFaults,
}) => {
  const state = new SecureState();
  try {
    const address = await state.start('robot');
    const args = [...QUIET, ...state.chromiumArgs];
    const browser = await playwright.chromium.launch({ ...launchOptions, args });
    const context = await browser.newContext({ serviceWorkers: 'allow' });
    watchFaults(context);
    await context.addInitScript(drawSparingly);
    const studio = new Studio(await context.newPage());
    await studio.page.goto(state.link());
    await expect(studio.button('Source')).toHaveText(`Simulated robot ${address}`);
    await expect(studio.button('Ready offline')).toBeVisible();

    const { origin } = state;
    await state.close();
    await studio.page.goto(origin);
    await studio.button('Simulate instead').click();
    await studio.expectRobot('Saluki');
    await studio.simulate(0.2);
    await browser.close();
  } finally {
    await state.close();
  }
});

test('by plain HTTP the studio simulates and saves, and says why it keeps no copy @long', async ({
  playwright,
  launchOptions,
  watchFaults,
}) => {
  const host = await new StaticHost().start();
  // A browser trusts loopback, but not by this name.
  const args = [...QUIET, '--host-resolver-rules=MAP studio.test 127.0.0.1'];
  const browser = await playwright.chromium.launch({ ...launchOptions, args });
  const context = await browser.newContext();
  watchFaults(context);
  await context.addInitScript(drawSparingly);
  const studio = new Studio(await context.newPage());
  await studio.visit(host.url.replace('127.0.0.1', 'studio.test'));
  expect(await studio.page.evaluate(() => isSecureContext)).toBe(false);

  await studio.add('Box');
  await expect(studio.button('Projects')).toHaveAttribute('data-status', 'saved');
  await studio.visit(studio.page.url());
  await expect(studio.body('box')).toBeVisible();
  await studio.button('Recordings').click();
  await studio.button('Record').click();
  await studio.simulate(0.5);
  await studio.button('End recording').click();
  await expect(studio.page.getByText(/^Saved “simulation /)).toBeVisible();
  await studio.button('Not available offline').click();
  await expect(studio.page.getByRole('dialog')).toContainText('only of a page that came by HTTPS');
  await browser.close();
  host.stop();
});
