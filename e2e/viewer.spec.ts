import { expect } from '@playwright/test';
import { test } from './viewer-page.ts';

test('a viewer draws off screen, and only when something has changed', async ({ page }) => {
  const seen = await page.evaluate(() => {
    const viewer = new sultana.Viewer();
    return [viewer.update(), viewer.update(), viewer.readPixels().length];
  });
  expect(seen).toEqual([true, false, 4 * 300 * 300]);
});
