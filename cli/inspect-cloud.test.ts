import { expect, test } from 'vitest';
import { inspectCloud } from './inspect-cloud.ts';

test('a .pcd file is counted and bounded', async () => {
  const { summary } = await inspectCloud('worker/formats/pcd/fixtures/binary_compressed.pcd');
  expect(summary).toMatchObject({
    kind: 'cloud',
    points: 40,
    finite: 39,
    fields: ['x', 'y', 'z', 'normal', 'intensity', 'rgba', 't'],
    bounds: { min: [0, -8, 1.5], max: [9.75, -1, 1.5] },
  });
});
