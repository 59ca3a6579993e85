// How many bits one watcher gets: down soon when its link says so, and up with growing caution.
import { rateOf, type Step } from './steps.ts';

/** Of the link's estimated rate, to take a step and to keep it. The rest is for repairs and key frames. */
const LINK_SHARE = { taking: 0.55, keeping: 0.8 };
/** A shorter dip in the estimate is mostly a stall, which Raft takes back. */
const DIP_MS = 600;
/** The wait before a step up doubles each time that one has failed within `provenMs`. */
const HOLD_MS = { first: 2000, last: 32_000, provenMs: 10_000 };
/** The estimate grows only while the link is pressed, so after so many waits a step up is tried anyway. */
const TRIAL = { afterHolds: 4, forMs: 1500 };
/** So many lost frames within this time cost a step. */
const LOSSES = { count: 3, withinMs: 4000 };
/** What was queued before a step down takes this long to clear. */
const SETTLE_MS = 700;

export class RateControl {
  /** In bytes a millisecond. */
  #allowed?: number;
  #lowSinceMs = Infinity;
  #changedMs?: number;
  #raisedMs = -Infinity;
  #holdMs = HOLD_MS.first;
  #lossesMs: number[] = [];
  #isStrained = false;

  lost(nowMs: number): void {
    this.#lossesMs = [...this.#lossesMs.filter((ms) => nowMs - ms < LOSSES.withinMs), nowMs];
    if (this.#lossesMs.length >= LOSSES.count) this.strained();
  }

  /** The link has not kept up, whatever its estimate says. */
  strained(): void {
    this.#isStrained = true;
    this.#lossesMs = [];
  }

  /** `linkRate` is in bytes a millisecond, and `Infinity` on a link that has no estimate. */
  choose(steps: readonly Step[], linkRate: number, nowMs: number): Step {
    const last = steps.length - 1;
    const fitting = (rate: number): number => {
      const index = steps.findIndex((step) => rateOf(step) <= rate);
      return index < 0 ? last : index;
    };
    const estimated = fitting(LINK_SHARE.taking * linkRate);
    const present = fitting((this.#allowed ??= LINK_SHARE.taking * linkRate));
    const sinceMs = nowMs - (this.#changedMs ??= nowMs);
    const isStrained = this.#isStrained && sinceMs > SETTLE_MS;
    this.#isStrained = false;
    const isLow =
      fitting(LINK_SHARE.keeping * linkRate) > present &&
      nowMs - this.#raisedMs > TRIAL.forMs - DIP_MS;
    const waitMs = this.#holdMs * (estimated < present ? 1 : TRIAL.afterHolds);
    this.#lowSinceMs = isLow ? Math.min(this.#lowSinceMs, nowMs) : Infinity;

    let next: number;
    if (isStrained || nowMs - this.#lowSinceMs > DIP_MS) {
      const hasFailed = nowMs - this.#raisedMs < HOLD_MS.provenMs;
      if (hasFailed) this.#holdMs = Math.min(2 * this.#holdMs, HOLD_MS.last);
      else if (sinceMs > HOLD_MS.last) this.#holdMs = HOLD_MS.first;
      this.#raisedMs = -Infinity;
      next = Math.min(Math.max(estimated, present + 1), last);
    } else if (present > 0 && sinceMs > waitMs) {
      this.#raisedMs = nowMs;
      next = present - 1;
    } else return steps[present];
    this.#allowed = rateOf(steps[next]);
    this.#changedMs = nowMs;
    this.#lowSinceMs = Infinity;
    return steps[next];
  }
}
