import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { build } from 'vite';
import * as busyScene from './busy-scene.ts';
import { test } from './faults.ts';

test('a scene has the same state hash in Node and in the browser', async ({ page }) => {
  const outDir = test.info().outputPath();
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: {
      outDir,
      lib: { entry: 'e2e/busy-scene.ts', name: 'busyScene', formats: ['iife'], fileName: 'scene' },
    },
  });
  await page.addScriptTag({ path: `${outDir}/scene.iife.js` });

  const urdf = readFileSync('public/robots/saluki/saluki.urdf', 'utf8');
  const inNode = await busyScene.run(urdf);
  const inBrowser = await page.evaluate(
    (text) => (window as unknown as { busyScene: typeof busyScene }).busyScene.run(text),
    urdf,
  );
  expect(inBrowser).toEqual(inNode);
  expect(new Set(inNode.map(({ hash }) => hash)).size).toBe(inNode.length);
  expect(Math.max(...inNode.map(({ contacts }) => contacts))).toBeGreaterThanOrEqual(4);
});
