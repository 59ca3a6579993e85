// Codes, and the devices that have paired. Each is a file that holds only a hash of its secret.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { watch, type FSWatcher } from 'node:fs';
import { TOKEN } from '../../worker/network/admission.ts';
import type { Access } from '../../worker/network/link.ts';
import { SECURITY_LIMITS } from './limits.ts';
import type { StateFolder } from './state-folder.ts';

/** Crockford's base 32, which has no letters that look like digits. Eight of them are 40 bits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
/** For file systems that report no changes. */
const POLL_MS = 500;

type Role = Access['role'];

export interface Device {
  id: string;
  name: string;
  role: Role;
  /** When, as ISO 8601. */
  paired: string;
}

interface Code {
  role: Role;
  made: string;
}

type Saved<T> = T & { hash: string };

const digest = (secret: string): Buffer => createHash('sha256').update(secret).digest();
const fileOf = (id: string): string => `devices/${id}.json`;
const publicPart = ({ id, name, role, paired }: Device): Device => ({ id, name, role, paired });

function matches(secret: string, hash: string): boolean {
  const [given, known] = [digest(secret), Buffer.from(hash, 'hex')];
  return given.length === known.length && timingSafeEqual(given, known);
}

/** As it may be typed: in any case, with or without its dash, and with O for 0 or I and L for 1. */
function normalise(code: string): string {
  return code
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, '')
    .replace(/O/g, '0')
    .replace(/[IL]/g, '1');
}

export class Pairings {
  readonly #state: StateFolder;

  constructor(state: StateFolder) {
    this.#state = state;
  }

  makeCode(role: Role): string {
    this.#liveCodes();
    const code = Array.from(randomBytes(8), (byte) => ALPHABET[byte % 32]).join('');
    const saved: Saved<Code> = {
      role,
      made: new Date().toISOString(),
      hash: digest(code).toString('hex'),
    };
    this.#state.write(`codes/${randomBytes(8).toString('hex')}.json`, saved);
    return `${code.slice(0, 4)}-${code.slice(4)}`;
  }

  /** Uses the code up. */
  redeem(code: string, name: string): { device: Device; token: string } | undefined {
    const found = this.#liveCodes().find(({ hash }) => matches(normalise(code), hash));
    return found && this.#state.remove(found.file) ? this.issue(name, found.role) : undefined;
  }

  /** The token is never known again. */
  issue(name: string, role: Role): { device: Device; token: string } {
    let id: string;
    do id = randomBytes(4).toString('hex');
    while (this.has(id));
    const token = `slt1_${id}${randomBytes(24).toString('hex')}`;
    const device = { id, name: this.#freeName(name), role, paired: new Date().toISOString() };
    this.#state.write(fileOf(id), { ...device, hash: digest(token).toString('hex') });
    return { device, token };
  }

  holderOf(token: string): Device | undefined {
    const id = TOKEN.exec(token)?.[1];
    const saved = id === undefined ? undefined : this.#device(fileOf(id));
    return saved && matches(token, saved.hash) ? publicPart(saved) : undefined;
  }

  has(id: string): boolean {
    return this.#device(fileOf(id)) !== undefined;
  }

  /** The oldest first. */
  devices(): Device[] {
    const all = this.#state.list('devices').flatMap((file) => this.#device(file) ?? []);
    return all.map(publicPart).sort((a, b) => a.paired.localeCompare(b.paired));
  }

  revoke({ id }: Device): void {
    this.#state.remove(fileOf(id));
  }

  /** Calls back whenever any process may have revoked a device. Returns how to stop. */
  follow(changed: () => void): () => void {
    const timer = setInterval(changed, POLL_MS).unref();
    let watcher: FSWatcher | undefined;
    try {
      watcher = watch(this.#state.pathOf('devices'), { persistent: false }, changed);
      watcher.on('error', changed);
    } catch {
      // The timer is enough.
    }
    return () => {
      clearInterval(timer);
      watcher?.close();
    };
  }

  #device(file: string): Saved<Device> | undefined {
    const saved = this.#granted<Saved<Device>>(file, ['id', 'name', 'paired', 'hash']);
    return saved && fileOf(saved.id) === file ? saved : undefined;
  }

  /** A file that cannot be understood grants nothing. */
  #granted<T extends { role: Role }>(file: string, texts: (keyof T)[]): T | undefined {
    try {
      const saved = this.#state.read<T>(file, texts);
      return saved?.role === 'drive' || saved?.role === 'watch' ? saved : undefined;
    } catch {
      return undefined;
    }
  }

  /** Deletes the others. A clock that is set back ends a code, as one that is set forward does. */
  #liveCodes(): (Saved<Code> & { file: string })[] {
    return this.#state.list('codes').flatMap((file) => {
      const code = this.#granted<Saved<Code>>(file, ['made', 'hash']);
      const ageMs = Date.now() - Date.parse(code?.made ?? '');
      if (code && ageMs > -5000 && ageMs < SECURITY_LIMITS.codeMs) return { ...code, file };
      this.#state.remove(file);
      return [];
    });
  }

  /** Others see the name when the device takes control, so no two have the same. */
  #freeName(asked: string): string {
    const shown = asked.replace(/[\p{C}\s]+/gu, ' ').trim();
    const stem = Array.from(shown).slice(0, SECURITY_LIMITS.deviceCharacters).join('') || 'Device';
    const taken = new Set(this.devices().map(({ name }) => name.toLowerCase()));
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem} ${n}`;
    return name;
  }
}
