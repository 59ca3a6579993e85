import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{worker,web,cli,scripts}/**/*.test.ts'],
    // By default one core is left idle, which on two is half. Many tests only wait on a process.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
