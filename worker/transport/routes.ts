// Which carriers the streams should use just now, and what they can expect of them.
import type { Carrier } from './carrier.ts';
import type { Relief } from './path.ts';
import type { Outlook } from './protection.ts';

/** A carrier that loses a tenth of its packets ranks with one that is 10 ms slower. */
const LOSS_PENALTY_MS = 100;
const IN_USE_MS = 200;

export class Routes {
  /** Those that are up or in doubt. */
  readonly live: Carrier[];
  /** The best first, without those in doubt or standing by if there are others. */
  readonly ranked: Carrier[];
  readonly outlook: Outlook;

  constructor(carriers: readonly Carrier[], nowMs: number) {
    this.live = carriers.filter(({ path }) => path.state !== 'down');
    const up = this.live.filter(({ path }) => path.state === 'up');
    const usable = up.length > 0 ? up : this.live;
    const tier = Math.min(...usable.map(standbyOf));
    this.ranked = usable.filter((carrier) => standbyOf(carrier) === tier).sort(byRank);
    const inUse = this.ranked.filter(({ usedMs }, i) => i === 0 || nowMs - usedMs < IN_USE_MS);
    this.outlook = outlookOf(inUse, this.ranked.length > 0 ? this.ranked : carriers);
  }

  /**
   * Those that a backlog of this size should use. Without priorities, a slower carrier helps only if
   * the better ones would take longer over the backlog than it is slower, or have done so already.
   */
  worthUsing(backlogBytes: number, standingMs: number): Carrier[] {
    const [best] = this.ranked;
    if (this.ranked.length < 2) return this.ranked;
    if (best.cap !== undefined) return this.ranked.sort(byRank);
    let rate = 0;
    return this.ranked.filter((carrier) => {
      const helps =
        rate === 0 || Math.max(backlogBytes / rate, standingMs) > costOf(carrier) - costOf(best);
      if (helps && carrier.readyMs < Infinity) rate += carrier.rate;
      return helps;
    });
  }
}

/** What would take over from a carrier that is in doubt. */
export function reliefFor(carrier: Carrier, carriers: readonly Carrier[]): Relief {
  let relief: Relief = 'none';
  for (const other of carriers) {
    if (other === carrier || other.path.state !== 'up') continue;
    if (standbyOf(other) <= standbyOf(carrier)) return 'equal';
    relief = 'standby';
  }
  return relief;
}

function standbyOf({ settings, cap }: Carrier): number {
  return cap === undefined ? (settings.standby ?? 0) : 0;
}

function costOf({ path }: Carrier): number {
  return path.delayMs + LOSS_PENALTY_MS * path.meter.loss;
}

function byRank(a: Carrier, b: Carrier): number {
  const [first, second] = [a.settings.bandwidth_priority, b.settings.bandwidth_priority];
  if (first === undefined || second === undefined) return costOf(a) - costOf(b);
  return second - first || a.turn - b.turn;
}

/** The worst of the carriers in use, and the sum of the rates of those that could be. */
function outlookOf(inUse: readonly Carrier[], usable: readonly Carrier[]): Outlook {
  const outlook = {
    loss: 0,
    burst: 1,
    delayMs: 0,
    roundTripMs: 0,
    feedbackMs: 0,
    rate: 0,
    mostRate: 0,
  };
  let leastDelayMs = Infinity;
  for (const { path } of inUse) {
    if (path.meter.loss > outlook.loss)
      [outlook.loss, outlook.burst] = [path.meter.loss, path.meter.burst];
    outlook.delayMs = Math.max(outlook.delayMs, path.delayMs);
    outlook.roundTripMs = Math.max(outlook.roundTripMs, path.roundTripMs);
    outlook.feedbackMs = Math.max(outlook.feedbackMs, path.feedbackMs);
    leastDelayMs = Math.min(leastDelayMs, path.leastDelayMs);
  }
  for (const { rate, cap } of usable) {
    outlook.rate += rate;
    outlook.mostRate += cap ?? Infinity;
  }
  return { ...outlook, leastDelayMs: leastDelayMs < Infinity ? leastDelayMs : 0 };
}
