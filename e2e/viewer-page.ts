// A page that uses the built `sultana` and `sultana/viewer`, for tests and benchmarks.
import { mkdirSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type * as three from 'three';
import { build } from 'vite';
import type * as viewer from '../web/viewer/index.ts';
import type * as library from '../worker/index.ts';
import { test as base } from './faults.ts';

declare global {
  /** In that page: the exports of both, and three.js. */
  const sultana: typeof library & typeof viewer & { three: typeof three };
}

/** Inside the package, so that its own name resolves as it does for a user. */
const ENTRY = 'dist/viewer-page.js';
const SOURCE =
  "export * from 'sultana'; export * from 'sultana/viewer'; export * as three from 'three';";

let script: Promise<string> | undefined;

async function bundle(): Promise<string> {
  mkdirSync('dist', { recursive: true });
  writeFileSync(ENTRY, SOURCE);
  const lib = { entry: ENTRY, name: 'sultana', formats: ['iife' as const] };
  const built = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib },
  });
  if (!Array.isArray(built)) throw new Error('The page did not build.');
  return built[0].output[0].code;
}

/** Gives the page the global `sultana`. */
export async function loadViewer(page: Page): Promise<void> {
  // tsx names functions through this, which the code that it sends to the page still calls.
  await page.addScriptTag({ content: 'globalThis.__name = (named) => named;' });
  await page.addScriptTag({ content: await (script ??= bundle()) });
}

/** Its `page` has the viewer. */
export const test = base.extend({
  page: async ({ page }, run) => {
    await loadViewer(page);
    await run(page);
  },
});
