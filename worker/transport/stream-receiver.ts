// The receiving half of a stream: symbols in any order to fragments in order.
import { after, FIRST_NUMBER, Malformed } from './bytes.ts';
import type { Receipt, Repair, Source } from './chunks.ts';
import { ReceiveWindow, type Coder } from './coder.ts';
import { readFragments, type Fragment } from './fragments.ts';
import { Code } from './generated/layout.ts';
import { RAFT_LIMITS, type Budget } from './limits.ts';
import type { PeerTime } from './peer-time.ts';
import { Playout } from './playout.ts';
import { timeoutOf, type StreamSettings } from './settings.ts';
import type { ReceivingCounts } from './stats.ts';

/** A gap is given up this much before it would make the messages behind it late. */
const GUARD_MS = 2;
/** A receipt goes with this many acknowledgements. */
const RECEIPT_REPEATS = 3;

export interface ReceiverContext {
  readonly coder: Coder;
  readonly budget: Budget;
  readonly time: PeerTime;
}

export class StreamReceiver {
  readonly counts: ReceivingCounts = {
    messages: 0,
    bytes: 0,
    givenUp: 0,
    sources: 0,
    repaired: 0,
    resent: 0,
  };
  readonly #handle: number;
  readonly #timeoutMs: number;
  readonly #context: ReceiverContext;
  readonly #playout: Playout;
  #window: ReceiveWindow;
  #next = FIRST_NUMBER | 0;
  #floor = FIRST_NUMBER | 0;
  #giveUpMs = Infinity;
  #receiptsOwed = 0;

  constructor(settings: StreamSettings, context: ReceiverContext) {
    this.#handle = settings.stream_handle;
    this.#timeoutMs = timeoutOf(settings);
    this.#context = context;
    this.#playout = new Playout(settings, context.budget, this.counts);
    this.#window = new ReceiveWindow(context.coder);
  }

  get isIdle(): boolean {
    const hasGap = after(this.#window.end, this.#next) > 0;
    return !hasGap && this.#playout.isEmpty && this.#receiptsOwed === 0;
  }

  get wakeMs(): number {
    return Math.min(this.#giveUpMs, this.#playout.wakeMs);
  }

  accept(chunk: Source | Repair, nowMs: number): void {
    const [window, { sequence, floor, data }] = [this.#window, chunk];
    if (after(floor, this.#floor) > 0) this.#floor = floor;
    if (chunk.kind === 'source' && chunk.wantsReceipt) this.#receiptsOwed = RECEIPT_REPEATS;
    const last = chunk.kind === 'repair' ? sequence + chunk.count - 1 : sequence;
    if (after(last, this.#next) >= RAFT_LIMITS.windowSymbols) this.#advance(nowMs);
    if (after(last, this.#next) >= RAFT_LIMITS.windowSymbols || after(last, this.#next) < 0) return;

    if (chunk.kind === 'repair') window.addRepair(chunk.key, sequence, chunk.count, data, nowMs);
    else if (window.addSource(sequence, data, nowMs))
      this.counts[chunk.resent ? 'resent' : 'sources']++;
    this.counts.repaired += window.takeSolved();
  }

  poll(nowMs: number): void {
    this.#advance(nowMs);
    this.#playout.deliver(nowMs);
  }

  takeReceipt(): Receipt | undefined {
    if (this.#receiptsOwed === 0) return undefined;
    this.#receiptsOwed--;
    return { kind: 'receipt', stream: this.#handle, next: this.#next };
  }

  /** For a new peer. */
  reset(): void {
    this.#window.destroy();
    this.#window = new ReceiveWindow(this.#context.coder);
    this.#next = this.#floor = FIRST_NUMBER | 0;
    this.#giveUpMs = Infinity;
    this.#receiptsOwed = 0;
    this.#playout.reset();
  }

  close(): void {
    this.#playout.close();
    this.#window.destroy();
  }

  #advance(nowMs: number): void {
    const [window, { time }] = [this.#window, this.#context];
    // No message's age can be told until a round trip has been timed.
    if (time.knownSinceMs === Infinity) return;
    do {
      for (; window.knows(this.#next); this.#next = (this.#next + 1) | 0) {
        const arrivedMs = Math.max(window.timeOf(this.#next), time.knownSinceMs);
        for (const fragment of this.#fragments(this.#next)) {
          const sentMs = Math.min(time.toLocal(fragment.sentTick, nowMs), arrivedMs);
          this.#playout.add(fragment, sentMs, arrivedMs);
        }
      }
    } while (this.#passGap(nowMs));
    // A repair that is still to come may cover symbols that have been delivered.
    window.dropTo((this.#next - Code.Span) | 0);
  }

  /** Moves past missing symbols that will not come, or not in time. Returns whether it moved. */
  #passGap(nowMs: number): boolean {
    const [window, { time }] = [this.#window, this.#context];
    let beyond = this.#next;
    while (after(beyond, window.end) < 0 && !window.knows(beyond)) beyond = (beyond + 1) | 0;
    const isBlocking = window.knows(beyond);
    const waiting = isBlocking && this.#timeoutMs < Infinity && this.#fragments(beyond).at(0);
    this.#giveUpMs = waiting
      ? time.toLocal(waiting.sentTick, nowMs) + this.#timeoutMs - GUARD_MS
      : Infinity;

    const isForsaken = after(this.#floor, this.#next) > 0;
    if (nowMs < this.#giveUpMs && !isForsaken) return false;
    const passesAll = nowMs >= this.#giveUpMs || (isBlocking && after(this.#floor, beyond) > 0);
    this.#next = passesAll ? beyond : this.#floor;
    this.#playout.abandon();
    return true;
  }

  #fragments(sequence: number): Fragment[] {
    try {
      return readFragments(this.#window.symbol(sequence));
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      this.#playout.abandon();
      return [];
    }
  }
}
