import { quote } from '../../formats/problem.ts';
import type { Call, Callable, Entry } from '../directory.ts';
import { NetworkError, toError } from '../errors.ts';
import type { Checkpoint } from '../gate.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { lost } from '../link.ts';
import { BoundedQueue } from '../queue.ts';
import { DEFAULT_DEADLINE_MS, type Sample, type Sink } from '../topic.ts';
import type { Channel } from './channel.ts';
import type { Subscription } from './control.ts';
import { frame, Kind, malformed, type Frame } from './frames.ts';
import { Parts } from './parts.ts';
import { StreamFeeds } from './stream-feeds.ts';

const FAILURE_CHARACTERS = 4096;
const URGENT_BYTES = 1024;

/** A topic that the peer subscribes to, with the messages that wait for room in the window. */
interface Feed {
  id: number;
  queue: BoundedQueue<Sample>;
  /** The message that is going out in parts, and how many of its bytes have gone. */
  current?: { sample: Sample; sent: number };
  detach: () => void;
}

/** Our side of a connection: what the peer is offered, and the serving of what it asks for. */
export class Exporter {
  readonly #channel: Channel;
  readonly #checkpoint: Checkpoint;
  readonly #ids = new Map<Entry, number>();
  readonly #entries = new Map<number, Entry>();
  readonly #feeds = new Map<number, Feed>();
  /** Feeds with messages waiting, in the order of their turns. */
  readonly #waiting = new Set<Feed>();
  /** Over Raft, these serve the topics instead. */
  readonly #streamFeeds?: StreamFeeds;
  readonly #calls = new Map<number, AbortController>();
  readonly #requestParts = new Parts();
  /** The call whose request is coming in parts. */
  #coming?: { serial: number; madeMs: number };
  #callBytes = 0;
  /** Of the feeds' current messages, which the peer holds until each is complete. */
  #partedBytes = 0;
  #lastId = 0;

  constructor(channel: Channel, checkpoint: Checkpoint) {
    this.#checkpoint = checkpoint;
    this.#channel = channel;
    this.#streamFeeds = channel.streams && new StreamFeeds(channel, channel.streams);
  }

  /** Tells the peer how `entries` differ from what it was last offered. */
  offer(entries: ReadonlySet<Entry>): void {
    for (const [entry, id] of this.#ids) if (!entries.has(entry)) this.#withdraw(entry, id);
    for (const entry of entries) {
      if (this.#ids.has(entry)) continue;
      const id = ++this.#lastId;
      this.#ids.set(entry, id);
      this.#entries.set(id, entry);
      const [schemas, deadlineMs] = [schemasOf(entry), deadlineOf(entry)];
      const urgent = this.#checkpoint.isUrgent(entry) || undefined;
      this.#channel.sendControl({
        op: 'offer',
        id,
        ...entry.endpoint,
        schemas,
        deadlineMs,
        urgent,
      });
    }
  }

  /** The id may be one whose withdrawal is still on its way. */
  subscribe(request: Subscription): void {
    const { id } = request;
    const topic = this.#entries.get(id);
    if (!topic || !('attach' in topic) || this.#feeds.has(id)) return;
    if (this.#streamFeeds) return this.#streamFeeds.add(topic, request);
    const feed: Feed = { id, queue: new BoundedQueue(topic.endpoint.queueSize!), detach() {} };
    const sink: Sink = {
      take: (sample) => this.#take(feed, sample),
      outlook: () => ({
        rate: Infinity,
        state: this.#channel.isSilent ? 'stalled' : feed.queue.length > 2 ? 'behind' : 'clear',
      }),
    };
    this.#feeds.set(id, feed);
    feed.detach = topic.attach(sink);
  }

  confirm(stream: number, serial: number): void {
    this.#streamFeeds?.confirm(stream, serial);
  }

  unsubscribe(id: number): void {
    this.#streamFeeds?.remove(id);
    const feed = this.#feeds.get(id);
    if (!feed) return;
    feed.detach();
    if (feed.current) this.#channel.send(frame(Kind.PART, { id }));
    this.#endParts(feed);
    feed.queue.clear();
    this.#feeds.delete(id);
    this.#waiting.delete(feed);
  }

  /** Sends what waits, a message or part of each topic in turn, so that a heavy one starves none. */
  drain(): void {
    this.#streamFeeds?.drain();
    for (const feed of this.#waiting) {
      if (!this.#channel.outbox.hasRoom) return;
      this.#waiting.delete(feed);
      this.#advance(feed, this.#channel.outbox.partBytes);
      if (isWaiting(feed)) this.#waiting.add(feed);
    }
  }

  /** Sends all that waits, whatever the window says. */
  flush(): void {
    this.#streamFeeds?.finishAll();
    for (const feed of this.#waiting) this.#flushFeed(feed);
  }

  gather({ serial, time, payload }: Frame): void {
    if ((this.#coming?.serial ?? serial) !== serial) throw malformed('two calls in parts at once');
    this.#coming ??= { serial, madeMs: time };
    this.#requestParts.add(serial, payload);
  }

  serve({ id, serial, time, payload }: Frame, caller: string): void {
    if (this.#calls.has(serial)) return this.#channel.close(malformed('one call twice'));
    const request = this.#requestParts.complete(serial, payload);
    const partedMs = this.#endComing(serial);
    const madeMs = this.#channel.dateCall(time) ?? partedMs;
    void this.#answer(id, serial, { request, expiresMs: time, caller, madeMs });
  }

  abandon(serial: number): void {
    this.#endComing(serial);
    this.#calls.get(serial)?.abort(lost('The caller has stopped waiting.'));
  }

  close(): void {
    this.#streamFeeds?.close();
    for (const id of this.#feeds.keys()) this.unsubscribe(id);
    for (const serial of this.#calls.keys()) this.abandon(serial);
  }

  /** Returns when that call was made, if it is the one that came in parts. */
  #endComing(serial: number): number | undefined {
    if (this.#coming?.serial !== serial) return undefined;
    const { madeMs } = this.#coming;
    this.#coming = undefined;
    this.#requestParts.discard(serial);
    return madeMs;
  }

  async #answer(id: number, serial: number, call: Omit<Call, 'signal'>): Promise<void> {
    const bytes = call.request.length;
    const abort = new AbortController();
    this.#calls.set(serial, abort);
    this.#callBytes += bytes;
    try {
      const service = this.#service(id, bytes);
      const response = await this.#checkpoint.call(service, { ...call, signal: abort.signal });
      this.#channel.sendReply(serial, response);
    } catch (error) {
      const code = error instanceof NetworkError ? error.code : 'failed';
      const message = toError(error).message.slice(0, FAILURE_CHARACTERS);
      this.#channel.sendControl({ op: 'failure', serial, code, message });
    } finally {
      this.#calls.delete(serial);
      this.#callBytes -= bytes;
    }
  }

  #service(id: number, bytes: number): Callable {
    const service = this.#entries.get(id);
    if (!service || !('call' in service))
      throw new NetworkError('unavailable', 'The service has closed.');
    // A peer must be able to stop a robot, however many other calls it has made.
    if (bytes <= URGENT_BYTES && this.#checkpoint.isUrgent(service)) return service;
    const tooMany = this.#calls.size > NETWORK_LIMITS.calls && !service.immediate;
    if (tooMany || this.#callBytes > NETWORK_LIMITS.callBytes)
      throw new Error(
        `${quote(service.endpoint.name)} was not called: too many calls are waiting.`,
      );
    return service;
  }

  /** A publisher's last words still go out. */
  #withdraw(entry: Entry, id: number): void {
    const feed = this.#feeds.get(id);
    if (feed) this.#flushFeed(feed);
    this.#streamFeeds?.finish(id);
    this.unsubscribe(id);
    this.#ids.delete(entry);
    this.#entries.delete(id);
    this.#channel.sendControl({ op: 'withdraw', id });
  }

  #flushFeed(feed: Feed): void {
    while (isWaiting(feed)) this.#advance(feed, Infinity);
    this.#waiting.delete(feed);
  }

  #take(feed: Feed, sample: Sample): void {
    const { hasRoom, partBytes } = this.#channel.outbox;
    if (hasRoom && this.#waiting.size === 0 && sample.bytes.length <= partBytes)
      return this.#send(feed, sample);
    feed.queue.push(sample.keep(), sample.bytes.length);
    this.#waiting.add(feed);
    this.drain();
  }

  /** Sends the feed's next message, or the next part of it. */
  #advance(feed: Feed, partBytes: number): void {
    if (!feed.current) {
      const sample = feed.queue.shift()!;
      const { length } = sample.bytes;
      if (length <= partBytes || this.#partedBytes + length > NETWORK_LIMITS.partedBytes)
        return this.#send(feed, sample);
      feed.current = { sample, sent: 0 };
      this.#partedBytes += length;
    }
    const { sample, sent } = feed.current;
    if (sample.bytes.length - sent <= partBytes) {
      this.#endParts(feed);
      return this.#send(feed, sample, sent);
    }
    feed.current.sent += partBytes;
    const payload = sample.bytes.subarray(sent, sent + partBytes);
    this.#channel.send(frame(Kind.PART, { id: feed.id, payload }));
  }

  #endParts(feed: Feed): void {
    this.#partedBytes -= feed.current?.sample.bytes.length ?? 0;
    feed.current = undefined;
  }

  #send({ id }: Feed, { sentMs, bytes }: Sample, from = 0): void {
    const payload = from === 0 ? bytes : bytes.subarray(from);
    this.#channel.send(frame(Kind.MESSAGE, { id, time: sentMs, payload }));
  }
}

function isWaiting({ current, queue }: Feed): boolean {
  return current !== undefined || queue.length > 0;
}

function deadlineOf(entry: Entry): number | undefined {
  if (!('attach' in entry) || entry.endpoint.latched) return undefined;
  if (entry.deadlineMs === DEFAULT_DEADLINE_MS) return undefined;
  return entry.deadlineMs < Infinity ? entry.deadlineMs : 0;
}

function schemasOf(entry: Entry): string[] {
  if ('attach' in entry) return [entry.layout.schema];
  return 'call' in entry ? [entry.request.schema, entry.response.schema] : [];
}
