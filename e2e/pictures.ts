// Takes the pictures of the gallery and the docs: SULTANA_PICTURES=1 npx tsx scripts/browser-tests.ts
import { expect } from '@playwright/test';
import { GALLERY } from '../web/files/gallery.ts';
import { test } from './robot-process.ts';
import type { Studio } from './studio.ts';

/** A software renderer is slow, and would otherwise draw whatever moves with fewer pixels. */
async function visitInFull(studio: Studio): Promise<void> {
  await studio.visit();
  await studio.button('View settings').click();
  await studio.button('Picture').click();
  await studio.labelled('Lower the quality when slow').uncheck();
  await studio.button('Close the view settings').click();
}

test.describe('gallery', () => {
  test.use({ viewport: { width: 840, height: 612 }, deviceScaleFactor: 0.5 });

  test('every scene', async ({ studio }) => {
    await studio.visit();
    await studio.button('Hide panels').click();
    for (const { title, name } of GALLERY.filter(({ controller }) => !controller)) {
      await studio.openScene(title);
      // The cradle is best seen as it starts, and the others once they have settled.
      await studio.simulate(1);
      await studio.pause();
      if (name === 'newtons-cradle') await studio.reset();
      await studio.canvas.screenshot({
        path: `public/worlds/pictures/${name}.jpg`,
        quality: 85,
        style: '.floating, .viewport-hint, .tip-handle { display: none !important }',
      });
    }
  });
});

test.describe('docs', () => {
  test.use({ viewport: { width: 1440, height: 860 }, deviceScaleFactor: 1 });

  test('the studio', async ({ studio, page }) => {
    await visitInFull(studio);
    await studio.openScene('Rough terrain');
    await studio.simulate(3);
    await page.screenshot({ path: 'docs/images/studio.png' });
  });

  test('rollouts', async ({ studio, page }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await visitInFull(studio);
    await studio.pause();
    await studio.button('Train').click();
    await studio.showPanel('Rollouts');
    await studio.button('Run').click();
    await expect(studio.labelled('Summary')).toBeVisible();
    await studio.type('Roughness', 0.05);
    await studio.type('Random push', 0.6);
    await studio.button('Run').click();
    await expect(studio.labelled('Summary')).toContainText('rough');
    await studio.labelled('Replay position').fill('4');
    await studio.labelled('Replay position').blur();
    await studio.drawnAgain();
    await page.screenshot({ path: 'docs/images/rollouts.png' });
  });

  test('training', async ({ studio, page }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await visitInFull(studio);
    await studio.pause();
    await studio.button('Train').click();
    await studio.button('Start training').click();
    await expect(page.locator('.replay-head')).toContainText(/Iteration 1\d,/);
    await studio.button('Pause training').click();
    await studio.labelled('Replay position').fill('0.4');
    await studio.labelled('Replay position').blur();
    await studio.drawnAgain();
    await page.screenshot({ path: 'docs/images/training.png' });
  });

  test('driving', async ({ studio, page, robot }) => {
    await Promise.all([visitInFull(studio), robot.start()]);
    await robot.connect(studio);
    await expect(page.getByText('Receiving meshes')).toBeHidden();
    await studio.button('Take control').first().click();
    await studio.button('Stand up').click();
    await expect(studio.labelled('Robot state')).toHaveText('In control');
    await studio.button('Frame').click();
    await page.mouse.move(0, 0);
    await studio.drawnAgain();
    await expect(studio.labelled('Link health')).toHaveText(/^<?\d ms/);
    await page.screenshot({ path: 'docs/images/drive.png' });
  });
});
