interface Resource {
  dispose(): void;
}

/** Geometries or textures that visuals share. Each is freed when its last user lets go. */
export class Shared<Value extends Resource> {
  readonly #entries = new Map<unknown, { value: Value; users: number }>();

  /** Adds the function that lets go to `holds`. */
  take(key: unknown, create: () => Value, holds: Holds): Value {
    const entry = this.#entries.get(key) ?? { value: create(), users: 0 };
    this.#entries.set(key, entry);
    entry.users++;
    holds.push(() => {
      if (--entry.users > 0) return;
      this.#entries.delete(key);
      entry.value.dispose();
    });
    return entry.value;
  }
}

export type Holds = (() => void)[];

export function release(holds: Holds): void {
  for (const letGo of holds.splice(0)) letGo();
}
