import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, type Locator } from '@playwright/test';
import { unzipSync } from 'fflate';
import { readCheckpoint, writeCheckpoint } from '../worker/learning/mpcnet/checkpoint.ts';
import { write } from './files.ts';
import { dial } from './robot-process.ts';
import { Studio, test } from './studio.ts';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

async function openTrain(studio: Studio): Promise<void> {
  await studio.visit();
  await studio.pause();
  await studio.button('Train').click();
}

async function loadSettings(studio: Studio, text: string): Promise<void> {
  await studio.drop(write('settings.yaml', text));
}

const state = (studio: Studio): Locator => studio.labelled('Training state');
const saved = ({ page }: Studio): Locator => page.locator('.saved-trainings li');

async function iterationOf(studio: Studio, label = 'Iteration'): Promise<number> {
  return Number(/[\d,]+/.exec(await studio.labelled(label).innerText())![0].replaceAll(',', ''));
}

/** Pauses once there is a checkpoint later than this, and gives its iteration. */
async function pauseAfter(studio: Studio, iteration: number): Promise<number> {
  await expect.poll(() => iterationOf(studio, 'Last checkpoint')).toBeGreaterThan(iteration);
  await studio.button('Pause training').click();
  await expect(state(studio)).toHaveText('Paused');
  return iterationOf(studio, 'Last checkpoint');
}

async function exported(studio: Studio): Promise<string[]> {
  const file = await studio.download('Export policy');
  return Object.keys(unzipSync(readFileSync(file)));
}

test('a ballbot is trained through a reload, and balances', async ({ studio, page }) => {
  await openTrain(studio);
  await loadSettings(studio, 'tasks: 4\nbatch_size: 0');
  await expect(studio.problems).toContainText([/batch_size.*settings\.yaml:2/]);
  await studio.showPanel('Settings');
  await expect(studio.labelled('tasks')).toHaveValue('10');
  await loadSettings(studio, 'iterations: 1000000\ncheckpoints: 1000\nrounds: 1000\ntasks: 2');
  await expect(studio.labelled('tasks')).toHaveValue('2');
  await studio.button('Start training').click();
  const reached = await pauseAfter(studio, 0);

  await openTrain(studio);
  await expect(saved(studio)).toContainText([/Meerkat, at \d+%/]);
  await studio.button('Resume').click();
  await expect(studio.labelled('iterations')).toHaveValue('1000000');
  expect(await iterationOf(studio)).toBeGreaterThanOrEqual(reached);
  await studio.button('Stop training').click();
  await expect(state(studio)).toHaveText('Stopped');

  // It was too long to end before the reload, however fast the machine.
  const iterations = (await iterationOf(studio)) + 10_000;
  await loadSettings(
    studio,
    `iterations: ${iterations}\ncheckpoints: 2\nrounds: 20\ntasks: 5\nevaluations: 3`,
  );
  await expect(studio.labelled('tasks')).toHaveValue('5');
  await studio.button('Resume training').click();
  await expect(state(studio)).toHaveText('Finished');
  await expect(studio.labelled('Survival: Mean time')).toHaveText('3 s');
  await expect(studio.labelled('Blend: MPC’s share')).toHaveText('0');
  await expect(studio.labelled('Policy outcome')).toContainText('Stayed up');
  await expect(page.getByRole('application', { name: 'Policy in 3D' })).toHaveAttribute(
    'data-triangles',
    /\d{4}/,
  );
  const name = `meerkat-${iterations}`;
  expect(await exported(studio)).toEqual([`${name}.onnx`, `${name}.yaml`]);

  await studio.button('Versus MPC').click();
  await expect(studio.labelled('Summary')).toContainText(`2. ${name}`);
  const outcomes = page.getByRole('row', { name: 'Outcome' }).getByRole('cell');
  await expect(outcomes).toHaveText(['Stayed up', 'Stayed up']);

  await studio.button('Try it now').click();
  await expect(studio.button('policy')).toHaveAttribute('aria-pressed', 'true');
  await studio.simulate(2);
  await expect(studio.labelled('Robot state')).toHaveText('In control');
});

test('a second tab, full storage and a loss that is not finite lose nothing', async ({
  studio,
  page,
  context,
  baseURL,
}) => {
  await openTrain(studio);
  const devTools = await context.newCDPSession(page);
  const origin = new URL(baseURL!).origin;
  const alert = page.locator('.training').getByRole('alert');
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  await loadSettings(
    studio,
    'iterations: 1000000\ncheckpoints: 1000\nrounds: 1000\ntasks: 1\nduration: 1',
  );
  await expect(studio.labelled('tasks')).toHaveValue('1');
  await studio.button('Start training').click();
  const unsaved = await pauseAfter(studio, 0);
  await expect(alert).toContainText('storage is full');
  const checkpoint = await studio.download('Export checkpoint');

  await devTools.send('Storage.overrideQuotaForOrigin', { origin });
  await studio.button('Resume training').click();
  await expect(alert).toBeHidden();
  const shared = await pauseAfter(studio, unsaved);

  const other = new Studio(await context.newPage());
  await openTrain(other);
  await other.button('Resume').click();
  await pauseAfter(other, shared);
  await other.page.close();
  await studio.button('Stop training').click();
  await studio.button('Close the training').click();
  await expect(saved(studio)).toHaveCount(2);

  const open = (file: string) => page.locator('.training [type=file]').setInputFiles(file);
  await open(write('notes.bin', 'Not a checkpoint at all.'));
  await expect(alert).toContainText('notes.bin: this is not a checkpoint');
  const poisoned = readCheckpoint(readFileSync(checkpoint), checkpoint);
  expect(poisoned.learner.iteration).toBe(unsaved);
  poisoned.learner.parameters.fill(Infinity);
  await open(write('poisoned.bin', writeCheckpoint(poisoned)));
  await expect(state(studio)).toHaveText('Failed');
  await expect(alert).toContainText(/not finite.*gradient_clip/);
  await expect(saved(studio)).toHaveCount(2);
});

test('the studio watches sultana train --serve @long', async ({ studio, page }) => {
  const out = dirname(write('folder', ''));
  const settings = ['iterations=1000000', 'rounds=1000', 'tasks=1', 'family=linear_mixture'];
  const child = spawn(process.execPath, [
    ...['dist/lib/cli.js', 'train', 'ballbot', '--out', out, '--serve', '--port', '0'],
    ...['--threads', '1', ...settings.flatMap((setting) => ['--set', setting])],
  ]);
  try {
    let said = '';
    child.stderr.on('data', (chunk) => (said += String(chunk)));
    const closed = once(child, 'close');
    await openTrain(studio);
    await studio.labelled('Robot to train').selectOption({ label: 'The scene’s robot, Saluki' });
    await expect(page.getByText('For training a quadruped')).toBeVisible();
    await expect.poll(() => said).toMatch(/ws:\/\/127\.0\.0\.1:\d+/);
    await dial(studio, /ws:\/\/\S+/.exec(said)![0]);

    await expect(studio.labelled('Loss: Hamiltonian')).toHaveText(/\d/);
    await studio.button('Pause training').click();
    await expect(state(studio)).toHaveText('Paused');
    await expect(studio.labelled('MPC outcome')).toContainText('Stayed up');
    const iteration = await iterationOf(studio);
    expect(await exported(studio)).toContain(`meerkat-${iteration}.onnx`);

    await studio.button('Stop training').click();
    await closed;
    expect(said).toContain(`Stopped at iteration ${iteration}.`);
    await expect(state(studio)).toHaveText('Stopped');
    await expect(studio.button('Try it now')).toBeDisabled();
  } finally {
    child.kill('SIGKILL');
  }
});
