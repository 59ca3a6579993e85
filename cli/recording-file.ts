// Recordings on disk.
import { existsSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { SourceError } from '../worker/formats/problem.ts';
import type { ByteSource } from '../worker/recording/records.ts';

const CAUSES = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the disk allows no larger file'],
  ['ENOENT', 'there is no such file or folder'],
  ['EACCES', 'permission is denied'],
  ['EISDIR', 'it is a folder'],
]);

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code) ?? message;
}

const taken = (path: string): Error =>
  new Error(`${path} exists, and is never overwritten. Give --out another name.`);

/** A new file that only grows, and by whole pieces. */
export class RecordingFile {
  readonly path: string;
  readonly #handle: FileHandle;
  #size = 0;

  /** So that a mistake is told before any waiting. */
  static checkNew(path: string): void {
    if (existsSync(path)) throw taken(path);
  }

  static async create(path: string): Promise<RecordingFile> {
    try {
      return new RecordingFile(path, await open(path, 'ax'));
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'EEXIST') throw taken(path);
      throw new Error(`${path} cannot be made: ${causeOf(cause)}.`, { cause });
    }
  }

  private constructor(path: string, handle: FileHandle) {
    this.path = path;
    this.#handle = handle;
  }

  /** Synced, since robots are switched off without warning. */
  async append(pieces: readonly Uint8Array[]): Promise<void> {
    try {
      for (const piece of pieces) await this.#handle.appendFile(piece);
      await this.#handle.datasync();
    } catch (cause) {
      // Should this fail too, a reader stops at the last whole chunk by itself.
      await this.#handle.truncate(this.#size).catch(() => {});
      throw new Error(`Recording to ${this.path} has stopped: ${causeOf(cause)}.`, { cause });
    }
    for (const { length } of pieces) this.#size += length;
  }

  close(): Promise<void> {
    return this.#handle.close();
  }
}

/** The file is open only for this work. */
export async function withDiskSource<T>(
  file: string,
  work: (source: ByteSource) => Promise<T>,
): Promise<T> {
  const refuse = (error: unknown): never => {
    throw new SourceError({ file }, `it cannot be read: ${causeOf(error)}`, 'Check the path.');
  };
  const handle = await open(file).catch(refuse);
  async function read(position: number, length: number): Promise<Uint8Array> {
    const buffer = new Uint8Array(length);
    const { bytesRead } = await handle.read({ buffer, position }).catch(refuse);
    return bytesRead === length ? buffer : refuse(new Error('it has become shorter'));
  }
  try {
    return await work({ size: (await handle.stat()).size, read });
  } finally {
    await handle.close();
  }
}
