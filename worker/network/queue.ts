import { Fifo } from '../transport/fifo.ts';
import { NETWORK_LIMITS } from './limits.ts';

/** First in, first out, and bounded in count and bytes: when it is full the oldest goes. */
export class BoundedQueue<T> {
  capacity: number;
  dropped = 0;
  #entries = new Fifo<{ item: T; bytes: number }>();
  #bytes = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get length(): number {
    return this.#entries.length;
  }

  get oldest(): T | undefined {
    return this.#entries.at(0)?.item;
  }

  push(item: T, bytes = 0): void {
    this.#entries.push({ item, bytes });
    this.#bytes += bytes;
    for (; this.length > this.capacity || this.#bytes > NETWORK_LIMITS.queueBytes; this.dropped++)
      this.shift();
  }

  shift(): T | undefined {
    const entry = this.#entries.shift();
    if (!entry) return undefined;
    this.#bytes -= entry.bytes;
    return entry.item;
  }

  clear(): void {
    this.#entries = new Fifo();
    this.#bytes = 0;
  }
}
