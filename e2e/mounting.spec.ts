import { expect } from '@playwright/test';
import { test } from './studio.ts';

test('a sensor is mounted, edited and removed, its topic follows, and all is undone', async ({
  studio,
  page,
}) => {
  await studio.visit();
  await studio.pause();
  await studio.body('Saluki').click();
  await studio.showPanel('Properties');
  const mounted = studio.labelled('Sensor to edit').getByRole('option');
  await expect(mounted).toHaveCount(4);

  await studio.labelled('New sensor’s type').selectOption('Lidar');
  await studio.labelled('New sensor’s link').selectOption('FL_foot');
  await studio.button('Mount sensor').click();
  await expect(page.getByText('FL_foot/lidar/points')).toBeVisible();
  await studio.type('Nearest', 99);
  await expect(page.getByRole('alert').filter({ hasText: 'not from 99 to 30' })).toBeVisible();
  await studio.type('Sensor name', 'toe');
  await studio.type('Sensor pitch', 30);
  await expect(page.getByText('FL_foot/toe/points')).toBeVisible();
  await studio.button('Remove sensor').click();
  await expect(mounted).toHaveCount(4);

  await studio.button('Undo').click();
  await expect(studio.labelled('Sensor pitch')).toHaveValue('30');
  await studio.button('Network').click();
  const topic = page.getByRole('region', { name: 'Topics' }).getByText('FL_foot/toe/points');
  await expect(topic).toBeVisible();
  for (let step = 0; step < 3; step++) await studio.button('Undo').click();
  await expect(topic).toBeHidden();
});
