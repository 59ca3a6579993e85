import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The package's folder. This module lies at one depth in the source and another in the build. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder)
    folder = dirname(folder);
  return folder;
}

/** The URDF of one of our robots: in the source if that is here, and otherwise in the built site. */
export function ownRobotPath(name: string): string {
  const [source, built] = ['public', 'dist/site'].map((folder) =>
    join(packageRoot(), folder, 'robots', name, `${name}.urdf`),
  );
  return existsSync(source) ? source : built;
}

/** The folder of the studio, if that has been built. */
export function builtSite(): string | undefined {
  const site = join(packageRoot(), 'dist', 'site');
  return existsSync(join(site, 'index.html')) ? site : undefined;
}

export function version(): string {
  const manifest = readFileSync(join(packageRoot(), 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
