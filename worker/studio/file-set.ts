import { isManifest, MemoryFiles } from '../formats/files.ts';
import { fileName, fold } from '../formats/paths.ts';
import { type Problem, quote, SourceError } from '../formats/problem.ts';
import { checkDropCount, checkDropSize, type DroppedFile, refusal, unreadable } from './drop.ts';

/** The files of one robot or world, which later drops add to and correct. */
export class FileSet extends MemoryFiles {
  /** The files that loading has read. */
  readonly used = new Set<string>();
  /** Why each zip or cloud that could not be read was left out. */
  readonly skipped: Problem[] = [];

  static async unpack(drop: readonly DroppedFile[]): Promise<FileSet> {
    let claimed = 0;
    drop.forEach(({ path, content }, index) => {
      checkDropCount(index + 1, path);
      checkDropSize((claimed += content.size), path);
    });

    const files = new FileSet();
    for (const { path, content } of drop) {
      const buffer = await content.arrayBuffer().catch(() => Promise.reject(unreadable(path)));
      try {
        files.add(path, new Uint8Array(buffer));
      } catch (error) {
        // A broken zip may have nothing to do with the rest of the drop.
        files.skipped.push(refusal(error).problem);
      }
      if (/\.zip$/i.test(path)) checkDropSize(files.#size(), path);
    }
    return files;
  }

  override read(path: string): Promise<Uint8Array> {
    if (!isManifest(path)) this.used.add(path);
    return super.read(path);
  }

  /** The files whose paths end in `path`: those that it could be a new version of. */
  endingIn(path: string): string[] {
    const end = fold(`/${path}`);
    return this.paths().filter((held) => fold(`/${held}`).endsWith(end));
  }

  /**
   * These files and `incoming`, with where each of those went. A new version takes the old one's
   * place, so that relative paths still lead to it and from it.
   */
  joinedBy(incoming: FileSet, missing: readonly string[]): [FileSet, Map<string, string>] {
    const wanted = new Set(missing.map((uri) => fold(fileName(uri))));
    const names = new Set(this.paths().map((path) => fold(fileName(path))));
    const places = new Map<string, string>();
    for (const path of incoming.paths()) {
      const name = fold(fileName(path));
      places.set(path, names.has(name) && !wanted.has(name) ? this.#placeOf(path) : path);
    }

    const joined = new FileSet();
    for (const path of this.paths()) joined.add(path, this.get(path)!);
    for (const [path, place] of places) joined.add(place, incoming.get(path)!);
    checkDropSize(joined.#size(), incoming.paths()[0]);
    return [joined, places];
  }

  #placeOf(path: string): string {
    const all = this.endingIn(path);
    const inUse = all.filter((held) => this.used.has(held));
    if (all.includes(path)) return path;
    if (inUse.length > 1) {
      const cause = `this could replace either ${quote(inUse[0])} or ${quote(inUse[1])}`;
      throw new SourceError({ file: path }, cause, 'Drop the folder that holds it.');
    }
    return inUse.at(0) ?? (all.length === 1 ? all[0] : path);
  }

  #size(): number {
    return this.paths().reduce((bytes, path) => bytes + this.get(path)!.length, 0);
  }
}
