import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { affineNetwork, withWeightFile } from '../testing/policies.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { readManifest } from '../worker/learning/policy/manifest.ts';
import { write } from './files.ts';
import { test } from './studio.ts';

test('a network gets its manifest in the editor, and runs under any base path', async ({
  studio,
  page,
  baseURL,
}) => {
  const fetched: string[] = [];
  let sendRuntime!: () => void;
  const runtimeSent = new Promise<void>((resolve) => (sendRuntime = resolve));
  await page.context().route('**/*', async (route) => {
    const { pathname } = new URL(route.request().url());
    fetched.push(pathname);
    if (pathname.includes('/ort')) await runtimeSent;
    if (!pathname.startsWith('/some/where/')) return route.abort();
    return route.fulfill({
      response: await route.fetch({ url: baseURL + pathname.replace('/some/where/', '') }),
    });
  });
  await studio.visit('some/where/');
  // Whatever it observes, it folds each of Saluki's legs.
  const crouch = Array.from({ length: 12 }, (_, i) => [0, 1, -2][i % 3]);
  const { network, weights } = withWeightFile(affineNetwork(46, crouch), 'crouch.onnx.data');
  await studio.drop(write('crouch.onnx', writeOnnx(network)));
  const editor = page.getByRole('dialog', { name: 'Policy crouch' });
  const fit = studio.labelled('Fit');
  await expect(fit).toContainText('"crouch.onnx.data", which was not found');
  await studio.drop(write('crouch.onnx.data', weights));
  await expect(editor).toBeVisible();
  await expect(fit).not.toContainText('not found');

  await expect(studio.labelled('Observation size')).toHaveText('45 of 46');
  await expect(fit).toContainText('takes 46 numbers, and the observations add up to 45');
  await expect(studio.button('Run')).toBeDisabled();
  await studio.labelled('Add a term').selectOption('Base height');
  await studio.button('Move Base height up').click();
  await studio.type('Angular velocity: scale', 0.25);
  await expect(studio.labelled('Observation size')).toHaveText('46 of 46');

  await editor.getByRole('button', { name: 'Joints', exact: true }).click();
  await studio.type('Joint 1', 'tail');
  await expect(fit).toContainText('The robot lacks 1 of the policy\'s 12 joints: "tail"');
  await studio.type('Joint 1', 'FL_abduction');
  await studio.type('Default', '0 0.75 -1.5 '.repeat(4));
  await studio.type('Kp', 100);
  await studio.type('Kd', 3);
  await expect(fit).toContainText('It fits');

  const download = page.waitForEvent('download');
  await studio.button('Download manifest').click();
  const manifest = readManifest(readFileSync(await (await download).path()), 'crouch.yaml');
  expect(manifest.observations[0]).toEqual({ term: 'angularVelocity', scale: 0.25 });
  expect(manifest.observations.slice(-2)).toEqual([{ term: 'baseHeight' }, { term: 'lastAction' }]);
  expect(manifest.action).toMatchObject({ kp: 100, kd: 3 });

  expect(fetched.filter((path) => path.includes('/ort'))).toEqual([]);
  // Stop comes while the runtime is on its way, and the policy must not start after it.
  await studio.button('Run').click();
  await studio.button('Stop').click();
  sendRuntime();
  await expect(fit).toContainText('The policy is loaded, and was not started.');
  await expect(studio.button('Source')).toHaveText('Simulation paused');

  await studio.button('Run').click();
  await expect(editor).toBeHidden();
  await expect(studio.button('policy')).toHaveAttribute('aria-pressed', 'true');
  // Two links of 0.23 m at 1 rad, on a foot, less some sag.
  await studio.expectReading('Base height', 0.255, 0.025);
  expect(fetched.filter((path) => /\/ort.*\.wasm$/.test(path))).toHaveLength(1);

  await studio.button('Policies…').click();
  await expect(studio.labelled('Angular velocity: scale')).toHaveValue('0.25');
  await page.context().unrouteAll({ behavior: 'ignoreErrors' });
});

test(
  corpusTitle('the Go1 walks by its policy when its folder is dropped @long'),
  async ({ studio, page }) => {
    test.skip(!hasCorpus);
    await studio.visit();
    await studio.drop(corpusPath('policies/go1-joystick'));
    await studio.choose('go1.urdf');
    await expect(studio.labelled('Observation size')).toHaveText('48 of 48');
    await studio.button('Run').click();
    await expect(studio.button('policy')).toHaveAttribute('aria-pressed', 'true');
    await studio.simulate(2);

    await page.keyboard.down('w');
    await expect.poll(() => studio.read('Achieved forward')).toBeGreaterThan(0.3);
    await studio.simulate(4);
    await page.keyboard.up('w');
    await studio.expectReading('Achieved forward', 0, 0.05);
    await studio.expectReading('Base height', 0.29, 0.04);
    await studio.button('Simulate').click();
    await page.getByRole('treeitem', { level: 2 }).first().click();
    await expect.poll(() => studio.read('Position x')).toBeGreaterThan(1);
  },
);
