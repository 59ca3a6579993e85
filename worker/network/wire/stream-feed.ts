// One topic on its way to a peer over Raft. A message goes on the stream with the deadline if it can
// make that. One that cannot would never arrive, so it goes on the reliable stream, where the next
// waits until the peer has it: a large image on a slow link comes late and seldom, but it comes.
import { MEGABYTE } from '../../formats/limits.ts';
import { clamp } from '../../math/scalar.ts';
import { after } from '../../transport/bytes.ts';
import { BoundedQueue } from '../queue.ts';
import type { Sample, SinkOutlook, Topic } from '../topic.ts';
import type { Channel } from './channel.ts';
import { frame, Kind, type Frame } from './frames.ts';

/** Up to `always` a message has its deadline whatever the link, and above `never` it has none. */
const TIMED_BYTES = { always: 2048, never: 128 * 1024 };
/** The part of its deadline that a message may take to leave. The rest is for delay and repairs. */
const SENDING_SHARE = 0.3;
/** The reliable stream holds this much of the link's time, besides a round trip. */
const WINDOW = { ms: 100, leastBytes: 4096, mostBytes: MEGABYTE };
/** Of a topic's last messages, which are said again before its withdrawal. */
const LAST_WORDS_BYTES = 8 * 1024;
/** With more than this much of the link's time waiting, a feed is behind. */
const BEHIND_MS = 200;

interface Waiting {
  /** Given before it waits, so that the peer can tell when one was dropped. */
  serial: number;
  sample: Sample;
  sinceMs: number;
}

export class StreamFeed {
  /** Of the reliable stream. That with the deadline is the next. */
  readonly handle: number;
  readonly #channel: Channel;
  readonly #topic: Topic;
  readonly #deadlineMs: number;
  readonly #share: () => number;
  readonly #queue: BoundedQueue<Waiting>;
  readonly #unconfirmed: { serial: number; bytes: number }[] = [];
  #unconfirmedBytes = 0;
  #lastWords: Frame[] = [];
  #lastWordsBytes = 0;
  #serial = 0;
  #detach?: () => void;

  /** `share` gives the rate that it can count on, in bytes a millisecond. */
  constructor(
    channel: Channel,
    topic: Topic,
    stream: { handle: number; deadlineMs: number },
    share: () => number,
  ) {
    this.handle = stream.handle;
    this.#deadlineMs = stream.deadlineMs;
    this.#channel = channel;
    this.#topic = topic;
    this.#share = share;
    this.#queue = new BoundedQueue(topic.endpoint.queueSize!);
  }

  start(): void {
    this.#detach = this.#topic.attach({
      take: (sample) => {
        const serial = (this.#serial = (this.#serial + 1) >>> 0);
        this.#queue.push(
          { serial, sample: sample.keep(), sinceMs: performance.now() },
          sample.bytes.length,
        );
        this.drain();
      },
      outlook: () => this.#outlook(),
    });
  }

  stop(): void {
    this.#detach?.();
    this.#queue.clear();
  }

  confirm(serial: number): void {
    const unconfirmed = this.#unconfirmed;
    while (unconfirmed.length > 0 && after(serial, unconfirmed[0].serial) >= 0)
      this.#unconfirmedBytes -= unconfirmed.shift()!.bytes;
    this.drain();
  }

  /** A peer that is silent gets nothing, or it would pile up in front of a stalled page. */
  drain(): void {
    for (let next; !this.#channel.isSilent && (next = this.#next());) {
      const bytes = next.bytes.length;
      const isTimed = this.#fitsDeadline(bytes);
      // On the other stream it would overtake what is under way, which would then be dropped.
      if (this.#unconfirmed.length > 0 && (isTimed || this.#unconfirmedBytes >= this.#window))
        return;
      const message = this.#takeNext();
      if (!isTimed) {
        this.#unconfirmed.push({ serial: message.serial, bytes });
        this.#unconfirmedBytes += bytes;
      }
      this.#channel.sendOn(this.handle + Number(isTimed), message);
    }
  }

  /** What follows on the control stream could overtake the last messages, so they go there too. */
  finish(): void {
    while (this.#next()) this.#takeNext();
    for (const message of this.#lastWords) this.#channel.send(message);
    [this.#lastWords, this.#lastWordsBytes] = [[], 0];
  }

  get #window(): number {
    const ms = WINDOW.ms + this.#channel.clock.shortestTripMs;
    return clamp(this.#share() * ms, WINDOW.leastBytes, WINDOW.mostBytes);
  }

  #outlook(): SinkOutlook {
    const [channel, rate] = [this.#channel, this.#share()];
    if (channel.isSilent) return { rate, state: 'stalled' };
    const handle = this.handle + Number(this.#deadlineMs < Infinity);
    const unsent = (channel.streams!.backlog?.(handle) ?? 0) + this.#unconfirmedBytes;
    const isBehind = unsent > rate * BEHIND_MS || (this.#next() && this.#waitedMs > BEHIND_MS);
    return { rate, state: isBehind ? 'behind' : 'clear' };
  }

  get #waitedMs(): number {
    return performance.now() - this.#queue.oldest!.sinceMs;
  }

  #fitsDeadline(bytes: number): boolean {
    const deadlineMs = this.#deadlineMs;
    if (deadlineMs === Infinity) return false;
    if (bytes <= TIMED_BYTES.always) return true;
    return bytes <= Math.min(this.#share() * deadlineMs * SENDING_SHARE, TIMED_BYTES.never);
  }

  /** The oldest that has not waited past its deadline. */
  #next(): Sample | undefined {
    const [queue, expiredMs] = [this.#queue, performance.now() - this.#deadlineMs];
    while (queue.oldest && queue.oldest.sinceMs < expiredMs) queue.shift();
    return queue.oldest?.sample;
  }

  #takeNext(): Frame {
    const { serial, sample } = this.#queue.shift()!;
    const { bytes: payload, sentMs: time } = sample;
    const message = frame(Kind.NUMBERED, { id: this.handle, serial, time, payload });
    const words = this.#lastWords;
    words.push(message);
    this.#lastWordsBytes += payload.length;
    while (this.#lastWordsBytes > LAST_WORDS_BYTES || words.length > this.#queue.capacity)
      this.#lastWordsBytes -= words.shift()!.payload.length;
    return message;
  }
}
