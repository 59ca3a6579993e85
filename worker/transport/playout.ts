// Joins fragments into messages, and holds each until its time.
import { after, FIRST_NUMBER, Writer } from './bytes.ts';
import { Fifo } from './fifo.ts';
import type { Fragment } from './fragments.ts';
import { RAFT_LIMITS, type Budget } from './limits.ts';
import { timeoutOf, type StreamSettings } from './settings.ts';
import type { ReceivingCounts } from './stats.ts';

/** A message that came in time is still given up if this end then stalls for so long past its timeout. */
const STALL_MS = 50;
/** Fragments are joined so many at a time, or small ones would cost several times their bytes. */
const RUN_FRAGMENTS = 1024;

interface Whole {
  bytes: Uint8Array;
  sentMs: number;
}

interface Joining {
  number: number;
  parts: Uint8Array[];
  fragments: number;
  bytes: number;
  arrivedMs: number;
}

export class Playout {
  readonly #settings: StreamSettings;
  readonly #timeoutMs: number;
  readonly #holdMs: number;
  readonly #budget: Budget;
  readonly #counts: ReceivingCounts;
  readonly #whole = new Fifo<Whole>();
  #partial?: Joining;
  #nextNumber = FIRST_NUMBER | 0;

  constructor(settings: StreamSettings, budget: Budget, counts: ReceivingCounts) {
    this.#settings = { ...settings };
    this.#timeoutMs = timeoutOf(settings);
    const isEven = settings.timeout !== 0 && settings.delivery_policy !== 'on_ordered';
    this.#holdMs = isEven ? this.#timeoutMs : -Infinity;
    this.#budget = budget;
    this.#counts = counts;
  }

  get wakeMs(): number {
    const oldest = this.#whole.at(0);
    return oldest ? oldest.sentMs + this.#holdMs : Infinity;
  }

  get isEmpty(): boolean {
    return this.#whole.length === 0;
  }

  add({ number, isFirst, isLast, data }: Fragment, sentMs: number, arrivedMs: number): void {
    if (isFirst) {
      this.abandon();
      this.#partial = { number, parts: [], fragments: 0, bytes: 0, arrivedMs };
    }
    const partial = this.#partial;
    const fits =
      partial?.number === number && partial.bytes + data.length <= RAFT_LIMITS.messageBytes;
    if (!fits || !this.#budget.take(data.length)) return this.abandon();
    partial.parts.push(data.slice());
    partial.bytes += data.length;
    partial.arrivedMs = Math.max(partial.arrivedMs, arrivedMs);
    if (++partial.fragments % RUN_FRAGMENTS === 0) this.#joinRun(partial);
    if (!isLast) return;

    this.abandon();
    if (partial.arrivedMs > sentMs + this.#timeoutMs || !this.#budget.take(partial.bytes)) return;
    this.#counts.givenUp += Math.max(after(number, this.#nextNumber), 0);
    this.#nextNumber = (number + 1) | 0;
    this.#whole.push({ bytes: join(partial.parts), sentMs });
  }

  /** Forgets the message that is half joined. */
  abandon(): void {
    for (const { length } of this.#partial?.parts ?? []) this.#budget.giveBack(length);
    this.#partial = undefined;
  }

  deliver(nowMs: number): void {
    while (this.wakeMs <= nowMs) {
      const { bytes, sentMs } = this.#shift();
      if (nowMs > sentMs + this.#timeoutMs + STALL_MS) {
        this.#counts.givenUp++;
        continue;
      }
      this.#counts.messages++;
      this.#counts.bytes += bytes.length;
      this.#settings.output?.(bytes, Math.min(sentMs, nowMs));
    }
  }

  /** For a new peer. Whole messages of the old one are still delivered in their time. */
  reset(): void {
    this.abandon();
    this.#nextNumber = FIRST_NUMBER | 0;
  }

  close(): void {
    this.abandon();
    while (!this.isEmpty) this.#shift();
  }

  #joinRun({ parts }: Joining): void {
    const run = parts.splice(-RUN_FRAGMENTS);
    for (const { length } of run) this.#budget.giveBack(length);
    const joined = join(run);
    this.#budget.take(joined.length);
    parts.push(joined);
  }

  #shift(): Whole {
    const whole = this.#whole.shift()!;
    this.#budget.giveBack(whole.bytes.length);
    return whole;
  }
}

function join(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const joined = new Writer(parts.reduce((sum, { length }) => sum + length, 0));
  for (const part of parts) joined.raw(part);
  return joined.bytes;
}
