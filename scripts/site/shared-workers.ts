// Vite bundles each worker by itself, so the page and its workers would each fetch the network stack,
// the readers and their libraries. As entries of one bundle, they share those files.
import { dirname, resolve } from 'node:path';
import type { Plugin } from 'vite';

const WORKER_URL = /new URL\(\s*'([^']+\.worker\.ts)',\s*import\.meta\.url,?\s*\)/g;

export function sharedWorkers(): Plugin {
  return {
    name: 'sultana:shared-workers',
    apply: 'build',
    enforce: 'pre',
    config: () => ({
      build: {
        // Preloading takes a document, which a worker has not.
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_file, needed, { hostType }) => (hostType === 'html' ? needed : []),
        },
      },
    }),
    transform: {
      filter: { code: ".worker.ts'" },
      handler(source, importer) {
        const code = source.replace(WORKER_URL, (_url, path: string) => {
          const id = resolve(dirname(importer), path);
          return `import.meta.ROLLUP_FILE_URL_${this.emitFile({ type: 'chunk', id })}`;
        });
        return { code, map: null };
      },
    },
    // Vite reports a failed import with an event, in a worker too.
    renderChunk: (code) =>
      code.includes('vite:preloadError')
        ? { code: code.replace('window.dispatchEvent', '  self.dispatchEvent'), map: null }
        : null,
  };
}
