import { quote } from '../formats/problem.ts';
import { NetworkError, toError } from '../network/errors.ts';
import type { Session } from './session.ts';

export function dropped(topic: string, cause: unknown): NetworkError {
  const message = `A message on ${quote(topic)} was dropped. ${toError(cause).message}`;
  return new NetworkError('protocol', message, { cause });
}

/** Listeners by topic, of which one that throws spoils no other. */
export class Listeners<T> {
  readonly #byName = new Map<string, Set<{ listener: (value: T) => void }>>();
  readonly #session: Session;
  readonly #onChange: (name: string) => void;

  /** `onChange` is called when a name gains its first listener, or loses its last. */
  constructor(session: Session, onChange: (name: string) => void) {
    this.#session = session;
    this.#onChange = onChange;
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  add(name: string, listener: (value: T) => void): () => void {
    const entry = { listener };
    const entries = this.#byName.get(name) ?? new Set();
    this.#byName.set(name, entries.add(entry));
    if (entries.size === 1) this.#onChange(name);
    return () => {
      if (!entries.delete(entry) || entries.size > 0) return;
      this.#byName.delete(name);
      this.#onChange(name);
    };
  }

  emit(name: string, value: T): void {
    for (const { listener } of this.#byName.get(name) ?? [])
      this.#session.attempt(() => listener(value));
  }
}
