import { MEGABYTE } from '../formats/limits.ts';
import { clamp } from '../math/scalar.ts';
import { GATEWAY_LIMITS } from './limits.ts';

const WINDOW_BYTES = { least: 32 * 1024, first: 256 * 1024, most: 4 * MEGABYTE };
/** The window shrinks when a ping waits this long behind our own messages. */
const QUEUED_MS = 100;
const UNANSWERED = 256;

interface Ping {
  serial: number;
  sentMs: number;
  /** How many bytes went before it. */
  written: number;
}

/**
 * What WebSocket pings tell of a client whose protocol has neither times nor receipts. Pings and
 * pongs keep their places in the stream, so a pong proves that all before its ping has been read,
 * and that all after the pong was sent later than the ping was.
 */
export class Pulse {
  /** The earliest that the client can have sent what now arrives. */
  earliestMs: number;
  #unanswered: Ping[] = [];
  #serial = 0;
  #written = 0;
  #read = 0;
  #pinged = { sentMs: -Infinity, written: 0 };
  #window = WINDOW_BYTES.first;
  #shortestTripMs = Infinity;
  #silentMs = 0;

  constructor(nowMs: number) {
    this.earliestMs = nowMs;
  }

  get unread(): number {
    return this.#written - this.#read;
  }

  get hasRoom(): boolean {
    return this.unread < this.#window;
  }

  get isDead(): boolean {
    const { ms, bytesPerMs } = GATEWAY_LIMITS.silence;
    return this.#silentMs > ms + this.unread / bytesPerMs;
  }

  wrote(bytes: number): void {
    this.#written += bytes;
  }

  /** Counted in ticks, so that a stall of this process is not blamed on the client. */
  tick(periodMs: number): void {
    this.#silentMs += periodMs;
  }

  /** The serial of a ping to send now, if one is due by time or by bytes. */
  pollPing(nowMs: number, everyMs: number): number | undefined {
    const isDue =
      nowMs - this.#pinged.sentMs >= everyMs ||
      this.#written - this.#pinged.written >= this.#window / 4;
    if (!isDue || this.#unanswered.length >= UNANSWERED) return undefined;
    const ping = { serial: ++this.#serial, sentMs: nowMs, written: this.#written };
    this.#unanswered.push((this.#pinged = ping));
    return ping.serial;
  }

  /** RFC 6455 lets a client answer only the last of several pings, and send pongs unasked. */
  handlePong(serial: number, nowMs: number): void {
    const index = this.#unanswered.findIndex((ping) => ping.serial === serial);
    if (index < 0) return;
    const { sentMs, written } = this.#unanswered.splice(0, index + 1)[index];
    const tripMs = nowMs - sentMs;
    this.#shortestTripMs = Math.min(this.#shortestTripMs, tripMs);
    const news = written - this.#read;
    const isQueued = tripMs > this.#shortestTripMs + QUEUED_MS;
    const change = isQueued ? -news / 2 : this.unread > this.#window / 2 ? news : 0;
    this.#window = clamp(this.#window + change, WINDOW_BYTES.least, WINDOW_BYTES.most);
    this.#read = written;
    this.#silentMs = 0;
    this.earliestMs = sentMs;
  }
}
