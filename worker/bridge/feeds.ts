import type { Codec } from '../messages/codec.ts';
import type { Message } from '../messages/definition.ts';
import { Signal } from '../network/signal.ts';
import type { RosTopic } from '../ros/ros-peer.ts';
import { matches } from './allow-list.ts';
import { fields, text } from './fields.ts';
import { BRIDGE_LIMITS } from './limits.ts';
import type { Problems } from './problems.ts';
import type { Upstream } from './upstream.ts';

/** Neither protocol says which topics are transient local, so these are known by custom. */
const LATCHED = ['*/tf_static', '*/robot_description', '*/robot_description_semantic', '*/map'];
const TRANSFORMS = 'tf2_msgs/msg/TFMessage';
const PART = 'feed';

interface Feed {
  heard: Signal<Uint8Array>;
  topic?: RosTopic;
  unsubscribe?: () => void;
  /** Of a latched topic. */
  latest?: Uint8Array;
}

/** One upstream subscription to each topic that anything watches, for as long as it does. */
export class Feeds {
  /** Further patterns of topics whose last message is kept. */
  latched: readonly string[] = [];
  readonly #upstream: Upstream;
  readonly #problems: Problems;
  readonly #feeds = new Map<string, Feed>();
  /** By child frame. */
  readonly #staticTransforms = new WeakMap<RosTopic, Map<unknown, Message>>();

  constructor(upstream: Upstream, problems: Problems) {
    this.#upstream = upstream;
    this.#problems = problems;
    upstream.changed.add(() => this.#feeds.forEach((feed, name) => this.#bind(name, feed)));
  }

  isLatched(name: string): boolean {
    return [...LATCHED, ...this.latched].some((pattern) => matches(pattern, name));
  }

  /** It waits for the topic, and outlasts reconnections. Returns the function that stops it. */
  watch(name: string, listener: (bytes: Uint8Array, topic: RosTopic) => void): () => void {
    const feed: Feed = this.#feeds.get(name) ?? { heard: new Signal() };
    const hear = (bytes: Uint8Array): void =>
      this.#guarded(name, () => listener(bytes, feed.topic!));
    const stop = feed.heard.add(hear);
    this.#feeds.set(name, feed);
    if (feed.latest) hear(feed.latest);
    this.#bind(name, feed);
    return () => {
      stop();
      if (!feed.heard.empty || this.#feeds.get(name) !== feed) return;
      this.#feeds.delete(name);
      feed.unsubscribe?.();
      this.#problems.clear(PART, name);
    };
  }

  watchDecoded(name: string, listener: (message: Message) => void): () => void {
    return this.watch(name, (bytes, { layout }) => listener(layout.codec().decode(bytes)));
  }

  #bind(name: string, feed: Feed): void {
    const { peer } = this.#upstream;
    const topic = peer?.topics.get(name);
    if (topic === feed.topic) return;
    feed.unsubscribe?.();
    feed.unsubscribe = feed.latest = undefined;
    feed.topic = topic;
    this.#problems.clear(PART, name);
    if (!peer || !topic) return;
    const isLatched = this.isLatched(name);
    const pass = (bytes: Uint8Array): void => {
      if (isLatched) feed.latest = topic.type === TRANSFORMS ? this.#merge(topic, bytes) : bytes;
      feed.heard.emit(feed.latest ?? bytes);
    };
    this.#guarded(name, () => {
      feed.unsubscribe = peer.subscribe(name, (bytes) => this.#guarded(name, () => pass(bytes)));
    });
  }

  /** ROS keeps the last message of each publisher, and a topic here keeps one in all. */
  #merge(topic: RosTopic, bytes: Uint8Array): Uint8Array {
    const codec: Codec = topic.layout.codec();
    const all = this.#staticTransforms.get(topic) ?? new Map<unknown, Message>();
    this.#staticTransforms.set(topic, all);
    for (const transform of codec.decode(bytes).transforms as Message[]) {
      const frames = [transform.child_frame_id, fields(transform.header).frame_id].map(text);
      if (frames.some(({ length }) => length > BRIDGE_LIMITS.nameCharacters)) continue;
      if (all.size < BRIDGE_LIMITS.staticTransforms || all.has(frames[0]))
        all.set(frames[0], transform);
    }
    return codec.encode({ transforms: [...all.values()] });
  }

  #guarded(name: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      const remedy = 'Check that its publisher and the server have the same definition.';
      this.#problems.report(PART, name, error, remedy);
    }
  }
}
