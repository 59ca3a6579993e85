// Estimates what a carrier can take. A standing queue is congestion; random loss is not.
import { clamp } from '../math/scalar.ts';
import { Policing } from './policing.ts';
import { RecentLeast } from './recent-least.ts';
import type { Flight } from './send-log.ts';

/** Rates are in bytes a millisecond. */
export const PER_MBPS = 125;
const RATE = { least: 0.032 * PER_MBPS, first: 16 * PER_MBPS, most: 10_000 * PER_MBPS };
/** Delay is judged by its least value over this long, which hides bursts and stalls. */
const ROUND_MS = 50;
/** More queue than this is congestion. The margin widens on a link with jitter. */
const QUEUE_MS = { least: 15, most: 45 };
/** With less of our own in a queue, it is not we who made it. */
const OWN_QUEUE_BYTES = 2400;
const DRAIN = {
  inMs: 600,
  slowest: 0.5,
  fastest: 0.88,
  after: 0.93,
  patienceMs: 300,
  overflow: 0.7,
};
const STALL_RELEASE = 1.4;
/** Growth begins gently, near the rate that last filled the link, and doubles until the next queue. */
const GROWTH = { perMs: 0.03 / 1000, doublingMs: 700, shortestTripMs: 5 };

interface Mark {
  sentMs: number;
  heardMs: number;
  totalBytes: number;
}

interface Drain {
  sinceMs: number;
  capacity: number;
  rateBefore: number;
  /** The queue that the first packets at the lower rate met, and the sums of the rates since. */
  level?: { queueMs: number; carried: number; offered: number };
}

export class Bandwidth {
  rate: number;
  /** Whether the last packet met a queue, in which case its neighbours' loss may be overflow. */
  queueing = false;
  /** The one-way delay with no queue, and with the clocks' offset. */
  readonly base = new RecentLeast();
  readonly #most: number;
  /** Negated, so that the least is the largest. */
  readonly #jitterPeak = new RecentLeast();
  #jitterMs = 0;
  #lastDelayMs = -Infinity;
  #round?: { start: Mark; bytes: number; leastMs: number };
  #drain?: Drain;
  #congestedMs = -Infinity;
  readonly #policing = new Policing();

  constructor(cap = Infinity) {
    this.#most = Math.min(cap, RATE.most);
    this.rate = Math.min(RATE.first, cap);
  }

  get #allowedMs(): number {
    return Math.min(QUEUE_MS.least - 2 * this.#jitterPeak.value, QUEUE_MS.most);
  }

  /** `bytes` have come since the last call, the last of them `flight`, at `heardMs` on the peer's clock. */
  observe(flight: Flight, heardMs: number, bytes: number, loss: number, nowMs: number): void {
    const delayMs = heardMs - flight.sentMs;
    this.base.add(delayMs, nowMs);
    // A filling queue makes rises and a draining one falls, and neither is jitter.
    const fallMs = this.#drain ? 0 : Math.max(this.#lastDelayMs - delayMs, 0);
    this.#jitterMs += (2 * fallMs - this.#jitterMs) / 16;
    this.#jitterPeak.add(-this.#jitterMs, nowMs);
    this.#lastDelayMs = delayMs;
    this.queueing = this.#drain !== undefined && delayMs - this.base.value > this.#allowedMs;

    const end = { sentMs: flight.sentMs, heardMs, totalBytes: flight.totalBytes };
    const round = this.#round;
    if (round) {
      round.bytes += bytes;
      round.leastMs = Math.min(round.leastMs, delayMs);
      const { start } = round;
      if (heardMs - start.heardMs < ROUND_MS) return;
      const carried = round.bytes / (heardMs - start.heardMs) / (1 - loss);
      const offered = (end.totalBytes - start.totalBytes) / (end.sentMs - start.sentMs);
      this.#judgeRound(round.leastMs, carried, offered, start.sentMs, nowMs);
    }
    this.#round = { start: end, bytes: 0, leastMs: Infinity };
  }

  /** `bytes` that had to wait for the pace have come. At most it doubles in a round trip. */
  grow(bytes: number, roundTripMs: number, nowMs: number): void {
    if (this.#drain || this.#lastDelayMs - this.base.value > this.#allowedMs) return;
    const eagerness = GROWTH.perMs * 2 ** ((nowMs - this.#congestedMs) / GROWTH.doublingMs);
    const perMs = Math.min(eagerness, 1 / Math.max(roundTripMs, GROWTH.shortestTripMs));
    this.#set(this.rate + bytes * perMs);
  }

  /** Returns whether the loss so far has turned out to be of our own making. */
  observeFate(flight: Flight, nowMs: number): boolean {
    const verdict = this.#policing.observe(flight, this.rate, nowMs);
    if (verdict?.kind === 'undo') this.#set(verdict.rate);
    if (verdict?.kind === 'try') this.#set(DRAIN.after * verdict.capacity);
    if (verdict && verdict.kind !== 'undo') this.#congestedMs = nowMs;
    return verdict?.kind === 'proven';
  }

  /** A clock has jumped, so no delay can be compared with an earlier one. */
  forgetDelays(): void {
    this.base.clear();
    this.#round = undefined;
    this.#lastDelayMs = -Infinity;
  }

  #judgeRound(
    leastMs: number,
    carried: number,
    offered: number,
    sentMs: number,
    nowMs: number,
  ): void {
    const queueMs = leastMs - this.base.value;
    const drain = this.#drain;
    if (queueMs <= this.#allowedMs || queueMs * carried < OWN_QUEUE_BYTES) {
      // A queue that empties faster than the link seemed able to carry was a stall, and none of ours.
      const wasStall = drain && carried > STALL_RELEASE * drain.capacity;
      if (drain) this.#set(wasStall ? drain.rateBefore : DRAIN.after * drain.capacity);
      this.#drain = undefined;
      return;
    }
    this.#congestedMs = nowMs;
    if (!drain) this.#cut(carried, nowMs);
    else if (sentMs > drain.sinceMs) {
      const level = (drain.level ??= { queueMs, carried: 0, offered: 0 });
      level.carried += carried;
      level.offered += offered;
      const isStuck = sentMs - drain.sinceMs > DRAIN.patienceMs && queueMs > level.queueMs - 10;
      // A level queue is a longer route, unless it is a full buffer, which drops much of what it is sent.
      const overflows = level.carried < DRAIN.overflow * level.offered;
      if (queueMs > level.queueMs + this.#allowedMs || (isStuck && overflows))
        this.#cut(carried, nowMs);
      else if (isStuck) return this.#acceptDelay(leastMs, drain, nowMs);
    } else if (carried < DRAIN.after * offered) drain.capacity = (drain.capacity + carried) / 2;
    const share = clamp(1 - queueMs / DRAIN.inMs, DRAIN.slowest, DRAIN.fastest);
    this.#set(share * this.#drain!.capacity);
  }

  /** While a queue stands the link is busy, so what it carries is all that it can. */
  #cut(capacity: number, nowMs: number): void {
    this.#drain = { sinceMs: nowMs, capacity, rateBefore: this.#drain?.rateBefore ?? this.rate };
  }

  /** Sending less did not shorten it, so it is a longer route and no queue of ours. */
  #acceptDelay(delayMs: number, drain: Drain, nowMs: number): void {
    this.base.clear();
    this.base.add(delayMs, nowMs);
    this.#drain = undefined;
    this.#set(drain.rateBefore);
  }

  #set(rate: number): void {
    this.rate = Math.min(Math.max(rate, RATE.least), this.#most);
  }
}
