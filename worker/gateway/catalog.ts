/** Numbers what comes and goes. A client caches by number, so none is used twice. */
export class Catalog<T> {
  readonly #ids = new Map<T, number>();
  readonly #entries = new Map<number, T>();
  #lastId = 0;

  get(id: number): T | undefined {
    return this.#entries.get(id);
  }

  update(present: Iterable<T>): { added: [id: number, entry: T][]; removed: number[] } {
    const kept = new Set(present);
    const removed = [...this.#ids].filter(([entry]) => !kept.has(entry)).map(([, id]) => id);
    for (const id of removed) {
      this.#ids.delete(this.#entries.get(id)!);
      this.#entries.delete(id);
    }
    const fresh = [...kept].filter((entry) => !this.#ids.has(entry));
    const added = fresh.map((entry): [number, T] => [++this.#lastId, entry]);
    for (const [id, entry] of added) {
      this.#ids.set(entry, id);
      this.#entries.set(id, entry);
    }
    return { added, removed };
  }
}
