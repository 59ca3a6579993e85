import { NETWORK_LIMITS } from './limits.ts';

/** First in, first out, and bounded in count and bytes: when it is full the oldest goes. */
export class BoundedQueue<T> {
  capacity: number;
  dropped = 0;
  #entries: ({ item: T; bytes: number } | undefined)[] = [];
  #head = 0;
  #bytes = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get length(): number {
    return this.#entries.length - this.#head;
  }

  get oldest(): T | undefined {
    return this.#entries[this.#head]?.item;
  }

  push(item: T, bytes = 0): void {
    this.#entries.push({ item, bytes });
    this.#bytes += bytes;
    for (; this.length > this.capacity || this.#bytes > NETWORK_LIMITS.queueBytes; this.dropped++)
      this.shift();
  }

  shift(): T | undefined {
    const entry = this.#entries[this.#head];
    if (!entry) return undefined;
    this.#entries[this.#head++] = undefined;
    this.#bytes -= entry.bytes;
    // Moving the rest only when half is spent keeps this constant time on average.
    if (2 * this.#head >= this.#entries.length) {
      this.#entries = this.#entries.slice(this.#head);
      this.#head = 0;
    }
    return entry.item;
  }

  clear(): void {
    this.#entries = [];
    this.#head = this.#bytes = 0;
  }
}
