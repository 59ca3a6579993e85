import type { ProjectFiles } from '../../../worker/formats/project/project.ts';

/** One folder of a project, and the part of the studio that it holds. */
export interface Part {
  /** All of its files. Nothing leaves them as they are. */
  capture(): Promise<Iterable<[string, Blob]> | undefined>;
  /**
   * Throws a `SourceError` for a faulty file, and changes nothing. The step that it gives replaces
   * what the studio has, so with no files it clears that.
   */
  read(files: ProjectFiles): Promise<() => unknown>;
}

const blobs = new WeakMap<Uint8Array, Blob>();

/** The same blob each time, so that large contents are copied and hashed once. */
export function blobOf(bytes: Uint8Array, known?: Blob): Blob {
  if (!blobs.has(bytes)) blobs.set(bytes, known ?? new Blob([bytes as Uint8Array<ArrayBuffer>]));
  return blobs.get(bytes)!;
}
