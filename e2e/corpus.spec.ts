import { expect } from '@playwright/test';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { zip } from './files.ts';
import { test } from './studio.ts';

test.skip(!hasCorpus);

test(
  corpusTitle('ANYmal C from a zip has its meshes, and stands for 5 s @long'),
  async ({ studio, page }) => {
    await studio.visit();
    await studio.drop(zip(corpusPath('robots/anymal_c')));
    await studio.choose('anymal.urdf');
    await studio.expectRobot('anymal');
    await expect(page.getByText(/12 joints · \d\d meshes · \d\d textures/)).toBeVisible();
    await expect(studio.problems.filter({ hasText: /\.(dae|jpg)/ })).toHaveCount(0);
    await expect.poll(() => studio.drawn('textures')).toBeGreaterThan(15);
    // Its shells are red only in their textures.
    expect(await studio.share(([red, green]) => red > green + 60)).toBeGreaterThan(0.02);

    await studio.body('base').click();
    await studio.simulate(5);
    await studio.expectReading('Position z', 0.51, 0.06);
    await expect(studio.button('Source')).toHaveText('Simulation running');
  },
);
