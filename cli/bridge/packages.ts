// Meshes from disk. A robot's description names them, so nothing outside the given folders is read.
import { stat } from 'node:fs/promises';
import { isManifest } from '../../worker/formats/files.ts';
import { readPackageName } from '../../worker/formats/package-manifest.ts';
import { folderOf, joinPath } from '../../worker/formats/paths.ts';
import { quote } from '../../worker/formats/problem.ts';
import { UsageError } from '../command.ts';
import { absolutePath, DiskFiles } from '../host/disk-files.ts';
import { walk } from '../host/walk.ts';

type ReadAsset = (uri: string) => Promise<Uint8Array | undefined>;

/** Reads `package://` and `file://` addresses under these folders. */
export async function openPackages(folders: readonly string[]): Promise<ReadAsset> {
  for (const folder of folders)
    if (!(await stat(folder).catch(() => undefined))?.isDirectory())
      throw new UsageError(`--packages ${quote(folder)} is not a folder.`);
  const roots = folders.map(absolutePath);
  const disk = new DiskFiles();
  let packages: Promise<Map<string, string>> | undefined;

  async function placesOf(uri: string): Promise<string[]> {
    if (uri.startsWith('file://')) return [joinPath(uri.slice('file://'.length))];
    const [, name, path] = /^package:\/\/([^/]+)\/(.*)$/s.exec(uri) ?? [];
    if (!name) return [];
    const declared = (await (packages ??= findPackages(roots, disk))).get(name);
    // Without a manifest, a folder of that name will do, or one that was given.
    const homes = [...roots.map((root) => joinPath(root, name)), ...roots];
    return [...(declared ? [declared] : []), ...homes].map((home) =>
      joinPath(home, joinPath(path)),
    );
  }

  return async (uri) => {
    for (const place of await placesOf(uri)) {
      if (!roots.some((root) => place.startsWith(root.replace(/\/?$/, '/')))) continue;
      const path = await disk.locate(place);
      if (path) return disk.read(path).catch(() => undefined);
    }
    return undefined;
  };
}

async function findPackages(roots: string[], disk: DiskFiles): Promise<Map<string, string>> {
  const packages = new Map<string, string>();
  for (const root of roots) {
    const files = await walk(root, { isLeaf: (inside) => inside.some(isManifest) });
    for (const manifest of files.filter(isManifest)) {
      const name = await disk
        .read(manifest)
        .then((bytes) => readPackageName(bytes, manifest))
        .catch(() => undefined);
      if (name && !packages.has(name)) packages.set(name, folderOf(manifest));
    }
  }
  return packages;
}
