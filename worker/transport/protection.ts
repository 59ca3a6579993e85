// Decides which of a stream's symbols to send again, and when to send a repair.
//
// Where there is time to hear of a loss twice, resends do it all. With less, repairs go out steadily
// ahead of any loss, and a resend that is a symbol's last chance has narrow repairs of its own.
import { clamp } from '../math/scalar.ts';
import { after } from './bytes.ts';
import type { SendWindow } from './coder.ts';
import { Code } from './generated/layout.ts';
import type { LossModel } from './loss-meter.ts';
import { shortfall, spareFor } from './redundancy.ts';

/** What a stream can expect of the carriers that are in use. */
export interface Outlook extends LossModel {
  delayMs: number;
  leastDelayMs: number;
  roundTripMs: number;
  feedbackMs: number;
  /** In bytes a millisecond: as estimated, and at the very most. */
  rate: number;
  mostRate: number;
}

export interface Span {
  first: number;
  count: number;
  isNarrow: boolean;
}

/** A repair is sent if its chance of being the one that was missing is at least this. */
const WORTH = { widePerSymbol: 1.4e-4, mostWide: 0.005, narrow: 0.012 };
/** Losses are left to the repairs on their way while those are less likely than this to fall short. */
const TOLERATED_RISK = 0.048;
/** One report covers a whole run, so the longer the runs, the more is left to resends. */
const RUN_DISCOUNT = 1.25;
const SHORTEST_HORIZON_MS = 5;
/** The number of repairs is worked out anew after this long, or when the window's size has changed. */
const REPLAN = { ms: 50, change: 0.1 };

export class Protection {
  /** Wide repairs on their way. */
  flying = 0;
  /** Set when a packet has been lost. */
  hasLosses = false;
  readonly #window: SendWindow;
  readonly #codes: boolean;
  /** Wide repairs that are owed, with the fraction of the next, and how fast that grows. */
  #credit = 0;
  #perMs = 0;
  #creditMs = 0;
  #plan = { size: 0, spare: 0, madeMs: -Infinity };
  /** How long the newest symbol stays in the window, unless it is acknowledged. */
  #lifeMs = 0;
  #resends = { from: 0, end: 0 };
  #narrow = { first: 0, end: 0, owed: 0 };

  constructor(window: SendWindow, codes: boolean) {
    this.#window = window;
    this.#codes = codes;
  }

  get isOwing(): boolean {
    return this.nextResend() !== undefined || this.nextRepair() !== undefined;
  }

  /** When the next wide repair falls due. */
  get wakeMs(): number {
    return this.#credit < 1 ? this.#creditMs + (1 - this.#credit) / this.#perMs + 0.01 : Infinity;
  }

  sourceSent(lifeMs: number): void {
    this.#lifeMs = lifeMs;
    // No repair reaches back further, so each symbol must have its share before it slides out.
    if (this.#window.size > Code.Span) this.#credit += this.#plan.spare / Code.Span;
  }

  update(outlook: Outlook, nowMs: number): void {
    if (this.#codes) this.#accrue(outlook, nowMs);
    if (this.hasLosses) this.#answerLosses(outlook, nowMs);
  }

  nextResend(): number | undefined {
    const resends = this.#resends;
    if (resends.from === resends.end) return undefined;
    const lacking = this.#window.nextLacking(resends.from);
    resends.from = after(lacking, resends.end) < 0 ? lacking : resends.end;
    return resends.from === resends.end ? undefined : lacking;
  }

  nextRepair(): Span | undefined {
    const { first, end, size } = this.#window;
    const narrow = this.#narrow;
    if (after(narrow.first, first) < 0) narrow.first = first;
    if (after(narrow.end, narrow.first) <= 0) narrow.owed = 0;
    if (narrow.owed >= 1)
      return { first: narrow.first, count: after(narrow.end, narrow.first), isNarrow: true };
    const count = Math.min(size, Code.Span);
    if (this.#credit >= 1 && count > 0) return { first: (end - count) | 0, count, isNarrow: false };
    return undefined;
  }

  repairSent({ isNarrow }: Span): void {
    if (isNarrow) this.#narrow.owed--;
    else this.#credit--;
  }

  /** The window's repairs are spread over its life, which also protects the tail of a burst. */
  #accrue(outlook: Outlook, nowMs: number): void {
    const size = Math.min(this.#window.size, Code.Span);
    const plan = this.#plan;
    const most = size === 0 ? 0.99 : plan.spare + 1;
    this.#credit = Math.min(this.#credit + this.#perMs * (nowMs - this.#creditMs), most);
    this.#creditMs = nowMs;
    if (size === 0) return void (this.#perMs = 0);

    const horizonMs = Math.max(Math.min(this.#lifeMs, outlook.feedbackMs), SHORTEST_HORIZON_MS);
    if (nowMs - plan.madeMs > REPLAN.ms || Math.abs(size - plan.size) > REPLAN.change * size) {
      const worth = this.#worth(size, horizonMs / size, outlook);
      this.#plan = { size, spare: worth < 1 ? spareFor(size, outlook, worth) : 0, madeMs: nowMs };
    }
    this.#perMs = this.#plan.spare / horizonMs;
  }

  /** How likely a wide repair must be to count. The more that resends can do, the likelier. */
  #worth(size: number, gapMs: number, outlook: Outlook): number {
    const { burst, roundTripMs, feedbackMs, delayMs, leastDelayMs } = outlook;
    const usefulMs = this.#lifeMs - (delayMs - leastDelayMs);
    // Behind a queue that makes them late, repairs would only lengthen it.
    if (usefulMs <= 0) return 1;
    // A run is reported when it ends, so one resend helps if there is time for that too.
    const runsHeard = clamp((usefulMs - roundTripMs) / (burst * gapMs), 0, 1);
    const secondChance = clamp(usefulMs / feedbackMs - 1, 0, 1);
    const worth =
      Math.min(size * WORTH.widePerSymbol, WORTH.mostWide) * burst ** (RUN_DISCOUNT * runsHeard);
    return worth ** (1 - secondChance);
  }

  #answerLosses(outlook: Outlook, nowMs: number): void {
    const { deficit, holesFirst, holesEnd, flying } = this.#window.survey();
    const risk = shortfall(deficit, flying, this.flying, outlook);
    // What is left to the repairs on their way is looked at again, until it is solved or too old.
    this.hasLosses = deficit > 0 && risk < TOLERATED_RISK;
    if (deficit === 0 || this.hasLosses) return;
    this.#resends = { from: holesFirst, end: holesEnd };

    const leftMs = this.#window.timeOf(holesFirst) - nowMs - outlook.delayMs;
    if (!this.#codes || leftMs > outlook.feedbackMs) return;
    const count = Math.min(after(holesEnd, holesFirst), Code.Span);
    const spare = spareFor(Math.min(deficit, count), outlook, WORTH.narrow / risk);
    const owed = (this.#narrow.owed % 1) + spare;
    this.#narrow = { first: holesFirst, end: (holesFirst + count) | 0, owed };
  }
}
