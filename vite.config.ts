import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { firstVisitChunk } from './scripts/site/chunks.ts';
import { deferParts } from './scripts/site/defer-parts.ts';
import { offline } from './scripts/site/offline.ts';
import { sharedWorkers } from './scripts/site/shared-workers.ts';
import { trimLibraries } from './scripts/site/trim-libraries.ts';

export default defineConfig({
  // Relative, so that the site works from any folder of any static host.
  base: './',
  plugins: [react(), sharedWorkers(), trimLibraries(), deferParts(), offline()],
  build: {
    outDir: 'dist/site',
    target: 'es2023',
    chunkSizeWarningLimit: 2000,
    // The content security policy admits no `data:` address.
    assetsInlineLimit: 0,
    rolldownOptions: {
      checks: { bundlerTimings: false },
      preserveEntrySignatures: 'allow-extension',
      output: {
        codeSplitting: {
          includeDependenciesRecursively: false,
          groups: [{ name: firstVisitChunk }],
        },
      },
    },
  },
});
