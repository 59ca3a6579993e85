import { uniformAt } from '../rollout/chance.ts';

/** A sequence of its own for each seed, stream and index. */
export class Random {
  readonly #key: readonly [seed: number, stream: number, index: number];
  #count = 0;

  constructor(seed: number, stream: number, index = 0) {
    this.#key = [seed, stream, index];
  }

  /** From `least` up to, but not including, `most`. */
  between(least: number, most: number): number {
    const [seed, stream, index] = this.#key;
    return least + (most - least) * uniformAt(seed, stream, index, this.#count++);
  }

  /** From −`bound` to `bound`. */
  within(bound: number): number {
    return this.between(-bound, bound);
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.between(0, count));
  }

  /** Standard normal, by Box and Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.between(0, 1))) * Math.cos(this.within(Math.PI));
  }
}
