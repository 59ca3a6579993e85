// The sending half of a stream: from messages to the chunks that go out next.
import { Backlog } from './backlog.ts';
import { after, Writer } from './bytes.ts';
import { LONGEST_SYMBOL_HEADER, type Repair, type Source } from './chunks.ts';
import { SendWindow, type Coder } from './coder.ts';
import { RAFT_LIMITS, type Budget } from './limits.ts';
import { Protection, type Outlook, type Span } from './protection.ts';
import type { Cargo } from './send-log.ts';
import { timeoutOf, type StreamSettings } from './settings.ts';
import type { SendingCounts } from './stats.ts';

/** The share of a message's time that it may spend waiting: in a burst, and under lasting overload. */
const WAIT_SHARE = { burst: 0.7, standing: 0.25 };
const CROWDED_MS = 5;
/** Of a reliable stream, for a receipt that is owed. */
const RECEIPT_WAIT_MS = 200;

export interface SenderContext {
  readonly coder: Coder;
  readonly budget: Budget;
  /** It holds one symbol. */
  readonly writer: Writer;
  /** Whether what the bandwidth cannot carry is refused, and not dropped later. */
  readonly refuses: boolean;
  /** Off, a stream with a timeout sends each symbol once. */
  readonly repairs: boolean;
}

export class StreamSender {
  readonly handle: number;
  readonly timeoutMs: number;
  readonly replicates: boolean;
  readonly backlog: Backlog;
  readonly counts: SendingCounts = {
    messages: 0,
    bytes: 0,
    refused: 0,
    dropped: 0,
    sources: 0,
    repairs: 0,
    resent: 0,
  };
  /** Its place in the fair queue, in bytes. */
  turn = 0;
  /** How soon after it leaves a symbol should be there, if that is sooner than its deadline. */
  promptMs = Infinity;
  readonly #context: SenderContext;
  #window: SendWindow;
  #protection: Protection;
  #key = 0;
  /** Since when the first symbol has been acknowledged and has had no receipt. */
  #unreceiptedMs = Infinity;

  constructor(settings: StreamSettings, context: SenderContext) {
    this.handle = settings.stream_handle;
    this.timeoutMs = timeoutOf(settings);
    this.replicates = settings.extension?.fixed_replication !== undefined;
    this.backlog = new Backlog(context.budget);
    this.#context = context;
    this.#window = new SendWindow(context.coder);
    this.#protection = this.#protect();
  }

  get isIdle(): boolean {
    return this.backlog.length === 0 && this.#window.size === 0;
  }

  get isReady(): boolean {
    return this.#hasNews || (this.#protects && this.#protection.isOwing);
  }

  get wakeMs(): number {
    return this.#protects ? this.#protection.wakeMs : Infinity;
  }

  get #isReliable(): boolean {
    return this.timeoutMs === Infinity;
  }

  get #protects(): boolean {
    return this.#isReliable || this.#context.repairs;
  }

  get #hasNews(): boolean {
    return this.backlog.length > 0 && this.#window.size < RAFT_LIMITS.windowSymbols;
  }

  /** `share` is this stream's part of the rate. Returns whether the message was accepted. */
  offer(message: Uint8Array, outlook: Outlook, share: number, nowMs: number): boolean {
    const { backlog, counts } = this;
    const fits =
      backlog.length === 0
        ? message.length <= outlook.mostRate * this.#slackMs(outlook)
        : backlog.bytes + message.length <= share * outlook.rate * this.#waitMs(outlook, nowMs);
    const accepted = (fits || !this.#context.refuses) && backlog.push(message, nowMs);
    if (accepted) counts.bytes += message.length;
    counts[accepted ? 'messages' : 'refused']++;
    return accepted;
  }

  update(outlook: Outlook, nowMs: number): void {
    if (this.#isReliable) this.#awaitReceipt(outlook, nowMs);
    else {
      this.#window.expire(nowMs + outlook.leastDelayMs);
      this.#shed(outlook, nowMs);
    }
    if (this.#protects) this.#protection.update(outlook, nowMs);
  }

  /** The most urgent chunk, if that fits. Each copy that is sent must be given to `track`. */
  emit(room: number, outlook: Outlook, nowMs: number): Source | Repair | undefined {
    room -= LONGEST_SYMBOL_HEADER;
    const repairs = this.#protects && !this.#isCrowded(nowMs);
    const lacking = repairs ? this.#protection.nextResend() : undefined;
    if (lacking !== undefined) {
      const symbol = this.#window.symbol(lacking);
      return symbol.length > room ? undefined : this.#source(lacking, symbol, true);
    }
    const span = repairs ? this.#protection.nextRepair() : undefined;
    if (span) return this.#repair(span, room);
    if (!this.#hasNews) return undefined;

    const { writer } = this.#context;
    const sentMs = this.backlog.pack(writer, Math.min(room, writer.bytes.length));
    if (sentMs === undefined) return undefined;
    const [sequence, deadlineMs] = [this.#window.end, sentMs + this.timeoutMs];
    this.#window.append(writer.written, deadlineMs);
    const promptMs = Math.max(this.promptMs, outlook.feedbackMs);
    this.#protection.sourceSent(Math.min(deadlineMs - nowMs - outlook.leastDelayMs, promptMs));
    return this.#source(sequence, writer.written, false);
  }

  track(chunk: Source | Repair): Cargo {
    const [window, protection, { sequence }] = [this.#window, this.#protection, chunk];
    if (chunk.kind === 'source') {
      window.countFlight(sequence, 1);
      return {
        arrived() {
          if (!window.destroyed) window.sourceArrived(sequence);
        },
        lost() {
          if (!window.destroyed) window.countFlight(sequence, -1);
          protection.hasLosses = true;
        },
      };
    }
    const { key, count } = chunk;
    let flying = Number(after(sequence + count, window.end) === 0);
    protection.flying += flying;
    const land = (): void => {
      protection.flying -= flying;
      flying = 0;
    };
    return {
      arrived() {
        land();
        if (!window.destroyed) window.repairArrived(key, sequence, count);
      },
      lost: land,
    };
  }

  receipt(next: number): void {
    const window = this.#window;
    if (after(next, window.first) <= 0 || after(next, window.end) > 0) return;
    window.dropTo(next);
    this.#unreceiptedMs = Infinity;
  }

  /** For a new peer. What the old one may have had is never sent again. */
  reset(): void {
    if (this.backlog.begun) this.#dropOldest();
    this.backlog.renumber();
    this.#window.destroy();
    this.#window = new SendWindow(this.#context.coder);
    this.#protection = this.#protect();
    this.#unreceiptedMs = Infinity;
  }

  close(): void {
    while (this.backlog.length > 0) this.backlog.dropOldest();
    this.#window.destroy();
  }

  /** A repair or resend would take the place of a whole message, which is more likely to be of use. */
  #isCrowded(nowMs: number): boolean {
    const { refuses, writer } = this.#context;
    const { oldest } = this.backlog;
    if (refuses || this.#isReliable || !oldest || !this.#hasNews) return false;
    return nowMs - oldest.sentMs > CROWDED_MS && oldest.bytes.length <= 2 * writer.bytes.length;
  }

  #protect(): Protection {
    return new Protection(this.#window, !this.#isReliable && !this.replicates);
  }

  #source(sequence: number, symbol: Uint8Array, resent: boolean): Source {
    this.counts[resent ? 'resent' : 'sources']++;
    const [stream, floor, data] = [this.handle, this.#window.first, symbol.slice()];
    return {
      kind: 'source',
      stream,
      sequence,
      floor,
      data,
      resent,
      wantsReceipt: this.#isReliable,
    };
  }

  #repair(span: Span, room: number): Repair | undefined {
    const [window, { first, count }] = [this.#window, span];
    if (window.repairBytes(first, count) > room) return undefined;
    this.#protection.repairSent(span);
    this.counts.repairs++;
    const key = (this.#key = (this.#key + 1) & 0xffff);
    const [stream, data] = [this.handle, window.encode(key, first, count).slice()];
    return { kind: 'repair', stream, sequence: first, floor: window.first, count, key, data };
  }

  /** The delay is only an estimate, so some of the timeout is always left to try in. */
  #slackMs(outlook: Outlook): number {
    return Math.max(this.timeoutMs - outlook.leastDelayMs, this.timeoutMs / 4);
  }

  /** A queue that never empties only makes every message late, so it is kept short, as in CoDel. */
  #waitMs(outlook: Outlook, nowMs: number): number {
    const isStanding = nowMs - this.backlog.standingSinceMs > this.timeoutMs;
    const slackMs = Math.max(this.timeoutMs - outlook.delayMs, this.timeoutMs / 4);
    return slackMs * (isStanding ? WAIT_SHARE.standing : WAIT_SHARE.burst);
  }

  #shed(outlook: Outlook, nowMs: number): void {
    const { backlog } = this;
    for (let oldest; (oldest = backlog.oldest); this.#dropOldest()) {
      const ageMs = nowMs - oldest.sentMs;
      const givesWay = !this.#context.refuses && !backlog.begun && backlog.length > 1;
      if (ageMs <= (givesWay ? this.#waitMs(outlook, nowMs) : this.#slackMs(outlook))) return;
    }
  }

  #dropOldest(): void {
    this.backlog.dropOldest();
    this.counts.dropped++;
  }

  /** A packet is acknowledged even if its stream is not open there yet, so only a receipt is final. */
  #awaitReceipt(outlook: Outlook, nowMs: number): void {
    if (!this.#window.hasArrived(this.#window.first)) return;
    this.#unreceiptedMs = Math.min(this.#unreceiptedMs, nowMs);
    if (nowMs - this.#unreceiptedMs < RECEIPT_WAIT_MS + outlook.feedbackMs) return;
    this.#unreceiptedMs = Infinity;
    this.#window.distrust();
    this.#protection.hasLosses = true;
  }
}
