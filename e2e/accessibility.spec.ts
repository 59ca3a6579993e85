import { resolve } from 'node:path';
import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';
import { write } from './files.ts';
import { connect, test } from './robot-process.ts';

test.use({ viewport: { width: 1280, height: 760 }, deviceScaleFactor: 0.25 });

/** Serious and critical findings. The themes differ only in colour, so the second has only those rules. */
function findings(page: Page, within: string): Promise<string[]> {
  return page.evaluate(async (selector) => {
    const { run } = (window as unknown as { axe: typeof axe }).axe;
    const found: string[] = [];
    for (const theme of ['daylight', 'dark']) {
      document.documentElement.dataset.theme = theme;
      const runOnly = theme === 'dark' ? undefined : ['color-contrast', 'link-in-text-block'];
      // That rule is the slowest, and its findings are only moderate.
      const rules = { region: { enabled: false } };
      const { violations } = await run(selector, { runOnly, rules, resultTypes: ['violations'] });
      for (const { id, impact, nodes } of violations) {
        if (impact !== 'serious' && impact !== 'critical') continue;
        for (const { target, html, failureSummary } of nodes)
          found.push(`${theme}, ${id}: ${String(target)} ${html.slice(0, 120)} ${failureSummary}`);
      }
    }
    return found;
  }, within);
}

test('axe-core finds nothing serious in any layout, dialog or theme', async ({
  studio,
  page,
  robot,
}) => {
  const [found, seen] = [new Set<string>(), new Set<string>()];
  async function check(within = 'html'): Promise<void> {
    await expect(page.locator(within).first()).toBeVisible();
    for (const finding of await findings(page, within)) found.add(finding);
  }
  /** Brings each group's next tab forward, until all have been seen. */
  async function checkTabs(): Promise<void> {
    const groups = await page.getByRole('tablist').filter({ visible: true }).all();
    const unseen = await Promise.all(
      groups.map((group) => group.getByRole('tab').allTextContents()),
    );
    for (;;) {
      const tabs = unseen.flatMap((names) =>
        names
          .map((name) => name.replace(/\d+$/, ''))
          .filter((name) => !seen.has(name))
          .slice(0, 1),
      );
      if (tabs.length === 0) return;
      for (const name of tabs) {
        seen.add(name);
        await studio.showPanel(name);
      }
      await expect(page.locator('.dv-content-container > .dv-react-part:empty')).toHaveCount(0);
      await check(tabs.map((name) => `[role=region][aria-label="${name}"]`).join());
    }
  }

  await studio.visit();
  await page.evaluate(axe.source);
  await studio.pause();
  await studio.drop(write('broken.urdf', '<robot'));
  await expect(studio.problems).toHaveCount(1);
  await studio.body('trunk').click();
  await studio.button('View settings').click();
  await studio.button('Layers').click();
  for (const layout of ['Simulate', 'Train', 'Network', 'Drive']) {
    await studio.button(layout).click();
    await checkTabs();
  }
  await check('.top-bar, .viewport');

  const openers = [
    'Gallery',
    'Source',
    'Projects',
    'Recordings',
    'Gamepad',
    'Not yet ready offline',
  ];
  for (const name of openers) {
    await studio.button(name).click();
    await check('dialog');
    await studio.button('Cancel').click();
  }
  await studio.drop(resolve('public/policies/saluki/policy.onnx'));
  await expect(studio.labelled('Fit')).toBeVisible();
  await check('dialog');
  await studio.button('Cancel').click();

  await robot.start('--as-real');
  await connect(studio, robot.address);
  await studio.button('Take control').click();
  await expect(studio.button('Hold to arm')).toBeVisible();
  await check();
  await studio.button('Stop').click();
  await expect(studio.button('Clear Stop')).toBeVisible();
  await check('.control-bar');

  expect([...found]).toEqual([]);
  expect(seen.size).toBeGreaterThanOrEqual(22);
});
