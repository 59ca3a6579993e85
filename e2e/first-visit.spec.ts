import { expect } from '@playwright/test';
import { test } from './studio.ts';

test('Saluki is standing there, with nothing amiss', async ({ studio, page }) => {
  await studio.visit();
  await studio.expectRobot('Saluki');
  await expect(studio.button('Source')).toHaveText('Simulation running');
  await expect(page.getByText('18.6 kg · 12 joints · 4 meshes')).toBeVisible();
  await expect(page.getByRole('slider')).toHaveCount(12);
  await expect(page.getByText('No problems')).toBeVisible();
  expect(await studio.share((color) => Math.min(...color) > 170)).toBeGreaterThan(0.03);

  await studio.simulate(2);
  await studio.body('trunk').click();
  await studio.expectReading('Position z', 0.355, 0.02);
  expect(await studio.read('Real-time factor')).toBeGreaterThan(0);
});

test('the site works from a sub-path', async ({ studio, context, baseURL }) => {
  const folder = `${baseURL}some/folder/`;
  await context.route(`${baseURL}**`, async (route) => {
    const url = route.request().url();
    if (!url.startsWith(folder)) return route.abort();
    return route.fulfill({ response: await route.fetch({ url: url.replace(folder, baseURL!) }) });
  });
  await studio.visit(folder);
  await studio.simulate(0.1);
  await studio.expectRobot('Saluki');
  // The studio goes on fetching what it will need later.
  await context.unrouteAll({ behavior: 'ignoreErrors' });
});

test('the physics keeps going while the page is frozen', async ({ studio, page }) => {
  await studio.visit();
  const clock = await studio.labelled('Simulated time').elementHandle();
  const leap = await clock!.evaluate(async (readout) => {
    const read = (): number => parseFloat(readout.textContent);
    const before = read();
    for (const end = performance.now() + 3000; performance.now() < end;);
    // The first frame to arrive may have been asked for before the freeze; the second cannot.
    for (let frames = 0; frames < 2; frames++) {
      await new Promise((resolve) =>
        new MutationObserver(resolve).observe(readout, { childList: true, subtree: true }),
      );
    }
    return read() - before;
  });
  expect(leap).toBeGreaterThan(1);
  await expect(page.getByText('No problems')).toBeVisible();
});
