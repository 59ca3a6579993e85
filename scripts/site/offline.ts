// The web app's manifest, and the service worker with the list of this release's files.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { PAGE, type Release } from '../../web/offline/shelf.ts';

const SURFACE = '#15171b';

const revisionOf = (content: string | Buffer): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 12);

export function describeRelease(folder: string, paths: string[]): Release {
  const files = [...new Set(paths)].sort().map((path) => {
    const content = readFileSync(join(folder, path));
    return { path, revision: revisionOf(content), bytes: content.length };
  });
  const page = readFileSync(join(folder, PAGE), 'utf8');
  const entry = /<script [^>]*src="\.\/([^"]+)"/.exec(page)![1];
  return { id: revisionOf(JSON.stringify(files)), entry, files };
}

export function offline(): Plugin[] {
  let folder = '';
  return VitePWA({
    strategies: 'injectManifest',
    srcDir: 'web/offline',
    filename: 'sw.ts',
    injectRegister: false,
    includeManifestIcons: false,
    integration: {
      beforeBuildServiceWorker: ({ outDir }) => void (folder = outDir),
      configureCustomSWViteBuild: (config) => void (config.logLevel = 'warn'),
    },
    injectManifest: {
      rollupFormat: 'iife',
      globPatterns: ['**/*'],
      maximumFileSizeToCacheInBytes: 1e9,
      // Workbox's own list has no sizes, and hashes that a page cannot check.
      manifestTransforms: [
        (found) => {
          const release = describeRelease(
            folder,
            found.map(({ url }) => url),
          );
          return { manifest: [{ url: PAGE, revision: release.id, size: 0, release }] };
        },
      ],
    },
    manifest: {
      name: 'Sultana',
      short_name: 'Sultana',
      description: 'Simulate, train and drive robots.',
      display: 'standalone',
      orientation: 'any',
      background_color: SURFACE,
      theme_color: SURFACE,
      icons: [
        { src: 'icons/192.png', sizes: '192x192', type: 'image/png' },
        { src: 'icons/512.png', sizes: '512x512', type: 'image/png' },
        { src: 'icons/maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
      ],
    },
  });
}
