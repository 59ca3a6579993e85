import { defineConfig } from '@playwright/test';
import { QUIET } from './scripts/chromium.ts';

// scripts/browser-tests.ts finds the browser and the port, and passes them in.
const port = process.env.SULTANA_TEST_PORT;
if (!port) throw new Error('Run the browser tests with: npx tsx scripts/browser-tests.ts');
const baseURL = `http://127.0.0.1:${port}/`;

export default defineConfig({
  testDir: 'e2e',
  testMatch: process.env.SULTANA_PICTURES ? 'pictures.ts' : '*.spec.ts',
  // Left out to keep CI within its time.
  grepInvert: process.env.SULTANA_LONG ? undefined : /@long/,
  // A software renderer takes every core, so tests wait generously. A second fills the first's waits.
  workers: process.env.SULTANA_PICTURES ? 1 : 2,
  timeout: 240_000,
  expect: { timeout: 90_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    baseURL,
    viewport: { width: 1200, height: 640 },
    // A quarter of the pixels to draw.
    deviceScaleFactor: 0.5,
    colorScheme: 'dark',
    // Only the tests of offline use pay for fetching the whole site.
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: process.env.SULTANA_CHROMIUM,
      args: QUIET,
    },
  },
  webServer: { command: `node dist/lib/cli.js studio --port ${port}`, url: baseURL },
});
