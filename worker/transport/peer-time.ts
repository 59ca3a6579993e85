// Reads the peer's clock on ours, as NTP does: from the quickest trip each way.
import { after } from './bytes.ts';
import { RecentLeast } from './recent-least.ts';

/** Times cross the wire as 32 bits of these, which wrap after six days. */
export const TICKS_PER_MS = 8;
/** More than drift and rounding can explain. */
const JUMP_MS = 5;

export function tickOf(timeMs: number): number {
  return Math.round(timeMs * TICKS_PER_MS) | 0;
}

export class PeerTime {
  /** Of the quickest trip out and back, each with the offset in it. */
  readonly #out = new RecentLeast();
  readonly #back = new RecentLeast();
  /** Roughly their clock less ours. It takes the wrap out of the figures that follow. */
  #anchorTicks?: number;

  /** When the first round trip was timed. */
  knownSinceMs = Infinity;

  /** What is left of the offset beyond the anchor, if the quickest trips take equally long. */
  get offsetMs(): number {
    return (this.#out.value - this.#back.value) / 2;
  }

  /** A time of theirs near `nowMs`, on our clock but for `offsetMs`. */
  roughly(tick: number, nowMs: number): number {
    this.#anchorTicks ??= after(tick, tickOf(nowMs));
    return nowMs + after(tick - this.#anchorTicks, tickOf(nowMs)) / TICKS_PER_MS;
  }

  toLocal(tick: number, nowMs: number): number {
    return this.roughly(tick, nowMs) - this.offsetMs;
  }

  /** Returns whether a clock has jumped, as after a suspension: no trip takes less than no time. */
  observe(outMs: number, backMs: number, nowMs: number): boolean {
    const jumped = Math.min(outMs + this.#back.value, backMs + this.#out.value) < -JUMP_MS;
    if (jumped) [this.#out, this.#back].forEach((trip) => trip.clear());
    this.knownSinceMs = Math.min(this.knownSinceMs, nowMs);
    this.#out.add(outMs, nowMs);
    this.#back.add(backMs, nowMs);
    return jumped;
  }
}
