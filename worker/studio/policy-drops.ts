// Picks a policy's files out of drops, and keeps them for a later drop to complete.
import { MemoryFiles } from '../formats/files.ts';
import { extension, fileName, fold, folderOf, joinPath } from '../formats/paths.ts';
import { SourceError } from '../formats/problem.ts';
import { hasKey } from '../learning/policy/has-key.ts';
import { readOnnxInfo } from '../learning/policy/onnx-info.ts';

export interface PolicyFile {
  path: string;
  bytes: Uint8Array;
}

const isModel = (path: string): boolean => extension(path) === 'onnx';
const nameOf = (path: string): string => fold(fileName(path));

function isSettings(files: MemoryFiles, path: string): boolean {
  if (!['yaml', 'yml', 'json'].includes(extension(path))) return false;
  return ['sultanaPolicy', 'joint_ids_map'].some((key) => hasKey(files.get(path)!, key));
}

/** The names of the weight files that these models ask for. A damaged one is reported when it is opened. */
function weightNames(files: MemoryFiles): string[] {
  return files
    .paths()
    .filter(isModel)
    .flatMap((path) => {
      try {
        return readOnnxInfo(files.get(path)!, path).externalData.map(nameOf);
      } catch (error) {
        if (error instanceof SourceError) return [];
        throw error;
      }
    });
}

export class PolicyDrops {
  #held = new MemoryFiles();

  /** This drop's models, settings and weights, with the earlier ones that they complete. */
  take(incoming: MemoryFiles): PolicyFile[] | undefined {
    const paths = incoming.paths();
    const weights = new Set([...weightNames(incoming), ...weightNames(this.#held)]);
    const settings = paths.filter((path) => isSettings(incoming, path));
    const own = paths.filter(
      (path) =>
        isModel(path) ||
        settings.includes(path) ||
        weights.has(nameOf(path)) ||
        /\.onnx[._]data$/i.test(path),
    );
    if (own.length === 0) return undefined;

    const [model] = own.filter(isModel);
    const [heldModel] = this.#held.paths().filter(isModel);
    const joined = new MemoryFiles();
    // Loose files have lost their folders, and are put beside the model.
    const add = (files: MemoryFiles, path: string, beside?: string): void =>
      joined.add(beside ? joinPath(folderOf(beside), fileName(path)) : path, files.get(path)!);
    for (const path of model && heldModel ? [] : this.#held.paths()) {
      if (settings.length === 0 || !isSettings(this.#held, path)) add(this.#held, path, model);
    }
    for (const path of own) add(incoming, path, model ? undefined : heldModel);
    // Copies, since a view would keep all of its zip, and take it across to the page.
    const files = joined.paths().map((path) => ({ path, bytes: joined.get(path)!.slice() }));
    this.#held = new MemoryFiles();
    for (const { path, bytes } of files) this.#held.add(path, bytes);
    return files;
  }
}
