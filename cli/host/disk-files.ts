import { readFile, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import { checkFileSize, isManifest, type FileSource } from '../../worker/formats/files.ts';
import { ancestors, fileName, fold, folderOf, joinPath } from '../../worker/formats/paths.ts';
import { SourceError } from '../../worker/formats/problem.ts';
import { list, walk } from './walk.ts';

export interface DiskFilesOptions {
  /** Folders to search for ROS packages, besides a file's own package and its siblings. */
  packages?: readonly string[];
}

/** Files on disk. Nothing is remembered, so a second load sees what has changed. */
export class DiskFiles implements FileSource {
  readonly #packageRoots: string[];

  constructor({ packages = [] }: DiskFilesOptions = {}) {
    this.#packageRoots = packages.map(absolutePath);
  }

  locate(path: string): Promise<string | undefined> {
    return locate(absolutePath(path), 'files');
  }

  async read(path: string): Promise<Uint8Array> {
    try {
      const status = await stat(path);
      // A pipe or a device might never end.
      if (!status.isFile())
        throw new SourceError({ file: path }, 'this is not a file', 'Name a regular file.');
      checkFileSize(status.size, path);
      const { buffer, byteOffset, length } = await readFile(path);
      return new Uint8Array(buffer, byteOffset, length);
    } catch (error) {
      throw error instanceof SourceError ? error : unreadable(path, error as NodeJS.ErrnoException);
    }
  }

  async neighbours(path: string): Promise<string[]> {
    const roots = [await homeOf(absolutePath(path)), ...this.#packageRoots];
    const found = await Promise.all(roots.map((root) => walk(root)));
    return [...new Set(found.flat())];
  }

  async manifests(path: string): Promise<string[]> {
    const home = await homeOf(absolutePath(path));
    const isLeaf = (files: readonly string[]): boolean => files.some(isManifest);
    const found = await Promise.all([
      walk(folderOf(home), { depth: 1 }),
      ...[home, ...this.#packageRoots].map((root) => walk(root, { isLeaf })),
    ]);
    return [...new Set(found.flat().filter(isManifest))];
  }
}

export function absolutePath(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

/** Tries the path as written before listing folders to match it in any letter case. */
async function locate(path: string, kind: 'files' | 'folders'): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  if (kind === 'files' ? status?.isFile() : status?.isDirectory()) return path;
  const folder = folderOf(path) === path ? undefined : await locate(folderOf(path), 'folders');
  if (folder === undefined) return undefined;
  const candidates = (await list(folder))[kind];
  const wanted = joinPath(folder, fileName(path));
  return candidates.includes(wanted)
    ? wanted
    : candidates.find((candidate) => fold(candidate) === fold(wanted));
}

/** The file's package; failing that, its folder, or the one above if that is laid out like a package. */
async function homeOf(path: string): Promise<string> {
  for (const folder of ancestors(path)) {
    if (await stat(joinPath(folder, 'package.xml')).catch(() => undefined)) return folder;
  }
  const folder = folderOf(path);
  const above = folderOf(folder);
  const laidOut =
    /^(urdfs?|xacro)$/i.test(fileName(folder)) ||
    (await locate(joinPath(above, 'meshes'), 'folders'));
  return laidOut ? above : folder;
}

export function unreadable(file: string, { code }: { code?: string }): SourceError {
  return code === 'ENOENT' || code === 'ENOTDIR'
    ? new SourceError({ file }, 'there is no such file', 'Check the path.')
    : new SourceError({ file }, `the file cannot be read (${code})`, 'Check its permissions.');
}
