import { expect } from '@playwright/test';
import { write } from './files.ts';
import { test } from './studio.ts';
import { fingersOn, middle, TABLET } from './touch.ts';

test.use(TABLET);

test('on a tablet, targets are large, a finger pushes, and panels follow a turn', async ({
  studio,
  page,
}) => {
  await studio.visit();
  for (const [layout, tab] of [
    ['Drive', 'Actuators'],
    ['Simulate', 'Joints'],
    ['Simulate', 'Scene'],
  ]) {
    await studio.button(layout).tap();
    if (layout === 'Drive') await expect(studio.labelled('Listen to joy/rf')).toBeAttached();
    await page.getByRole('tab', { name: tab }).tap();
    const controls = page
      .locator('button, input, select, [role=tab], [role=treeitem]')
      .filter({ visible: true });
    const sizes = await controls.evaluateAll((all) =>
      all
        .map((control) => control.getBoundingClientRect())
        .flatMap(({ width, height }) => [width, height]),
    );
    expect(sizes.length).toBeGreaterThan(40);
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(44);
  }

  const bar = page.getByRole('banner');
  expect(await bar.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);

  const touch = await fingersOn(page);
  await touch('touchStart', await middle(studio.button('Layers')));
  await expect(page.getByText('Draw clouds, scans and height maps')).toBeVisible();
  await touch('touchEnd');
  await expect(studio.button('Layers')).toHaveAttribute('aria-pressed', 'false');

  const [trunk, above] = [await studio.at(0.5, 0.36), await studio.at(0.5, 0.1)];
  await touch('touchStart', trunk);
  await touch('touchMove', above);
  await expect.poll(() => studio.read('Push force')).toBeGreaterThan(20);
  await touch('touchEnd');
  await expect(studio.labelled('Push force')).toBeHidden();

  // The tab stays in front, and its picture is the same one, so a video needs no key frame.
  await page.getByRole('tab', { name: 'Cameras' }).tap();
  const picture = await page.locator('.tile canvas').first().elementHandle();
  await page.setViewportSize({ width: 1024, height: 768 });
  await expect.poll(async () => (await studio.canvas.boundingBox())!.height).toBeGreaterThan(700);
  expect(await picture!.isVisible()).toBe(true);

  // A trial tap fails if anything else is in the way.
  await studio.button('Train').tap();
  await studio.labelled('Turn stick').tap({ trial: true, position: { x: 46, y: 4 } });
  await studio.button('Drive').tap();
  await studio.button('Layers').tap();
  await expect(page.getByRole('region', { name: 'Layers' })).toBeVisible();
  await studio.button('Rough ground').tap({ trial: true });
  await studio.button('Camera view').tap();
  const view = page.locator('.viewport');
  await expect.poll(async () => (await view.boundingBox())!.width).toBe(1024);
  await expect(studio.labelled('Move stick')).toBeVisible();

  // The reason for a refusal comes out from behind the other tabs.
  await studio.drop(write('broken.urdf', '<robot'));
  await expect(studio.problems).toContainText('broken.urdf');
});
