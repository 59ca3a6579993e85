// The files of a training. Each is replaced all at once, so a kill leaves the old one or the new.
import { existsSync } from 'node:fs';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { SourceError } from '../../worker/formats/problem.ts';
import { readCheckpoint, type Checkpoint } from '../../worker/learning/mpcnet/checkpoint.ts';

const CHECKPOINT = 'checkpoint.bin';

export class TrainingFolder {
  readonly path: string;
  readonly checkpointPath: string;

  constructor(path: string) {
    this.path = path;
    this.checkpointPath = join(path, CHECKPOINT);
  }

  async readCheckpoint(): Promise<Checkpoint | undefined> {
    const file = this.checkpointPath;
    return existsSync(file) ? readCheckpoint(await readFile(file), file) : undefined;
  }

  saveCheckpoint(bytes: Uint8Array): Promise<void> {
    return this.write(CHECKPOINT, bytes);
  }

  async remove(...names: string[]): Promise<void> {
    for (const name of names) await rm(join(this.path, name), { force: true });
  }

  async write(name: string, bytes: Uint8Array | string): Promise<void> {
    const file = join(this.path, name);
    const partial = `${file}.partial`;
    try {
      await mkdir(this.path, { recursive: true });
      const handle = await open(partial, 'w');
      await handle
        .writeFile(bytes)
        .then(() => handle.sync())
        .finally(() => handle.close());
      await rename(partial, file);
    } catch (error) {
      await rm(partial, { force: true }).catch(() => {});
      throw new SourceError(
        { file },
        `it cannot be written (${(error as NodeJS.ErrnoException).code})`,
        'Give --out a folder that you may write to, on a disk with room.',
      );
    }
  }
}
