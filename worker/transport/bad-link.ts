// One direction of a poor link, for rehearsals, tests and benchmarks. It has no clock of its own.

export interface Impairment {
  delayMs?: number;
  /** Up to this much more, at random. */
  jitterMs?: number;
  /** Whether jitter lets packets overtake each other. */
  reorders?: boolean;
  /** The share of packets, and the mean length of a run of them. Without that, each is lost by itself. */
  loss?: number;
  burst?: number;
  /** A bottleneck, and how much its queue holds: 500 ms by default. */
  capMbps?: number;
  queueMs?: number;
  /** Nothing passes in the last `forMs` of each `everyMs`. */
  outage?: { everyMs: number; forMs: number };
}

const QUEUE_MS = 500;

export class BadLink {
  impairment: Impairment;
  readonly #random: () => number;
  #isLosing = false;
  #startMs?: number;
  #freeMs = -Infinity;
  #lastArrivalMs = -Infinity;

  /** `random` gives numbers from 0 to 1. */
  constructor(impairment: Impairment, random: () => number) {
    this.impairment = impairment;
    this.#random = random;
  }

  /** How long a packet would wait at the bottleneck. */
  queueMs(nowMs: number): number {
    return Math.max(this.#freeMs - nowMs, 0);
  }

  /** When a packet that is sent now arrives, unless it is lost. */
  pass(bytes: number, nowMs: number): number | undefined {
    const { delayMs = 0, jitterMs = 0, capMbps = Infinity, queueMs = QUEUE_MS } = this.impairment;
    if (this.#isOut(nowMs) || this.queueMs(nowMs) > queueMs) return undefined;
    this.#freeMs = Math.max(this.#freeMs, nowMs) + (8 * bytes) / (1000 * capMbps);
    if (this.#loses()) return undefined;
    const arrivalMs = this.#freeMs + delayMs + jitterMs * this.#random();
    if (this.impairment.reorders) return arrivalMs;
    return (this.#lastArrivalMs = Math.max(this.#lastArrivalMs, arrivalMs));
  }

  #isOut(nowMs: number): boolean {
    const { outage } = this.impairment;
    const sinceMs = nowMs - (this.#startMs ??= nowMs);
    return outage !== undefined && sinceMs % outage.everyMs >= outage.everyMs - outage.forMs;
  }

  /** Gilbert's model: a run ends with chance 1 / burst, and begins as often as the share needs. */
  #loses(): boolean {
    const { loss = 0, burst = 1 } = this.impairment;
    if (loss <= 0 || loss >= 1) return loss >= 1;
    const ends = Math.min(1 / burst, 1 - loss);
    const chance = this.#isLosing ? 1 - ends : (ends * loss) / (1 - loss);
    return (this.#isLosing = this.#random() < chance);
  }
}
