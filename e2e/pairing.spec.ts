import { expect } from '@playwright/test';
import { QUIET } from '../scripts/chromium.ts';
import { SecureState } from '../testing/secure.ts';
import { drawSparingly } from './draw-sparingly.ts';
import { test } from './faults.ts';
import { named } from './studio.ts';

test('a device pairs over HTTPS, is revoked, and pairs again', async ({
  playwright,
  watchFaults,
}) => {
  const state = new SecureState();
  try {
    const address = await state.start('robot');
    const browser = await playwright.chromium.launch({
      executablePath: process.env.SULTANA_CHROMIUM,
      args: [...QUIET, ...state.chromiumArgs],
    });
    const page = await browser.newPage({
      viewport: { width: 900, height: 600 },
      deviceScaleFactor: 0.5,
    });
    const faults: string[] = [];
    watchFaults(page.context());
    page.on('console', (message) => message.text().includes('slt1_') && faults.push('A token.'));
    const button = (name: string) => page.getByRole('button', { name: named(name) });

    // It comes by another pipe than the address, and perhaps after it.
    const link = /https:\S+#pair=\S+(?=\s)/;
    await expect.poll(() => state.stderr).toMatch(link);
    await page.addInitScript(drawSparingly);
    await page.goto(link.exec(state.stderr)![0]);
    await expect(button('Source')).toHaveText(`Simulated robot ${address}`);
    expect(page.url()).toBe(`${state.origin}/`);
    const kept = await page.evaluate(() => Object.entries(localStorage));
    const secret = kept.filter(([, value]) => String(value).includes('slt1_'));
    expect(secret.map(([key]) => key)).toEqual(['sultana.tokens']);

    state.revoke(state.pairings.devices()[0].name);
    await expect(page.getByRole('alert').filter({ hasText: 'Pairing revoked' })).toBeVisible();
    await button('Pair again…').click();
    await page.getByLabel('Pairing code').fill('0000-0000');
    await button('Pair').click();
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('code is wrong');
    await page.getByLabel('Pairing code').fill(state.pairings.makeCode('watch').toLowerCase());
    await page.getByLabel('This device’s name').fill('Spotter');
    await button('Pair').click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await button('Source').click();
    await expect(page.getByRole('region', { name: 'Pairings' })).toContainText(
      'may watch, as Spotter',
    );

    // A bare address finds the robot's TLS by itself.
    await button(`Forget the pairing with ${address}`).click();
    await page.getByLabel('Address', { exact: true }).fill(new URL(address).host);
    await button('Connect').click();
    await expect(page.getByRole('heading', { name: `Pair with ${address}` })).toBeVisible();
    await button('Back to the simulation').click();
    await expect(button('Source')).toHaveText('Simulation running');
    expect(faults).toEqual([]);
    await browser.close();
  } finally {
    await state.close();
  }
});
