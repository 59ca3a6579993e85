// The peer's subscriptions over Raft, and each one's share of the link.
import { firstTopicStream, TOPIC_STREAM_STEP, type Streams } from '../raft/streams.ts';
import type { Topic } from '../topic.ts';
import type { Channel } from './channel.ts';
import type { Subscription } from './control.ts';
import { malformed } from './frames.ts';
import { StreamFeed } from './stream-feed.ts';

/** A topic counts as a rival for this long after it last had a large message. */
const RIVAL_MS = 2000;

export class StreamFeeds {
  readonly #channel: Channel;
  readonly #streams: Streams;
  /** By the offer's id, and by their streams' handles. */
  readonly #feeds = new Map<number, StreamFeed>();
  readonly #byHandle = new Map<number, StreamFeed>();
  /** When each last asked for its share. */
  readonly #rivals = new Map<StreamFeed, number>();
  #leastHandle: number;

  constructor(channel: Channel, streams: Streams) {
    this.#channel = channel;
    this.#streams = streams;
    this.#leastHandle = firstTopicStream(1 - streams.side);
  }

  add(topic: Topic, { id, stream: handle = -1, deadlineMs = Infinity }: Subscription): void {
    if (this.#feeds.has(id)) return;
    if (handle < this.#leastHandle || (handle - this.#leastHandle) % TOPIC_STREAM_STEP !== 0)
      throw malformed('a subscription on a stream that is not its to use');
    this.#leastHandle = handle + TOPIC_STREAM_STEP;
    if (deadlineMs < topic.deadlineMs)
      throw malformed('a deadline that is shorter than its topic’s');
    const label = { name: topic.endpoint.name, direction: 'out', deadlineMs } as const;
    this.#streams.openTopic(handle, label, topic.promptMs);
    const feed: StreamFeed = new StreamFeed(this.#channel, topic, { handle, deadlineMs }, () =>
      this.#share(feed),
    );
    this.#feeds.set(id, feed);
    this.#byHandle.set(handle, feed);
    feed.start();
  }

  remove(id: number): void {
    const feed = this.#feeds.get(id);
    if (!feed) return;
    feed.stop();
    this.#feeds.delete(id);
    this.#byHandle.delete(feed.handle);
    this.#rivals.delete(feed);
    this.#streams.closeTopic(feed.handle);
  }

  confirm(handle: number, serial: number): void {
    this.#byHandle.get(handle)?.confirm(serial);
  }

  drain(): void {
    for (const feed of this.#feeds.values()) feed.drain();
  }

  finish(id: number): void {
    this.#feeds.get(id)?.finish();
  }

  finishAll(): void {
    for (const feed of this.#feeds.values()) feed.finish();
  }

  close(): void {
    for (const id of this.#feeds.keys()) this.remove(id);
  }

  /** In bytes a millisecond. Raft divides its rate evenly among the streams that are busy. */
  #share(feed: StreamFeed): number {
    const nowMs = performance.now();
    this.#rivals.set(feed, nowMs);
    for (const [rival, askedMs] of this.#rivals)
      if (nowMs - askedMs > RIVAL_MS) this.#rivals.delete(rival);
    return this.#streams.estimates.rate / this.#rivals.size;
  }
}
