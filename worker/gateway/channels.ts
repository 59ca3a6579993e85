import { quote } from '../formats/problem.ts';
import type { Directory } from '../network/directory.ts';
import type { Sample, Topic } from '../network/topic.ts';
import { encodeServerFrame } from '../ros/foxglove/frames.ts';
import { Catalog } from './catalog.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { schemaText } from './payload.ts';
import type { Request } from './request.ts';

/** A topic's turn is this long, so that small messages keep their rate beside images. */
const TURN_BYTES = 8192;

/** Gives the bytes that a client is sent for a topic's message. */
export type Rewrite = (topic: Topic, bytes: Uint8Array) => Uint8Array;

interface Feed {
  id: number;
  channelId: number;
  topic: Topic;
  queue: Sample[];
  bytes: number;
  detach: () => void;
}

/** The topics that one client is offered, and its subscriptions to them. */
export class Channels {
  readonly #socket: ClientSocket;
  readonly #own: Directory;
  readonly #rewrite: Rewrite;
  readonly #catalog = new Catalog<Topic>();
  readonly #feeds = new Map<number, Feed>();
  readonly #subscribed = new Set<number>();
  /** Feeds with messages waiting, in the order of their turns. */
  readonly #waiting = new Set<Feed>();
  #hasAdvertised = false;

  /** `own` is the serving network's directory. */
  constructor(socket: ClientSocket, own: Directory, rewrite: Rewrite) {
    this.#socket = socket;
    this.#own = own;
    this.#rewrite = rewrite;
    socket.room.add(() => this.#drain());
  }

  offer(topics: Iterable<Topic>): void {
    const { added, removed } = this.#catalog.update(topics);
    if (removed.length > 0) {
      for (const feed of this.#feeds.values())
        if (!this.#catalog.get(feed.channelId)) this.unsubscribe(feed.id);
      this.#socket.tell('unadvertise', { channelIds: removed });
    }
    if (added.length === 0 && this.#hasAdvertised) return;
    this.#hasAdvertised = true;
    const channels = added.map(([id, { endpoint, layout }]) => ({
      id,
      topic: `/${endpoint.name}`,
      encoding: 'cdr',
      schemaName: endpoint.type,
      schema: schemaText(layout),
      schemaEncoding: 'ros2msg',
    }));
    this.#socket.tell('advertise', { channels });
  }

  subscribe(request: Request): void {
    const [id, channelId] = [request.id('id'), request.id('channelId')];
    const offered = this.#catalog.get(channelId);
    if (!offered) throw new RangeError(`There is no channel ${channelId}.`);
    if (this.#feeds.has(id)) throw new RangeError(`The subscription id ${id} is in use.`);
    if (this.#subscribed.has(channelId))
      throw new RangeError(`${quote(`/${offered.endpoint.name}`)} is subscribed to already.`);
    const topic = this.#sourceOf(offered);
    const feed: Feed = { id, channelId, topic, queue: [], bytes: 0, detach() {} };
    this.#feeds.set(id, feed);
    this.#subscribed.add(channelId);
    feed.detach = topic.attach({
      take: (sample) => this.#take(feed, sample),
      // Video then waits for a key frame. A full queue would drop packets that later ones need.
      outlook: () => ({ rate: Infinity, state: feed.queue.length > 2 ? 'behind' : 'clear' }),
    });
  }

  /** The id may be one whose channel has just gone. */
  unsubscribe(id: number): void {
    const feed = this.#feeds.get(id);
    if (!feed) return;
    feed.detach();
    this.#feeds.delete(id);
    this.#subscribed.delete(feed.channelId);
    this.#waiting.delete(feed);
  }

  close(): void {
    for (const id of this.#feeds.keys()) this.unsubscribe(id);
  }

  /** What the link offers is read at its source, so that all clients share one copy of an image. */
  #sourceOf(offered: Topic): Topic {
    const own = this.#own.topics.get(offered.endpoint.name);
    const isSame =
      own?.endpoint.network === offered.endpoint.network &&
      own.layout.schema === offered.layout.schema;
    return isSame ? own : offered;
  }

  #take(feed: Feed, sample: Sample): void {
    if (this.#socket.hasRoom && this.#waiting.size === 0) return this.#send(feed, sample);
    const { messages, bytes } = GATEWAY_LIMITS.queue;
    const capacity = Math.min(messages, feed.topic.endpoint.queueSize!);
    feed.queue.push(sample.keep());
    feed.bytes += sample.bytes.length;
    while (feed.queue.length > (feed.bytes > bytes ? 1 : capacity)) shift(feed);
    this.#waiting.add(feed);
  }

  #drain(): void {
    for (const feed of this.#waiting) {
      if (!this.#socket.hasRoom) return;
      this.#waiting.delete(feed);
      for (let sent = 0; feed.queue.length > 0 && sent < TURN_BYTES;) {
        const sample = shift(feed);
        sent += sample.bytes.length;
        this.#send(feed, sample);
      }
      if (feed.queue.length > 0) this.#waiting.add(feed);
    }
  }

  #send({ id, topic }: Feed, { bytes, sentMs }: Sample): void {
    const timeNs = BigInt(Math.round((performance.timeOrigin + sentMs) * 1000)) * 1000n;
    const payload = this.#rewrite(topic, bytes);
    this.#socket.send(encodeServerFrame({ op: 'message', subscriptionId: id, timeNs, payload }));
  }
}

function shift(feed: Feed): Sample {
  const sample = feed.queue.shift()!;
  feed.bytes -= sample.bytes.length;
  return sample;
}
