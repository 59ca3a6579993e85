// One tab's hold on a project. It never writes over what another tab has saved.
import {
  checkProjectSize,
  type ProjectFiles,
  projectName,
} from '../../worker/formats/project/project.ts';
import { addProject, type HashedFile, type ProjectSave, saveProject } from '../storage/projects.ts';
import { claim, type Release } from './locks.ts';
import { pack } from './packer.ts';

const RELOAD_MS = 1500;

const hashes = new WeakMap<Blob, string>();

/** A blob that has been hashed before is not read again. */
export async function hashed(files: ProjectFiles): Promise<HashedFile[]> {
  const fresh = [...new Set(files.values())].filter((content) => !hashes.has(content));
  const found = fresh.length > 0 ? await pack((packer) => packer.hash(fresh)) : [];
  found.forEach((hash, i) => hashes.set(fresh[i], hash));
  return [...files].map(([path, content]) => ({
    path,
    content,
    hash: hashes.get(content)!,
    size: content.size,
  }));
}

export const filesOf = (files: readonly HashedFile[]): ProjectFiles =>
  new Map(files.map(({ path, content }) => [path, content]));

export const copyName = (name: string): string =>
  `${projectName(name.replace(/ \(copy\)( \d+)?$/, ''))} (copy)`;

const summaryOf = (files: readonly HashedFile[]): string =>
  JSON.stringify(files.map(({ path, hash }) => `${hash} ${path}`).sort());

export class OpenProject {
  /** Absent until it has been stored. */
  id?: string;
  name: string;
  /** As the studio last had them, whether or not they could be stored. */
  files: ProjectFiles = new Map();
  #revision = 0;
  #saved?: string;
  #hold: Promise<Release | undefined> = Promise.resolve(undefined);

  constructor(from: string | ProjectSave) {
    this.name = typeof from === 'string' ? from : from.name;
    if (typeof from === 'string') return;
    for (const { content, hash } of from.files) hashes.set(content, hash);
    this.id = from.id;
    this.files = filesOf(from.files);
    this.#revision = from.revision;
    this.#saved = summaryOf(from.files);
    this.#hold = claim(from.id, RELOAD_MS);
  }

  /** Whether another tab had it first, as far as locks can tell. */
  async isBorrowed(): Promise<boolean> {
    return this.id !== undefined && !(await this.#hold);
  }

  /**
   * Stores `files`. If another tab has the project open, or has changed it, this becomes a copy.
   * With `own`, it does so even if nothing has changed.
   */
  async save(own = false): Promise<'saved' | 'copied'> {
    checkProjectSize([...this.files.values()], this.name);
    const files = await hashed(this.files);
    const summary = summaryOf(files);
    const { id } = this;
    if (summary === this.#saved && !own) return 'saved';
    if (id && !(await this.#hold)) this.#hold = claim(id);
    const isOurs = id !== undefined && (await this.#hold) !== undefined;
    if (summary === this.#saved && isOurs) return 'saved';

    const record =
      (isOurs && (await saveProject({ id, name: this.name, revision: this.#revision, files }))) ||
      (await addProject(id ? copyName(this.name) : this.name, files));
    if (record.id !== id) {
      this.close();
      this.#hold = claim(record.id);
    }
    [this.id, this.name, this.#revision] = [record.id, record.name, record.revision];
    this.#saved = summary;
    return id && record.id !== id ? 'copied' : 'saved';
  }

  close(): void {
    void this.#hold.then((release) => release?.());
  }
}
