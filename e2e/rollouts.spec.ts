import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, type Locator } from '@playwright/test';
import { standingPolicy } from '../testing/rollouts.ts';
import { write } from './files.ts';
import { type Studio, test } from './studio.ts';

async function openTrain(studio: Studio): Promise<void> {
  await studio.visit();
  await studio.pause();
  await studio.button('Train').click();
  await studio.showPanel('Rollouts');
  await studio.button('Remove segment 2').click();
}

/** Runs what the form says, and waits for its results. */
async function run(studio: Studio, number: number): Promise<void> {
  await studio.button('Run').click();
  await expect(studio.labelled('Summary')).toContainText(`${number}. `);
}

function cells(studio: Studio, title: string): Locator {
  return studio.page.getByRole('row', { name: title }).getByRole('cell');
}

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('MPC runs a script, which is compared, repeated, replayed and run again headless', async ({
  studio,
  page,
}) => {
  await openTrain(studio);
  await studio.type('Segment 1 length', 3000);
  await studio.button('Run').click();
  await expect(page.getByText(/\d of 3000 s/)).toBeVisible();
  await studio.button('Cancel').click();
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes('rollout')))
    .toEqual([]);

  await studio.type('Segment 1 length', 2.5);
  await studio.type('Roughness', 0.02);
  await studio.type('Random push', 0.2);
  await studio.type('Time between pushes', 1);
  await run(studio, 1);
  await run(studio, 2);
  await expect(cells(studio, 'Outcome')).toHaveText(['Stayed up', 'Stayed up']);
  const [hash, again] = await cells(studio, 'State hash').allInnerTexts();
  expect(again).toBe(hash);

  await studio.labelled('Replay position').fill('2.4');
  await studio.expectReading('Forward: Command', 0.5, 0);
  await studio.expectReading('Forward: Run 2', 0.5, 0.3);
  await studio.labelled('Observations of run 2: term').selectOption('position');
  await studio.expectReading('Observations of run 2: x', 0.9, 0.3);
  await studio.button('Play the replay').click();
  await expect(studio.labelled('Replay time')).toHaveText('2.50 s');
  await expect(page.getByRole('application', { name: 'Replay in 3D' })).toHaveAttribute(
    'data-triangles',
    /\d{5}/,
  );
  expect(readFileSync(await studio.download('Export CSV'), 'utf8')).toContain(
    '"velocity forward (m/s)"',
  );

  const args = [
    'dist/lib/cli.js',
    'rollout',
    'mpc',
    '--json',
    '--script',
    await studio.download('Save the script'),
  ];
  const headless = JSON.parse(
    execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' }),
  );
  const error = Number(await cells(studio, 'Left, mean error').first().innerText());
  expect(headless.meanAbsoluteError[1]).toBeCloseTo(error, 2);

  await studio.button('Back to the live scene').click();
  await expect(studio.canvas).toBeVisible();
});

test('a bad script or parameter is refused, and a dropped policy is pushed over', async ({
  studio,
  page,
}) => {
  await openTrain(studio);
  const panel = page.locator('.rollouts');
  const open = (text: string): Promise<void> =>
    panel.locator('[type=file]').setInputFiles(write('shove.yaml', text));
  await open('sultanaRollout: 1\nscript: fast');
  await expect(panel).toContainText('shove.yaml:2:');
  await expect(studio.labelled('Segment 1 forward')).toHaveValue('0.5');

  await studio.type('Other parameters', 'mpc/wings=2');
  await studio.button('Run').click();
  await expect(panel).toContainText('the controller has no such parameter');
  await studio.type('Other parameters', '');

  await open(
    'sultanaRollout: 1\nscript: [{ seconds: 5, command: [0, 0, 0] }]\npushes: [{ time: 0.2, velocity: [0, 9, 0] }]',
  );
  await expect(studio.labelled('Push 1 left')).toHaveValue('9');
  await studio.drop(
    ...Object.entries(standingPolicy()).map(([name, content]) => write(name, content)),
  );
  await expect(studio.labelled('Fit')).toContainText('It fits');
  await page.getByRole('dialog').getByRole('button', { name: 'Cancel' }).click();
  await run(studio, 1);
  await expect(studio.labelled('Summary')).toContainText('1. stand');
  await expect(cells(studio, 'Outcome')).toContainText('Fell at');
  await studio.labelled('Observations of run 1: term').selectOption('projectedGravity');
  await studio.expectReading('Observations of run 1: z', -1, 0.01);

  await studio.labelled('Rollout controller').selectOption('mpc_net');
  await run(studio, 2);
  await expect(studio.labelled('Summary')).toContainText('2. mpc_net');
});
