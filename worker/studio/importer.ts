import { isManifest } from '../formats/files.ts';
import { findScenes } from '../formats/find-scenes.ts';
import { folderOf } from '../formats/paths.ts';
import { MissingParametersError, type Problem, warning } from '../formats/problem.ts';
import { isHeightMapPath } from '../formats/terrain/terrain-world.ts';
import { type DefinitionFile, isDefinitionFile } from '../messages/message-files.ts';
import { type CloudFile, isCloudPath, readClouds } from './cloud-drops.ts';
import type { SceneDocument, SceneObject } from './document.ts';
import { type DroppedFile, type Refusal, refusal } from './drop.ts';
import type { MeshSet } from '../robot/description.ts';
import type { DescribedRobot } from './described-robot.ts';
import { FileSet } from './file-set.ts';
import { toWorldModel } from './models.ts';
import { parsingLog } from './parsing-log.ts';
import { PolicyDrops, type PolicyFile } from './policy-drops.ts';
import { isMesh, type LoadedFile, type Parameters, prepared, readFile } from './read-file.ts';

export interface ImportedFile extends LoadedFile {
  path: string;
  /** How it relates to a file in the scene: not at all, as its correction, or by new assets. */
  change: 'new' | 'description' | 'assets';
  log: string[];
}

/** What must be answered before a drop can be loaded. */
export type Question = { choices: string[] } | { path: string; parameters: string[] };

/** A drop that is for the network or the policy editor, and leaves the scene alone. */
export interface NetworkDrop {
  parameterFile: DefinitionFile | undefined;
}

export type Import = (ImportedFile | Question | Refusal | NetworkDrop) & {
  /** The faults of dropped files that the rest could do without. */
  skipped?: Problem[];
  /** Any message, service and action files, with the manifests that name their packages. */
  definitions?: DefinitionFile[];
  /** Any networks, with their settings and weights. */
  policyFiles?: PolicyFile[];
  /** Any `.pcd` files. */
  clouds?: CloudFile[];
};

export interface ExportedZip {
  name: string;
  zip: Uint8Array;
}

interface Source {
  files: FileSet;
  path?: string;
  params: Parameters;
  missing: readonly string[];
  objects: number;
}

/** How many loaded files are kept, with all that came with them, for later drops to complete. */
const KEPT_SOURCES = 6;

function unread(files: FileSet, path?: string, params: Parameters = {}): Source {
  return { files, path, params, missing: [], objects: 0 };
}

function isDescription({ path = '' }: Source): boolean {
  return !isMesh(path) && !isHeightMapPath(path);
}

function definitionsIn(files: FileSet): DefinitionFile[] | undefined {
  const wanted = files.paths().filter((path) => isDefinitionFile(path) || isManifest(path));
  if (!wanted.some(isDefinitionFile)) return undefined;
  // A copy, since a view would take all of its zip across to the page.
  return wanted.map((path) => ({ path, bytes: files.get(path)!.slice() }));
}

/** Turns drops into scenes and objects, remembering enough files for a later drop to complete them. */
export class Importer {
  /** What has been put in the scene, newest first. */
  #accepted: Source[] = [];
  /** The latest drop, while it is broken, awaits an answer or is not yet accepted. */
  #offered?: Source;
  /** Meshes and images that nothing asked for. They may be meant for a robot still to come. */
  #spare = new FileSet();
  #inScene: readonly string[] = [];
  readonly #policies = new PolicyDrops();

  /** `inScene` are the paths that the scene's objects came from, which an undo can change. */
  async drop(drop: readonly DroppedFile[], inScene: readonly string[]): Promise<Import> {
    this.#inScene = inScene;
    try {
      const incoming = await FileSet.unpack(drop);
      const { skipped } = incoming;
      if (skipped.length > 0 && incoming.paths().length === 0)
        return { problem: skipped[0], skipped: skipped.slice(1) };
      const policyFiles = this.#policies.take(incoming);
      const firstPath = drop.at(0)?.path ?? 'The drop';
      const outcome = await this.#sort(incoming, firstPath, policyFiles !== undefined).catch(
        refusal,
      );
      const clouds = await readClouds(incoming);
      return { ...outcome, skipped, definitions: definitionsIn(incoming), policyFiles, clouds };
    } catch (error) {
      return refusal(error);
    }
  }

  /** Looks among these files for what the scene lacks. No robot or world of theirs is loaded. */
  async search(folder: readonly DroppedFile[], inScene: readonly string[]): Promise<Import> {
    this.#inScene = inScene;
    try {
      const all = await FileSet.unpack(folder);
      const scenes = new Set(findScenes(all).filter((path) => !isHeightMapPath(path)));
      // Without its robots and packages, nothing in it is taken to be another's.
      const assets = new FileSet();
      for (const path of all.paths())
        if (!scenes.has(path) && !isManifest(path)) assets.add(path, all.get(path)!);
      const file = folder.at(0)?.path.split('/')[0] ?? 'The folder';
      const cause = 'this folder holds none of the files that the scene lacks';
      const outcome = await this.#complete(assets);
      const problem = warning({ file }, cause, 'Search another one.');
      return { ...(outcome ?? { problem }), skipped: all.skipped };
    } catch (error) {
      return refusal(error);
    }
  }

  /** Loads the first of these files, with the rest for it to refer to. */
  async open(files: readonly DroppedFile[]): Promise<Import> {
    this.#inScene = [];
    return this.#load(await FileSet.unpack(files), files[0].path).catch(refusal);
  }

  /** Answers the last drop's question. Parameters add to those given already. */
  async choose(path: string, params: Parameters = {}): Promise<Import> {
    const { files, params: earlier } = this.#offered ?? unread(new FileSet());
    return this.#load(files, path, { ...earlier, ...params }).catch(refusal);
  }

  /** Says that the file last loaded is now in the scene. */
  accept(): void {
    const source = this.#offered;
    if (!source) return;
    const others = this.#accepted.filter(({ path }) => path !== source.path);
    this.#accepted = [source, ...others].slice(0, KEPT_SOURCES);
    this.#offered = undefined;
  }

  /** The object with the hulls or triangle trees that an edit has made it need. */
  prepare(object: SceneObject): SceneObject {
    return prepared(object);
  }

  /** The robot of a peer's `robot_description` and `robot_meshes`. */
  async describe(urdf: string, meshes?: MeshSet): Promise<DescribedRobot | Refusal> {
    return (await import('./described-robot.ts')).describeRobot(urdf, meshes);
  }

  /** A zip of the world file and all its assets. */
  async export(scene: SceneDocument, name: string): Promise<ExportedZip | Refusal> {
    const { exportWorld, zipFiles } = await import('../formats/world/export.ts');
    try {
      const files = exportWorld(toWorldModel(scene), `${name}.xml`);
      const [worldFile] = files.keys();
      return { name: worldFile.replace(/xml$/, 'zip'), zip: zipFiles(files) };
    } catch (error) {
      return refusal(error);
    }
  }

  async #sort(incoming: FileSet, firstPath: string, hasPolicy: boolean): Promise<Import> {
    const found = findScenes(incoming);
    // An image is a height map only if it is nobody's texture.
    const scenes = found.filter((path) => !isHeightMapPath(path));
    if (scenes.length > 0) return this.#dropScenes(incoming, scenes);
    const completed = await this.#complete(incoming);
    if (completed) return completed;
    const paths = incoming.paths();
    if (hasPolicy || paths.some(isDefinitionFile) || paths.some(isCloudPath))
      return { parameterFile: undefined };

    [this.#spare] = (this.#offered?.files ?? this.#spare).joinedBy(incoming, []);
    if (paths.length === 1 && /\.ya?ml$/i.test(paths[0]))
      return { parameterFile: { path: paths[0], bytes: incoming.get(paths[0])! } };
    const meshes = paths.filter(isMesh);
    const objects = meshes.length > 0 ? meshes : found;
    if (objects.length > 0) return this.#offer(incoming, objects);
    const cause = 'this drop holds nothing to load, and nothing that the scene refers to';
    const remedy =
      'Drop a robot, a world, a height map, a mesh, a point cloud, a policy, message definitions or parameters.';
    return { problem: warning({ file: firstPath }, cause, remedy) };
  }

  async #dropScenes(incoming: FileSet, scenes: string[]): Promise<Import> {
    const sources = this.#offered ? [this.#offered, ...this.#accepted] : this.#accepted;
    const corrected = sources.find(({ files }) =>
      scenes.every((path) => folderOf(path) === '' && files.endingIn(path).length > 0),
    );
    // A robot that brings files of its own must not borrow the last robot's.
    const alone = incoming.paths().length === scenes.length;
    const base = corrected ?? (alone ? sources.find(isDescription) : undefined);
    const held = base?.files ?? new FileSet();
    const hasSpare = alone && this.#spare.paths().length > 0;
    const [lent] = hasSpare ? this.#spare.joinedBy(held, []) : [held];
    const [files, places] = lent.joinedBy(incoming, base?.missing ?? []);
    this.#spare = new FileSet();
    return this.#offer(
      files,
      scenes.map((path) => places.get(path) ?? path),
    );
  }

  async #offer(files: FileSet, paths: string[]): Promise<Import> {
    if (paths.length === 1) return this.#load(files, paths[0]);
    this.#offered = unread(files);
    return { choices: paths };
  }

  /** Reads anew the file in the scene, if there is one, that these files are assets of. */
  async #complete(incoming: FileSet): Promise<ImportedFile | undefined> {
    for (const source of this.#accepted) {
      const { path, params } = source;
      if (path === undefined || !this.#inScene.includes(path)) continue;
      const [files, places] = source.files.joinedBy(incoming, source.missing);
      // The same mesh or height map again is one more object.
      if ([...places.values()].includes(path)) continue;
      const loaded = await readFile(path, files, params);
      if (![...places.values()].some((place) => files.used.has(place))) continue;
      const objects = loaded.contents.objects.length;
      this.#offered = { files, path, params, missing: loaded.missing, objects };
      // A world that has gained objects is opened again, since they have no place in the old one.
      const change = objects === source.objects ? 'assets' : 'description';
      return { ...loaded, path, change, log: parsingLog(files, loaded) };
    }
    return undefined;
  }

  async #load(files: FileSet, path: string, params: Parameters = {}): Promise<Import> {
    this.#offered = unread(files, path, params);
    try {
      const loaded = await readFile(path, files, params);
      this.#offered.missing = loaded.missing;
      this.#offered.objects = loaded.contents.objects.length;
      const change = this.#inScene.includes(path) ? 'description' : 'new';
      return { ...loaded, path, change, log: parsingLog(files, loaded) };
    } catch (error) {
      if (error instanceof MissingParametersError) return { path, parameters: error.parameters };
      throw error;
    }
  }
}
