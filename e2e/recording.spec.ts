import { readFileSync } from 'node:fs';
import { McapIndexedReader, TempBuffer } from '@mcap/core';
import { expect } from '@playwright/test';
import { test } from './studio.ts';

test('the simulation is recorded, kept through a reload, and replayed', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.button('Recordings').click();
  await studio.button('Record').click();
  await expect(studio.button('End recording')).toContainText(/REC 0:(?!0[01])/);
  await studio.button('End recording').click();
  await expect(page.getByText(/^Saved “simulation /)).toBeVisible();

  await studio.visit();
  await studio.button('Recordings').click();
  await studio.type('Recording’s name', 'First walk');
  const row = page.getByRole('listitem', { name: 'First walk' });
  await expect(row).toContainText(/^0:\d\d · [\d.]+ [kM]B$/);
  const readable = new TempBuffer(readFileSync(await studio.download('Download')));
  const { channelsById } = await McapIndexedReader.Initialize({ readable });
  expect([...channelsById.values()].map(({ topic }) => topic)).toContain('/robot_meshes');

  await row.getByRole('button', { name: 'Play' }).click();
  await expect(studio.button('Source')).toContainText('Replay First walk');
  await expect(studio.labelled('Robot state')).toHaveText('In control');
  await expect(page.getByRole('region', { name: 'Driving' })).toBeHidden();
  await expect(studio.button('Sit down')).toBeHidden();

  await studio.labelled('Timeline').press('Escape');
  await expect(studio.button('Play')).toBeVisible();
  await studio.labelled('Timeline').fill('1.5');
  await studio.labelled('Timeline').press(',');
  await expect(studio.labelled('Replay time')).toHaveText(/^0:01.4 /);
  await expect.poll(() => studio.drawn('triangles')).toBeGreaterThan(1000);
  await expect(studio.problems).toHaveCount(0);

  await studio.button('Close the replay').click();
  await expect(studio.button('Source')).toContainText('Simulation');
});
