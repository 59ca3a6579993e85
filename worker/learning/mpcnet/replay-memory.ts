import type { Random } from './random.ts';

/** A ring of samples, in which the newest replace the oldest. */
export class ReplayMemory {
  readonly #values: Float32Array;
  readonly #sampleSize: number;
  /** How many numbers were ever added. */
  #added = 0;

  constructor(capacity: number, sampleSize: number) {
    this.#values = new Float32Array(capacity * sampleSize);
    this.#sampleSize = sampleSize;
  }

  get count(): number {
    return Math.min(this.#added, this.#values.length) / this.#sampleSize;
  }

  add(samples: Float32Array): void {
    const values = this.#values;
    for (let taken = 0; taken < samples.length;) {
      const at = this.#added % values.length;
      const part = samples.subarray(taken, taken + values.length - at);
      values.set(part, at);
      taken += part.length;
      this.#added += part.length;
    }
  }

  /** Fills `batch` uniformly, with replacement. A draw goes by age, wherever the ring begins. */
  draw(batch: Float32Array, random: Random): void {
    const [values, size, { count }] = [this.#values, this.#sampleSize, this];
    const oldest = this.#added - count * size;
    for (let to = 0; to < batch.length; to += size) {
      const from = (oldest + random.below(count) * size) % values.length;
      batch.set(values.subarray(from, from + size), to);
    }
  }

  /** Views of all the samples, oldest first. */
  contents(): Float32Array[] {
    const values = this.#values;
    const at = this.#added % values.length;
    const newer = values.subarray(0, at);
    return this.#added < values.length ? [newer] : [values.subarray(at), newer];
  }
}
