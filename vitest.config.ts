import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{worker,web,cli,scripts,promises}/**/*.test.ts'],
    // A test that forgets --state-dir must not reach the user's own keys.
    env: { SULTANA_STATE_DIR: resolve('test-results/state'), SULTANA_TOKEN: '', SULTANA_CA: '' },
    // By default one core is left idle, which on two is half. Many tests only wait on a process.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
