// Keys and pairings on disk: small versioned JSON files that only their owner can read.
import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

const VERSION = 1;

export const FILES = {
  authority: 'authority.json',
  /** A copy, for programs to be given. */
  authorityCertificate: 'ca.pem',
  leaf: 'leaf.json',
  server: 'server.json',
};

function defaultStateFolder(): string {
  const { SULTANA_STATE_DIR, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (SULTANA_STATE_DIR) return SULTANA_STATE_DIR;
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'sultana');
  return join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'sultana');
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Several processes may share one, since each change is one step of the file system. */
export class StateFolder {
  readonly path: string;

  constructor(path = defaultStateFolder()) {
    this.path = resolve(path);
  }

  pathOf(name: string): string {
    return join(this.path, name);
  }

  /** Nothing if there is no such file. `texts` are the fields that it must have. */
  read<T extends object>(name: string, texts: (keyof T)[]): T | undefined {
    const path = this.pathOf(name);
    let saved: (T & { version?: unknown }) | undefined;
    try {
      saved = Object(JSON.parse(readFileSync(path, 'utf8').trim())) as T;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      // The parser's own message would quote the file, and so a key.
      if (!(error instanceof SyntaxError)) throw this.#fault('read', error);
    }
    if (Number(saved?.version) > VERSION)
      throw new Error(`${path} was written by a newer Sultana. Update this one.`);
    if (saved?.version === VERSION && texts.every((key) => typeof saved[key] === 'string'))
      return saved;
    throw new Error(`${path} is damaged. Restore it, or delete it to start afresh.`);
  }

  write(name: string, value: object): void {
    this.writeText(name, serialise(value));
  }

  writeText(name: string, text: string): void {
    this.#place(name, text, renameSync);
  }

  /** Leaves the file alone if another process has made it first. */
  create(name: string, value: object): void {
    this.#place(name, serialise(value), (draft, path) => {
      try {
        linkSync(draft, path);
      } catch (error) {
        // Some file systems have no links.
        if (codeOf(error) !== 'EEXIST') renameSync(draft, path);
      }
    });
  }

  /** True for only one of those who try. */
  remove(name: string): boolean {
    try {
      unlinkSync(this.pathOf(name));
      return true;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return false;
      throw this.#fault('change', error);
    }
  }

  /** The names of a folder's files, as `read` takes them. */
  list(folder: string): string[] {
    try {
      const names = readdirSync(this.pathOf(folder)).filter((name) => name.endsWith('.json'));
      return names.map((name) => `${folder}/${name}`);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return [];
      throw this.#fault('read', error);
    }
  }

  /** Undoes what a copy or a restore may have done to a file's permissions. */
  protect(name: string): void {
    try {
      chmodSync(this.pathOf(name), 0o600);
    } catch (error) {
      if (codeOf(error) !== 'EROFS') throw this.#fault('protect', error);
    }
  }

  #place(name: string, text: string, move: (draft: string, path: string) => void): void {
    const path = this.pathOf(name);
    const draft = `${path}.${randomUUID()}.draft`;
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      try {
        writeFileSync(draft, text, { mode: 0o600, flag: 'wx', flush: true });
        move(draft, path);
      } finally {
        rmSync(draft, { force: true });
      }
    } catch (error) {
      throw this.#fault('write', error);
    }
  }

  #fault(verb: string, cause: unknown): Error {
    return new Error(
      `Cannot ${verb} the keys and pairings in ${this.path} (${codeOf(cause)}). Check its permissions, or give another folder with --state-dir.`,
      { cause },
    );
  }
}

function serialise(value: object): string {
  return `${JSON.stringify({ version: VERSION, ...value }, null, 2)}\n`;
}
