import { dropped, Listeners } from '../listeners.ts';
import { cdrFromJson } from '../ros-json.ts';
import type { Session } from '../session.ts';
import { type Fields, fieldsOf, textOf } from '../untrusted.ts';
import type { DescribedTopic } from './graph.ts';

export type Compression = 'cbor-raw' | 'cbor' | 'none';

/** What the server may hold for a slow reader. With 0, its default, it never drops a message. */
function queueLength(type: string): number {
  if (/^sensor_msgs\/msg\/(?:Image|CompressedImage|PointCloud2)$/.test(type)) return 1;
  // These come in bursts from many nodes, and no message stands in for another.
  return /\/(?:TFMessage|ParameterEvent|Log)$/.test(type) ? 100 : 10;
}

interface Subscription {
  id: string;
  topic: DescribedTopic;
  compression: Compression;
  hasFailed?: boolean;
}

export class Subscriptions {
  readonly #session: Session;
  readonly #topics: ReadonlyMap<string, DescribedTopic>;
  readonly #compression: Compression;
  readonly #listeners: Listeners<Uint8Array>;
  readonly #held = new Map<string, Subscription>();

  constructor(
    session: Session,
    topics: ReadonlyMap<string, DescribedTopic>,
    compression: Compression,
  ) {
    this.#session = session;
    this.#topics = topics;
    this.#compression = compression;
    this.#listeners = new Listeners(session, (name) => this.follow(name));
  }

  add(name: string, listener: (message: Uint8Array) => void): () => void {
    return this.#listeners.add(name, listener);
  }

  /** Subscribes to the topic that now has this name, if someone listens to it. */
  follow(name: string): void {
    const topic = this.#listeners.has(name) ? this.#topics.get(name) : undefined;
    if (this.#held.get(name)?.topic === topic) return;
    this.#end(name);
    // Raw bytes need the very layout that the robot has, where JSON is matched by name.
    if (topic) this.#begin(topic, topic.isAssumed ? 'none' : this.#compression);
  }

  receive({ topic: name, msg }: Fields): void {
    const subscription = this.#held.get(textOf(name));
    if (!subscription) return;
    const { topic, compression } = subscription;
    const { bytes, secs } = fieldsOf(msg);
    try {
      // A server that does not know the compression sends JSON.
      const isRaw = compression === 'cbor-raw' && bytes instanceof Uint8Array && secs !== undefined;
      this.#listeners.emit(topic.name, isRaw ? bytes : cdrFromJson(topic.layout.codec(), msg));
    } catch (cause) {
      if (!subscription.hasFailed) this.#session.warn(dropped(topic.name, cause));
      subscription.hasFailed = true;
    }
  }

  /** After an error about this id. Gives whether it was a subscription, now tried again as JSON. */
  retry(id: string): boolean {
    const refused = [...this.#held.values()].find((held) => held.id === id);
    if (!refused || refused.compression === 'none') return false;
    this.#end(refused.topic.name);
    this.#begin(refused.topic, 'none');
    return true;
  }

  #begin(topic: DescribedTopic, compression: Compression): void {
    const { name, type } = topic;
    const id = `subscribe:${this.#session.nextId()}`;
    this.#held.set(name, { id, topic, compression });
    const pace = { throttle_rate: 0, queue_length: queueLength(type) };
    this.#session.sendJson({ op: 'subscribe', id, type, topic: name, compression, ...pace });
  }

  #end(name: string): void {
    const id = this.#held.get(name)?.id;
    if (this.#held.delete(name)) this.#session.sendJson({ op: 'unsubscribe', id, topic: name });
  }
}
