// The fate of each packet that was put on a carrier.
import { clamp } from '../math/scalar.ts';
import { after, FIRST_NUMBER } from './bytes.ts';
import type { Ack } from './chunks.ts';
import { Fifo } from './fifo.ts';

/** A packet that was taken for lost can still be acknowledged for this long. */
const KEPT_MS = { judged: 500, unjudged: 10_000 };
const MOST_KEPT = 100_000;
const REORDER_DECAY = 0.999;

/** What a stream has in a packet. `arrived` may follow `lost`. */
export interface Cargo {
  arrived(): void;
  lost(): void;
}

export interface Flight {
  sentMs: number;
  bytes: number;
  /** Of all packets up to and with this one. */
  totalBytes: number;
  wantsAck: boolean;
  /** Whether the pace was what limited the sender. */
  heldBack: boolean;
  cargo: readonly Cargo[];
  fate: 'flying' | 'arrived' | 'lost';
}

export interface AckNews {
  /** If this is the first word of it. */
  newest?: Flight;
  bytes: number;
  heldBackBytes: number;
}

export class SendLog {
  totalBytes = 0;
  /** Packets that have timed out and are later than any that has come. */
  overdue = 0;
  readonly #flights = new Fifo<Flight>();
  /** Told of each packet in order, once a later one is known to have come. */
  readonly #judge: (flight: Flight) => void;
  #first = FIRST_NUMBER;
  #lastOverdue = 0;
  #nextToJudge = FIRST_NUMBER;
  #nextToTime = FIRST_NUMBER;
  /** Acknowledgements have said nothing of unjudged packets before this. */
  #reportedFrom = FIRST_NUMBER;
  #acked = { number: FIRST_NUMBER - 1, sentMs: -Infinity, totalBytes: 0 };
  /** How far one packet has lately been seen to overtake another. */
  #reorderMs = 0;

  constructor(judge: (flight: Flight) => void) {
    this.#judge = judge;
  }

  get next(): number {
    return this.#first + this.#flights.length;
  }

  /** Sent after the newest that is known to have come. */
  get flyingBytes(): number {
    return this.totalBytes - this.#acked.totalBytes;
  }

  get flyingPackets(): number {
    return this.next - 1 - this.#acked.number;
  }

  get reorderMs(): number {
    return this.#reorderMs;
  }

  /** Of the oldest packet that waits for an answer. */
  get waitingSinceMs(): number {
    for (; this.#nextToTime < this.next; this.#nextToTime++) {
      const flight = this.#at(this.#nextToTime);
      if (flight?.fate === 'flying' && flight.wantsAck) return flight.sentMs;
    }
    return Infinity;
  }

  add(flight: Omit<Flight, 'totalBytes' | 'fate'>): void {
    const { sentMs, bytes, wantsAck, heldBack, cargo } = flight;
    const totalBytes = (this.totalBytes += bytes);
    this.#flights.push({ sentMs, bytes, totalBytes, wantsAck, heldBack, cargo, fate: 'flying' });
    for (let oldest; (oldest = this.#flights.at(0)); this.#first++) {
      const keptMs = this.#first < this.#nextToJudge ? KEPT_MS.judged : KEPT_MS.unjudged;
      if (sentMs - oldest.sentMs < keptMs && this.#flights.length <= MOST_KEPT) break;
      lose(this.#flights.shift()!);
    }
  }

  acknowledge({ newest: low, runs }: Ack): AckNews {
    const news: AckNews = { bytes: 0, heldBackBytes: 0 };
    const newest = this.next + after(low, this.next);
    const flight = this.#at(newest);
    if (!flight) return news;

    let end = newest + 1;
    runs.forEach((run, i) => {
      const start = Math.max(end - run, this.#first);
      if (i % 2 === 0) for (let n = start; n < end; n++) this.#arrive(this.#at(n)!, news);
      end = start;
    });
    if (newest <= this.#acked.number) return news;
    if (end > this.#acked.number + 1) this.#reportedFrom = end;
    this.#acked = { number: newest, sentMs: flight.sentMs, totalBytes: flight.totalBytes };
    this.#reorderMs *= REORDER_DECAY;
    // An answer that took a slower way back may be of a packet from before the trouble.
    this.overdue = clamp(this.#lastOverdue - newest, 0, this.overdue);
    this.#judgeOvertaken();
    news.newest = flight;
    return news;
  }

  /** Takes all that were sent by `sentMs`, and are unanswered, for lost. */
  timeOut(sentMs: number): void {
    while (this.waitingSinceMs <= sentMs && this.#nextToTime < this.next) {
      if (this.#nextToTime > this.#acked.number) {
        this.overdue++;
        this.#lastOverdue = this.#nextToTime;
      }
      lose(this.#at(this.#nextToTime)!);
    }
  }

  #at(number: number): Flight | undefined {
    return this.#flights.at(number - this.#first);
  }

  #arrive(flight: Flight, news: AckNews): void {
    if (flight.fate === 'arrived') return;
    if (flight.totalBytes < this.#acked.totalBytes) {
      const overtakenMs = this.#acked.sentMs - flight.sentMs;
      this.#reorderMs = Math.max(this.#reorderMs, Math.min(overtakenMs + 1, KEPT_MS.judged));
    }
    flight.fate = 'arrived';
    news.bytes += flight.bytes;
    if (flight.heldBack) news.heldBackBytes += flight.bytes;
    for (const cargo of flight.cargo) cargo.arrived();
  }

  #judgeOvertaken(): void {
    this.#nextToJudge = Math.max(this.#nextToJudge, this.#first);
    for (; this.#nextToJudge <= this.#acked.number; this.#nextToJudge++) {
      const flight = this.#at(this.#nextToJudge)!;
      if (flight.fate !== 'arrived' && flight.sentMs + this.#reorderMs > this.#acked.sentMs) return;
      lose(flight);
      if (this.#nextToJudge >= this.#reportedFrom) this.#judge(flight);
    }
  }
}

function lose(flight: Flight): void {
  if (flight.fate !== 'flying') return;
  flight.fate = 'lost';
  for (const cargo of flight.cargo) cargo.lost();
}
