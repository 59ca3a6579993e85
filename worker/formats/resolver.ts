import type { FileSource } from './files.ts';
import { LIMITS } from './limits.ts';
import { readPackageName } from './package-manifest.ts';
import { ancestors, extension, fileName, fold, folderOf, joinPath, segments } from './paths.ts';
import { SourceError } from './problem.ts';

/** In folders and names. A longer end of a reference is not looked for in a resource folder. */
const LONGEST_END = 8;

/** What a reference says once its scheme is taken off. */
interface Target {
  /** The ROS package or Gazebo model that `path` starts from. */
  packageName?: string;
  path: string;
}

/** One folder, or several to try in order. */
export type Folders = string | readonly string[];

export interface Match {
  path: string;
  /** How many trailing folders and names agree with the reference; infinite where it was followed. */
  agreement: number;
  /** Another file that fits exactly as well. */
  tie?: string;
}

interface Package {
  name: string;
  folder: string;
}

interface Neighbourhood {
  byName: Map<string, string[]>;
  otherRobots: string[];
}

/** Finds the files that one robot refers to, wherever its author's machine kept them. */
export class Resolver {
  readonly #files: FileSource;
  readonly #robot: string;
  readonly #resourceFolders: readonly string[];
  #packages?: Promise<Package[]>;
  #neighbourhood?: Promise<Neighbourhood>;

  /** `resourceFolder` is where a world file, or the caller, says that the meshes are. */
  constructor(files: FileSource, robotPath: string, resourceFolder: Folders = []) {
    this.#resourceFolders = [resourceFolder].flat();
    this.#files = files;
    this.#robot = robotPath;
  }

  /** Follows `uri`, written in the file `from`; if that leads nowhere, searches by name. */
  async resolve(uri: string, from: string): Promise<Match | undefined> {
    if (uri.length > LIMITS.pathCharacters) return undefined;
    const targets = spellings(uri).map(parseTarget);
    for (const target of targets) {
      for (const place of [...(await this.#places(target, from)), ...this.#resources(target)]) {
        const path = await this.#files.locate(place);
        if (path !== undefined) return { path, agreement: Infinity };
      }
    }
    for (const target of targets) {
      const match = await this.#search(target, from);
      if (match) return match;
    }
    return undefined;
  }

  /** Resolves the robot's own references. A file that is plainly one's is not lent to another. */
  async resolveAll(uris: readonly string[]): Promise<Map<string, Match>> {
    const matches = new Map<string, Match>();
    const owners = new Map<string, { uri: string; agreement: number }>();
    for (const uri of uris) {
      const match = await this.resolve(uri, this.#robot);
      if (!match) continue;
      matches.set(uri, match);
      const best = owners.get(match.path)?.agreement ?? 0;
      if (match.agreement > best) owners.set(match.path, { uri, agreement: match.agreement });
    }
    for (const [uri, { path, agreement }] of matches) {
      const owner = owners.get(path)!;
      if (agreement < owner.agreement && contradict(uri, owner.uri)) matches.delete(uri);
    }
    return matches;
  }

  /** Where a target should be, most literal reading first. */
  async #places({ packageName, path }: Target, from: string): Promise<string[]> {
    if (packageName === undefined) {
      return [/^(\/|[a-z]:)/i.test(path) ? joinPath(path) : joinPath(folderOf(from), path)];
    }
    const declared = (await this.#listPackages())
      .filter(({ name }) => name === fold(packageName))
      .map(({ folder }) => folder)
      .sort((a, b) => sharedStart(b, from) - sharedStart(a, from));
    const enclosing = ancestors(from).filter(
      (folder) => fold(fileName(folder)) === fold(packageName),
    );
    // Without a manifest, a package may still lie beside the folder that holds the robot.
    const beside = ancestors(from)
      .slice(0, 3)
      .map((folder) => joinPath(folder, packageName));
    return [...declared, ...enclosing, ...beside].map((folder) => joinPath(folder, path));
  }

  /** The whole path under each folder, then ever shorter ends of it. */
  #resources(target: Target): string[] {
    const names = segments(writtenPath(target));
    const name = fileName(target.path);
    const ends = names.map((_, i) => names.slice(i).join('/')).slice(-LONGEST_END);
    return [target.path, ...ends, `meshes/${name}`, `../meshes/${name}`].flatMap((end) =>
      this.#resourceFolders.map((folder) => joinPath(folder, end)),
    );
  }

  /** Among files of the right name, the one with the longest matching end, then the nearest. */
  async #search(target: Target, from: string): Promise<Match | undefined> {
    const { byName, otherRobots } = await (this.#neighbourhood ??= this.#survey());
    const packages = await this.#listPackages();
    const written = writtenPath(target);
    const ranked = (byName.get(fold(fileName(written))) ?? [])
      .filter((path) => path !== from && !swapsRole(written, path))
      .filter((path) => {
        if (target.packageName && hasFolder(path, target.packageName)) return true;
        const home = packageOf(path, packages);
        if (home && home.name === fold(target.packageName ?? '')) return true;
        if (home && target.packageName && home !== packageOf(from, packages)) return false;
        if (otherRobots.includes(path)) return true;
        return !otherRobots.some((other) => sharedStart(other, path) > sharedStart(from, path));
      })
      .map((path) => ({
        path,
        agreement: sharedEnd(written, path),
        shared: sharedStart(from, path),
        depth: segments(path).length,
      }));
    type Ranked = (typeof ranked)[number];
    const compare = (a: Ranked, b: Ranked): number =>
      b.agreement - a.agreement || b.shared - a.shared || a.depth - b.depth;
    const [best, second] = ranked.sort(compare);
    if (!best) return undefined;
    const tie = second && compare(best, second) === 0 ? second.path : undefined;
    return { path: best.path, agreement: best.agreement, tie };
  }

  async #survey(): Promise<Neighbourhood> {
    const paths = await this.#files.neighbours(this.#robot);
    const byName = new Map<string, string[]>();
    for (const path of paths) {
      const name = fold(fileName(path));
      if (!byName.has(name)) byName.set(name, []);
      byName.get(name)!.push(path);
    }
    // A robot that was dropped alone has no folder of its own, so any other is as good as home.
    const alone = folderOf(this.#robot) === '';
    const otherRobots = paths.filter((path) => extension(path) === 'urdf' && path !== this.#robot);
    return { byName, otherRobots: alone ? [] : otherRobots };
  }

  #listPackages(): Promise<Package[]> {
    return (this.#packages ??= readPackages(this.#files, this.#robot));
  }
}

async function readPackages(files: FileSource, robot: string): Promise<Package[]> {
  const packages: Package[] = [];
  for (const manifest of await files.manifests(robot)) {
    const folder = folderOf(manifest);
    let name: string | undefined;
    try {
      name = readPackageName(await files.read(manifest), manifest);
    } catch (error) {
      // A broken manifest is no fault of the robot's, and the folder's name is the usual one.
      if (!(error instanceof SourceError)) throw error;
    }
    packages.push({ name: fold(name || fileName(folder)), folder });
  }
  // Deepest first, so that a file belongs to the innermost package around it.
  return packages.sort((a, b) => b.folder.length - a.folder.length);
}

/** A "%20" is usually an escape, but may be part of a name. */
function spellings(uri: string): string[] {
  try {
    return [...new Set([uri, decodeURIComponent(uri)])];
  } catch {
    return [uri];
  }
}

function parseTarget(uri: string): Target {
  const text = uri.trim().replaceAll('\\', '/');
  const packaged =
    /^(?:package|model):\/+([^/]+)\/(.*)/is.exec(text) ?? /\$\(find ([^()]*)\)\/(.*)/s.exec(text);
  if (packaged) return { packageName: packaged[1].trim(), path: packaged[2] };
  return { path: text.replace(/^[a-z]{2,}:(\/\/)?/i, '').replace(/^\/(?=[a-z]:)/i, '') };
}

function writtenPath({ packageName = '', path }: Target): string {
  return joinPath(packageName, path);
}

/** Whether two references cannot mean one file: neither is a shortened form of the other. */
function contradict(uriA: string, uriB: string): boolean {
  const [a, b] = [uriA, uriB].map((uri) => writtenPath(parseTarget(spellings(uri).at(-1)!)));
  return sharedEnd(a, b) < Math.min(segments(a).length, segments(b).length);
}

/** Packages keep a fine and a coarse mesh of one name, in `visual/` and `collision/`. */
function swapsRole(written: string, path: string): boolean {
  const [wanted, found] = [written, path].map(
    (file) => /^(visual|collision)s?$/.exec(fold(fileName(folderOf(file))))?.[1],
  );
  return wanted !== undefined && found !== undefined && wanted !== found;
}

function hasFolder(path: string, name: string): boolean {
  return segments(fold(folderOf(path))).includes(fold(name));
}

function packageOf(path: string, packages: readonly Package[]): Package | undefined {
  return packages.find(({ folder }) => folder === '' || path.startsWith(`${folder}/`));
}

function sharedStart(a: string, b: string): number {
  return sharedLength(segments(a), segments(b));
}

function sharedEnd(a: string, b: string): number {
  return sharedLength(segments(fold(a)).reverse(), segments(fold(b)).reverse());
}

function sharedLength(a: readonly string[], b: readonly string[]): number {
  const difference = a.findIndex((segment, i) => segment !== b[i]);
  return difference < 0 ? a.length : difference;
}
