import type { Codec } from '../messages/codec.ts';
import { layoutOf } from '../network/directory.ts';
import { checkName } from '../network/names.ts';
import type { NetworkNode } from '../network/node.ts';
import { checkMessageSize, DEFAULT_QUEUE_SIZE } from '../network/publisher.ts';
import { Sample, Topic } from '../network/topic.ts';

interface OutflowOptions {
  latched?: boolean;
  queueSize?: number;
  /** Called when something first listens. What it returns is called when nothing does any more. */
  whileWatched?: (outflow: Outflow) => () => void;
}

/** A publisher that takes encoded messages too, and whose source runs only while it is watched. */
export class Outflow {
  readonly #node: NetworkNode;
  readonly #codec: Codec;
  readonly #topic: Topic;
  readonly #release: () => void;
  readonly #stopFollowing: () => void;
  #stopSource?: () => void;

  constructor(node: NetworkNode, name: string, type: string | Codec, options: OutflowOptions = {}) {
    const { latched = false, queueSize = DEFAULT_QUEUE_SIZE, whileWatched } = options;
    const { context } = node;
    const codec = typeof type === 'string' ? context.network.registry.codec(type) : type;
    const endpoint = context.describe('publisher', checkName('a topic', name), codec.type);
    this.#node = node;
    this.#codec = codec;
    this.#topic = new Topic({ ...endpoint, latched, queueSize }, layoutOf(codec));
    this.#stopFollowing = this.#topic.demandChanged.add((isWatched) => {
      this.#stopSource?.();
      this.#stopSource = isWatched ? whileWatched?.(this) : undefined;
    });
    context.network.directory.add(this.#topic);
    this.#release = context.own(this);
  }

  publish(message: object): void {
    const bytes = checkMessageSize(this.#codec.encodeShared(message));
    this.#topic.deliver(new Sample(bytes, performance.now(), false));
  }

  /** The bytes must not change afterwards. */
  pass(bytes: Uint8Array): void {
    this.#topic.deliver(new Sample(checkMessageSize(bytes), performance.now(), true));
  }

  close(): void {
    this.#stopFollowing();
    this.#stopSource?.();
    this.#stopSource = undefined;
    this.#node.context.network.directory.remove(this.#topic);
    this.#release();
  }
}
