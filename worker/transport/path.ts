// What is known of one carrier toward the present peer: its delay, loss, rate and life.
import { Bandwidth } from './bandwidth.ts';
import type { Ack } from './chunks.ts';
import { LONGEST_RUN, LossMeter } from './loss-meter.ts';
import { TICKS_PER_MS, type PeerTime } from './peer-time.ts';
import { ReceiveLog } from './receive-log.ts';
import { RecentLeast } from './recent-least.ts';
import { SendLog, type Flight } from './send-log.ts';

/** A doubtful carrier has left several packets unanswered, and is used only if no other is up. */
export type CarrierState = 'up' | 'doubtful' | 'down';

export type Relief = 'none' | 'equal' | 'standby';

const DOUBT_PACKETS = 3;
/**
 * One lost acknowledgement leaves the whole end of a burst unanswered. So before a carrier that
 * loses this much gives way to a standby, which may be far worse, it must also be silent this long.
 */
const PATIENCE = { loss: 0.01, ms: 150 };
const DOWN_MS = 1000;
const FIRST_TIMEOUT_MS = 500;
const TIMER_MS = 2;
const PING_MS = { up: 100, doubtful: 25, down: 100 };

export class Path {
  state: CarrierState = 'down';
  /** Smoothed, as in RFC 6298. NaN until it is measured. */
  roundTripMs = NaN;
  readonly leastTrip = new RecentLeast();
  meter = new LossMeter();
  readonly bandwidth: Bandwidth;
  readonly received: ReceiveLog;
  readonly sent = new SendLog((flight) => this.#judge(flight));
  readonly #time: PeerTime;
  #deviationMs = 0;
  /** Smoothed, and with the clocks' offset. */
  #outMs = NaN;
  #answeredMs = -Infinity;
  #askedMs = -Infinity;

  constructor(time: PeerTime, ackDelayMs: number, cap?: number) {
    this.received = new ReceiveLog(ackDelayMs);
    this.#time = time;
    this.bandwidth = new Bandwidth(cap);
  }

  /** One way, toward the peer. */
  get delayMs(): number {
    return Math.max(this.#outMs - this.#time.offsetMs, 0) + this.#deviationMs;
  }

  get leastDelayMs(): number {
    return Math.max(this.bandwidth.base.value - this.#time.offsetMs, 0);
  }

  /** How long after sending a packet its fate is known at the latest. */
  get feedbackMs(): number {
    const spreadMs = Math.max(4 * this.#deviationMs, this.sent.reorderMs, TIMER_MS);
    return this.roundTripMs + spreadMs + this.received.delayMs || FIRST_TIMEOUT_MS;
  }

  get pingMs(): number {
    return this.#askedMs + PING_MS[this.state];
  }

  get wakeMs(): number {
    return Math.min(this.pingMs, this.received.dueMs, this.sent.waitingSinceMs + this.feedbackMs);
  }

  /** A packet that wants an answer has left. */
  asked(nowMs: number): void {
    this.#askedMs = nowMs;
  }

  /** Returns whether it shows that a clock has jumped. */
  acknowledge(ack: Ack, nowMs: number): boolean {
    const { newest, bytes, heldBackBytes } = this.sent.acknowledge(ack);
    if (!newest) return false;
    const heardMs = this.#time.roughly(ack.heardTick, nowMs);
    const outMs = heardMs - newest.sentMs;
    const tripMs = Math.max(nowMs - newest.sentMs - ack.heldTicks / TICKS_PER_MS, 0);
    const jumped = this.#time.observe(outMs, tripMs - outMs, nowMs);
    if (jumped) this.forgetDelays();

    if (this.state === 'down') [this.roundTripMs, this.#deviationMs] = [tripMs, tripMs / 8];
    this.#deviationMs += (Math.abs(tripMs - this.roundTripMs) - this.#deviationMs) / 4;
    this.roundTripMs += (tripMs - this.roundTripMs) / 8;
    const isFresh = this.state === 'down' || Number.isNaN(this.#outMs);
    this.#outMs = isFresh ? outMs : this.#outMs + (outMs - this.#outMs) / 8;
    this.leastTrip.add(tripMs, nowMs);
    this.bandwidth.observe(newest, heardMs, bytes, this.meter.measured, nowMs);
    this.bandwidth.grow(heldBackBytes, this.roundTripMs, nowMs);
    if (this.state === 'down' || this.sent.overdue < DOUBT_PACKETS) this.state = 'up';
    this.#answeredMs = nowMs;
    return jumped;
  }

  forgetDelays(): void {
    this.#outMs = NaN;
    this.bandwidth.forgetDelays();
  }

  /** The `relief` is another carrier that is up, and takes over what is in doubt. */
  poll(nowMs: number, relief: Relief): void {
    this.sent.timeOut(nowMs - this.feedbackMs + 1e-6);
    const silentMs = nowMs - this.#answeredMs;
    if (silentMs > DOWN_MS + this.feedbackMs) this.state = 'down';
    else if (this.state === 'up' && this.sent.overdue >= DOUBT_PACKETS) {
      const isLossy = this.meter.measured > PATIENCE.loss;
      if (relief === 'standby' && isLossy && silentMs < PATIENCE.ms) return;
      this.state = 'doubtful';
      if (relief !== 'none') this.sent.timeOut(nowMs);
    }
  }

  #judge(flight: Flight): void {
    // What was sent before a carrier opened, or while it was cut, says nothing of its loss.
    if (this.bandwidth.queueing || this.state === 'down') return;
    this.meter.add(flight.fate === 'lost');
    if (this.meter.run > LONGEST_RUN) return;
    if (this.bandwidth.observeFate(flight, this.#askedMs)) this.meter = new LossMeter();
  }
}
