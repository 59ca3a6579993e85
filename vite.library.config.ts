import { defineConfig } from 'vite';

/** The library and the `sultana` command. Dependencies stay outside the bundle. */
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: 'es2023',
    outDir: 'dist/lib',
    rolldownOptions: {
      input: {
        index: 'worker/index.ts',
        node: 'cli/host/index.ts',
        viewer: 'web/viewer/index.ts',
        cli: 'cli/main.ts',
        'jpeg-process': 'cli/video/jpeg-process.ts',
        'job-thread': 'cli/train/job-thread.ts',
      },
    },
  },
});
