// A stream's messages that have not left yet, and their cutting into symbols.
import { FIRST_NUMBER, type Writer } from './bytes.ts';
import { Fifo } from './fifo.ts';
import { LONGEST_FRAGMENT_HEADER, SYMBOL_HEADER, writeFragment } from './fragments.ts';
import type { Budget } from './limits.ts';
import { tickOf } from './peer-time.ts';

interface Waiting {
  bytes: Uint8Array;
  sentMs: number;
}

export class Backlog {
  bytes = 0;
  /** Since when it has not been empty. */
  standingSinceMs = Infinity;
  readonly #messages = new Fifo<Waiting>();
  readonly #budget: Budget;
  /** Of the oldest message, and how much of that has gone. */
  #number = FIRST_NUMBER | 0;
  #offset = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  get length(): number {
    return this.#messages.length;
  }

  get oldest(): Waiting | undefined {
    return this.#messages.at(0);
  }

  get begun(): boolean {
    return this.#offset > 0;
  }

  /** Keeps a copy. Returns whether there was room. */
  push(bytes: Uint8Array, nowMs: number): boolean {
    if (!this.#budget.take(bytes.length)) return false;
    if (this.length === 0) this.standingSinceMs = nowMs;
    this.#messages.push({ bytes: new Uint8Array(bytes), sentMs: nowMs });
    this.bytes += bytes.length;
    return true;
  }

  dropOldest(): void {
    const { length } = this.#messages.shift()!.bytes;
    this.#budget.giveBack(length);
    this.bytes -= length - this.#offset;
    this.#offset = 0;
    this.#number = (this.#number + 1) | 0;
    if (this.length === 0) this.standingSinceMs = Infinity;
  }

  /** For a new peer, which counts messages from the start. None may have begun. */
  renumber(): void {
    this.#number = FIRST_NUMBER | 0;
  }

  /**
   * Writes a symbol of at most `room` bytes, and returns when its last message was sent. A message is
   * cut only if no symbol could hold it, and then into full ones, since the longest sets a repair's size.
   */
  pack(writer: Writer, room: number): number | undefined {
    const full = writer.bytes.length;
    let sentMs: number | undefined;
    writer.length = 0;
    for (let message; (message = this.oldest);) {
      const space = room - Math.max(writer.length, SYMBOL_HEADER) - LONGEST_FRAGMENT_HEADER;
      const left = message.bytes.length - this.#offset;
      const isLast = left <= space;
      if (!isLast && (writer.length > 0 || room < full)) break;
      const data = message.bytes.subarray(this.#offset, this.#offset + Math.min(left, space));
      const [number, sentTick] = [this.#number, tickOf((sentMs = message.sentMs))];
      writeFragment(writer, { number, sentTick, isFirst: !this.begun, isLast, data });
      this.#offset += data.length;
      this.bytes -= data.length;
      if (isLast) this.dropOldest();
    }
    return sentMs;
  }
}
