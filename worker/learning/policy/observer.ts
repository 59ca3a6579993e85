// Lays readings and their history out as a network's input.
import { clamp } from '../../math/scalar.ts';
import { entryOf, type ObservationTerm, type PolicyManifest } from './manifest-types.ts';
import { readingOrder, termSizes } from './term-sizes.ts';

interface Track {
  term: ObservationTerm;
  read: () => ArrayLike<number>;
  size: number;
  /** Where in the input each reading lies, newest first. */
  slots: number[];
}

/** The input is its own memory: each call moves every reading one slot older. */
export class Observer {
  readonly #input: Float32Array;
  readonly #tracks: Track[];
  readonly #repeatsFirst: boolean;
  #fresh = true;

  constructor(
    manifest: PolicyManifest,
    input: Float32Array,
    readerOf: (term: ObservationTerm) => () => ArrayLike<number>,
  ) {
    const sizes = termSizes(manifest);
    this.#input = input;
    this.#repeatsFirst = manifest.history?.fill !== 'zero';
    this.#tracks = manifest.observations.map((term, i) => ({
      term,
      read: readerOf(term),
      size: sizes[i].size,
      slots: [],
    }));

    let at = 0;
    for (const { index, age } of readingOrder(manifest)) {
      this.#tracks[index].slots[age] = at;
      at += sizes[index].size;
    }
  }

  reset(): void {
    this.#input.fill(0);
    this.#fresh = true;
  }

  observe(): void {
    const input = this.#input;
    for (const { term, read, size, slots } of this.#tracks) {
      for (let age = slots.length - 1; age > 0; age--)
        input.copyWithin(slots[age], slots[age - 1], slots[age - 1] + size);
      const { clip, scale = 1 } = term;
      const values = read();
      for (let i = 0; i < size; i++)
        input[slots[0] + i] =
          entryOf(scale, i) * (clip ? clamp(values[i], clip[0], clip[1]) : values[i]);
      if (this.#fresh && this.#repeatsFirst)
        for (const slot of slots) input.copyWithin(slot, slots[0], slots[0] + size);
    }
    this.#fresh = false;
  }
}
