import { clamp } from '../math/scalar.ts';

/** A topic is stale after this many of its own periods, but within these times. */
const STALE = { periods: 3, leastMs: 1000, mostMs: 3000 };

/**
 * How old a topic's last message is, on the caller's clock. A stamp is never compared with that
 * clock, since a robot's may be set to anything. It serves only to tell a repeat from news.
 */
export class Freshness {
  readonly #leastMs: number;
  #sentMs?: number;
  #stamp = 0;
  #periodMs?: number;

  constructor(leastMs = STALE.leastMs) {
    this.#leastMs = leastMs;
  }

  /** `sentMs` is when it was published. `stamp` is 0 if it has none. */
  hear(sentMs: number, stamp: number): void {
    if (stamp !== 0 && stamp === this.#stamp) return;
    if (this.#sentMs !== undefined) {
      // One outage must not excuse the next.
      const gapMs = clamp(sentMs - this.#sentMs, 0, STALE.mostMs / STALE.periods);
      this.#periodMs = 0.8 * (this.#periodMs ?? gapMs) + 0.2 * gapMs;
    }
    this.#sentMs = sentMs;
    this.#stamp = stamp;
  }

  /** Nothing until a message is heard. */
  read(nowMs: number): { ageMs: number; stale: boolean } | undefined {
    if (this.#sentMs === undefined) return undefined;
    const ageMs = Math.max(nowMs - this.#sentMs, 0);
    return { ageMs, stale: ageMs > Math.max(STALE.periods * (this.#periodMs ?? 0), this.#leastMs) };
  }
}
