import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { describeRelease } from '../scripts/site/offline.ts';
import type { Release } from '../web/offline/shelf.ts';
import { drawSparingly } from './draw-sparingly.ts';
import { test } from './faults.ts';
import { StaticHost } from './static-host.ts';
import { Studio } from './studio.ts';

test.use({ serviceWorkers: 'allow', viewport: { width: 1200, height: 500 } });

/** The built site with another script, which sets the title, and without the World panel's file. */
function nextRelease(folder: string): string {
  cpSync('dist/site', folder, { recursive: true });
  const read = (path: string): string => readFileSync(join(folder, path), 'utf8');
  const write = (path: string, text: string): void => writeFileSync(join(folder, path), text);
  const listed = /(?<="release":)\{.*?"id":"\w+"\}/.exec(read('sw.js'))![0];
  const { entry, files } = JSON.parse(listed) as Release;
  const next = 'assets/index-nextnext.js';
  write(next, `${read(entry)};document.title='Next';`);
  write('index.html', read('index.html').replaceAll(entry, next));
  const paths = files.map(({ path }) => path);
  const gone = [entry, paths.find((path) => path.startsWith('assets/WorldPanel-'))!];
  for (const path of gone) rmSync(join(folder, path));
  const release = describeRelease(folder, [next, ...paths.filter((path) => !gone.includes(path))]);
  write('sw.js', read('sw.js').replace(listed, JSON.stringify(release)));
  return folder;
}

test('an update that arrives while driving waits, in every tab', async ({ context, page }) => {
  const host = await new StaticHost().start();
  await context.addInitScript(drawSparingly);
  await page.addInitScript(() => {
    // Headless Chromium has no screen to keep awake.
    const mark = (awake: boolean) => document.body.toggleAttribute('data-awake', awake);
    const request = async () => mark(true) && { release: async () => mark(false) };
    Object.defineProperty(navigator, 'wakeLock', { value: { request } });
  });
  const driver = new Studio(page);
  await driver.visit(host.url);
  await expect(driver.button('Ready offline')).toBeVisible();
  const devTools = await context.newCDPSession(page);
  expect((await devTools.send('Page.getAppManifest')).errors).toEqual([]);

  const other = new Studio(await context.newPage());
  await other.visit(host.url);
  await other.button('Ready offline').click();
  await page.bringToFront();
  await page.keyboard.down('w');
  await expect(driver.labelled('Driving status')).toHaveText('Keyboard');
  await expect(page.locator('[data-awake]')).toBeAttached();

  host.site = nextRelease(test.info().outputPath('next'));
  host.asked.length = 0;
  await other.button('Check for an update').click();
  await expect(driver.button('Update ready')).toBeVisible();
  await expect(other.labelled('Update')).toContainText('control is released in another tab');
  await expect(other.button('Update now')).toBeDisabled();
  expect(new Set(host.asked)).toEqual(new Set(['sw.js', 'index.html', 'assets/index-nextnext.js']));
  await expect(driver.labelled('Driving status')).toHaveText('Keyboard');

  // With no consent, a reload opens the old release too.
  await other.visit(host.url);
  await expect(other.page).toHaveTitle('Sultana');
  await page.keyboard.up('w');
  await driver.button('Release control').click();
  await expect(page.locator('[data-awake]')).not.toBeAttached();
  await other.button('Update ready').click();
  await other.button('Update now').click();
  await expect(other.page).toHaveTitle('Next');
  await other.button('Ready offline').click();
  await other.button('Check for an update').click();
  await expect(other.labelled('Offline copy')).toContainText('No newer version');

  // The first tab was left alone, and finds a file that only its own release has.
  host.stop();
  await driver.showPanel('World');
  await expect(page.getByLabel('Time step').first()).toBeVisible();
  await expect(page).toHaveTitle('Sultana');
});
