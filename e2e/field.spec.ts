// A day in the field, by touch alone: the host is gone from the first reload on.
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { drawSparingly } from './draw-sparingly.ts';
import { test } from './faults.ts';
import { write, zip } from './files.ts';
import { StaticHost } from './static-host.ts';
import { Studio } from './studio.ts';
import { fingersOn, middle, TABLET } from './touch.ts';

function whippet(): string {
  const urdf = readFileSync('public/robots/saluki/saluki.urdf', 'utf8');
  const folder = dirname(write('whippet/whippet.urdf', urdf.replace('"Saluki"', '"Whippet"')));
  cpSync('public/robots/saluki/meshes', join(folder, 'meshes'), { recursive: true });
  return zip(folder);
}

test('a tablet works offline, and has it all after a restart', async ({
  playwright,
  launchOptions,
  watchFaults,
}) => {
  const host = await new StaticHost().start();
  async function openBrowser(offline: boolean): Promise<Studio> {
    const context = await playwright.chromium.launchPersistentContext(
      test.info().outputPath('profile'),
      { ...launchOptions, ...TABLET, deviceScaleFactor: 0.5, serviceWorkers: 'allow', offline },
    );
    watchFaults(context);
    await context.addInitScript(drawSparingly);
    const opened = new Studio(context.pages()[0]);
    await opened.visit(host.url);
    return opened;
  }
  let studio = await openBrowser(false);
  const tap = (name: string) => studio.button(name).tap();
  async function open(...files: string[]): Promise<void> {
    await tap('More');
    const [chooser] = await Promise.all([
      studio.page.waitForEvent('filechooser'),
      tap('Open files'),
    ]);
    await chooser.setFiles(files);
  }

  await expect(studio.button('Ready offline')).toBeVisible();
  host.stop();
  await studio.page.context().setOffline(true);
  await studio.visit(host.url);

  await test.step('a robot is imported, recorded and driven', async () => {
    await open(whippet());
    await studio.expectRobot('Whippet');
    await tap('Recordings');
    await tap('Record');
    await studio.body('trunk').tap();
    const touch = await fingersOn(studio.page);
    const stick = await middle(studio.labelled('Move stick'));
    await touch('touchStart', stick);
    await touch('touchMove', { ...stick, y: stick.y - 60 });
    await expect.poll(() => studio.read('Position x')).toBeGreaterThan(0.3);
    await touch('touchEnd');
  });

  await test.step('a policy runs', async () => {
    await open('public/policies/saluki/policy.onnx', 'public/policies/saluki/policy.yaml');
    await tap('Run');
    await expect(studio.button('policy')).toHaveAttribute('aria-pressed', 'true');
    await studio.simulate(0.5);
    await expect(studio.labelled('Robot state')).toHaveText('In control');
    await tap('End recording');
    await expect(studio.page.getByText(/^Saved “simulation /)).toBeVisible();
    await tap('Stop');
  });

  await test.step('a training runs', async () => {
    await tap('Train');
    await open(
      write('settings.yaml', 'iterations: 100000\ncheckpoints: 1000\nrounds: 1000\ntasks: 2'),
    );
    await expect(studio.labelled('tasks')).toHaveValue('2');
    await studio.page.getByRole('tab', { name: 'Training' }).tap();
    await tap('Start training');
    await expect(studio.labelled('Last checkpoint')).toHaveText(/[1-9]/);
    await tap('Stop training');
    await expect(studio.labelled('Training state')).toHaveText('Stopped');
  });

  await expect(studio.button('Projects')).toHaveAttribute('data-status', 'saved');
  await studio.page.context().close();
  studio = await openBrowser(true);

  await expect(studio.button('Ready offline')).toBeVisible();
  await tap('Simulate');
  await studio.expectRobot('Whippet');
  await tap('Pause');
  await tap('Drive');
  await tap('Policies…');
  await expect(studio.labelled('Fit')).toContainText('It fits');
  await tap('Cancel');
  await tap('Train');
  await expect(studio.page.locator('.saved-trainings li')).toContainText('Meerkat');
  await tap('Recordings');
  await studio.page
    .getByRole('listitem', { name: /^simulation / })
    .getByRole('button', { name: 'Play' })
    .tap();
  await expect(studio.labelled('Robot state')).toHaveText('In control');
  await studio.page.context().close();
});
