import { readFileSync } from 'node:fs';
import { type BrowserContext, expect } from '@playwright/test';
import { drawSparingly } from './draw-sparingly.ts';
import { write } from './files.ts';
import { Studio, test } from './studio.ts';

const status = (studio: Studio, status: string) =>
  expect(studio.button('Projects')).toHaveAttribute('data-status', status);

async function another(context: BrowserContext): Promise<Studio> {
  const studio = new Studio(await context.newPage());
  await studio.page.addInitScript(drawSparingly);
  await studio.visit();
  await studio.pause();
  return studio;
}

test('work is back after a reload, and in another browser from its zip', async ({
  studio,
  page,
  browser,
  watchFaults,
}) => {
  const tabsBeside = (one: Studio, tab: string) =>
    one.page.getByRole('tablist').filter({ hasText: tab }).getByRole('tab');
  async function expectWork(one: Studio): Promise<void> {
    await one.expectObjects('ground', 'Saluki', 'box');
    await expect(one.labelled('FL_knee target')).toHaveValue(/^.1\.20*$/);
    await expect(tabsBeside(one, 'Scene')).toHaveText(['Scene', 'World']);
    await one.button('Drive').click();
    await one.showPanel('Parameters');
    await expect(one.labelled('stand_time')).toHaveValue('3.5');
  }

  await studio.visit();
  await studio.pause();
  await status(studio, 'new');
  await studio.setTarget('FL_knee', -1.2);
  await studio.add('Box');
  await page.getByRole('tab', { name: 'World' }).dragTo(page.getByRole('tree'));
  await studio.button('Drive').click();
  await studio.showPanel('Parameters');
  await studio.type('stand_time', 3.5);
  await expect(studio.button('Reset stand_time')).toBeEnabled();
  await status(studio, 'saved');
  await page.reload();
  await studio.pause();
  await expectWork(studio);

  await studio.button('Projects').click();
  await expect(studio.labelled('Space')).toContainText(/used of.*Storage is (not )?persistent/);
  const zip = write('site.zip', readFileSync(await studio.download('Export My project')));
  const context = await browser.newContext();
  watchFaults(context);
  const other = await another(context);
  await other.drop(zip);
  await expect(other.labelled('About the project')).toContainText('Imported “My project”');
  await other.pause();
  await expectWork(other);
  await context.close();
});

test('a second tab works in a copy, and one that is killed in a save leaves the last whole', async ({
  studio,
  context,
}) => {
  await studio.visit();
  await studio.pause();
  await studio.add('Box');
  await status(studio, 'saved');

  const second = await another(context);
  await expect(second.labelled('About the project')).toContainText('open in another tab');
  await second.add('Sphere');
  await expect(second.labelled('About the project')).toContainText('“My project (copy)”');
  await status(second, 'saved');

  // The next save has written all that it will, and is kept from committing.
  const held = second.page.waitForEvent('console', (message) => message.text() === 'held');
  await second.page.evaluate(() => {
    const { put } = Object.getOwnPropertyDescriptors(IDBObjectStore.prototype);
    IDBObjectStore.prototype.put = function (this: IDBObjectStore, ...args) {
      const request = put.value!.apply(this, args);
      const spin = (): void => this.count().addEventListener('success', spin);
      request.addEventListener('success', () => console.info('held'));
      spin();
      return request;
    };
  });
  await second.add('Capsule');
  await held;
  const crashed = second.page.waitForEvent('crash');
  void (await context.newCDPSession(second.page)).send('Page.crash').catch(() => {});
  await crashed;

  await studio.page.reload();
  await studio.expectObjects('ground', 'Saluki', 'box');
  await studio.pause();
  await studio.button('Projects').click();
  await studio.button('Open My project (copy)').click();
  await studio.expectObjects('ground', 'Saluki', 'box', 'sphere');
});

test('full storage is announced and export still works, as it does with no storage at all', async ({
  studio,
  page,
  context,
  baseURL,
}) => {
  const alert = page.getByRole('alert').filter({ hasText: 'saved' });
  async function expectExport(): Promise<void> {
    await studio.add('Box');
    await studio.button('Manage').click();
    expect(readFileSync(await studio.download('Export My project'), 'latin1')).toContain(
      '<box name="box"',
    );
  }
  const devTools = await context.newCDPSession(page);
  const origin = new URL(baseURL!).origin;
  await studio.visit();
  await studio.pause();
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  await expectExport();
  await expect(alert).toContainText('storage is full');
  await devTools.send('Storage.overrideQuotaForOrigin', { origin });
  await studio.button('Save again').click();
  await status(studio, 'saved');

  await page.addInitScript(() => Object.defineProperty(window, 'indexedDB', { value: undefined }));
  await page.reload();
  await expect(alert).toContainText('Nothing is being saved');
  await studio.expectObjects('ground', 'Saluki');
  await studio.pause();
  await expectExport();
});
