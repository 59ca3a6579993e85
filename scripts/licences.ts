// The licences of other people's work that the build copies into the site and the library.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  homepage?: string;
  repository?: string | { url: string };
}

/** In no bundle's graph: the modules' runtime, ROS's definitions, the font and the service worker. */
const UNSEEN =
  /^(assemblyscript|@foxglove\/rosmsg-msgs-common|@fontsource.*|workbox-(core|precaching|routing|strategies))$/;
const WITHOUT_FILE = new Map([
  [
    'onnxruntime-web',
    'Copyright (c) Microsoft Corporation. The MIT terms are as printed for the others here.',
  ],
]);
const PACKAGE_FOLDER = /^.*\/node_modules\/(?:@[^/]+\/)?[^/]+/;

/** Adds to `folders` each package of which a bundle holds something. */
export function notePackages(folders: Set<string>): Plugin {
  return {
    name: 'note-packages',
    generateBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((output) => output.type === 'chunk');
      for (const id of chunks.flatMap(({ moduleIds }) => moduleIds)) {
        const [folder] = PACKAGE_FOLDER.exec(id.replaceAll('\\', '/').replace('\0', '')) ?? [];
        if (folder) folders.add(folder);
      }
    },
  };
}

function readJson<T>(path: string): T {
  return JSON.parse(readFileSync(path, 'utf8')) as T;
}

function notice(folder: string): string {
  const { name, version, license, homepage, repository } = readJson<Manifest>(
    join(folder, 'package.json'),
  );
  const source = homepage ?? (typeof repository === 'object' ? repository.url : repository);
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  if (texts.length === 0) texts.push(WITHOUT_FILE.get(name) ?? 'Its source has the text.');
  return [`${name} ${version} (${license})`, source ?? [], '', ...texts].flat().join('\n');
}

export function licenceText(bundled: Iterable<string>): string {
  const locked = Object.keys(readJson<{ packages: object }>('package-lock.json').packages);
  const unseen = locked.filter((path) => UNSEEN.test(path.replace('node_modules/', '')));
  const notices = new Set([...bundled, ...unseen].map(notice).sort());
  const heading = 'Sultana is licensed under Apache-2.0. Its site and library hold parts of these.';
  return `${[heading, ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
