import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

/** These change no global, so they can share a process, and load and warm up the engine once. */
const FOLDERS = 'formats|math|messages|perception|simulation|transport';
const PURE = `worker/@(${FOLDERS})/**/*.test.ts`;
const EXCEPTIONS = ['**/{load-robot,interpreter,raft}.test.ts'];
const OTHERS = [
  '{web,cli,scripts,promises}/**/*.test.ts',
  'worker/*.test.ts',
  `worker/!(${FOLDERS})/**/*.test.ts`,
  ...EXCEPTIONS.map((pattern) => `worker/${pattern}`),
];

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'pure', include: [PURE], exclude: EXCEPTIONS, isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: OTHERS } },
    ],
    // A test that forgets --state-dir must not reach the user's own keys.
    env: { SULTANA_STATE_DIR: resolve('test-results/state'), SULTANA_TOKEN: '', SULTANA_CA: '' },
    // By default one core is left idle, which on two is half. Many tests only wait on a process.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
