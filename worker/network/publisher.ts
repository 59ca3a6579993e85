import { formatBytes, formatCount } from '../formats/limits.ts';
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { layoutOf } from './directory.ts';
import { NETWORK_LIMITS } from './limits.ts';
import type { NodeContext } from './node-context.ts';
import { Sample, Topic } from './topic.ts';

export const DEFAULT_QUEUE_SIZE = 5;

export interface PublisherOptions {
  /** How many messages wait for each subscriber before the oldest is dropped; 5 by default. */
  queueSize?: number;
  /** Whether the last message is kept for subscribers that come later. Never latch a command. */
  latched?: boolean;
  /** Over Raft, a message that would take longer is given up: 500 by default, or `Infinity` for never. */
  deadlineMs?: number;
}

export class Publisher<T extends object = object> {
  readonly name: string;
  readonly type: string;
  readonly #node: NodeContext;
  readonly #codec: Codec;
  readonly #topic: Topic;
  readonly #release: () => void;
  #closed = false;

  /** @internal */
  constructor(node: NodeContext, name: string, codec: Codec, options: PublisherOptions) {
    const { latched = false, queueSize = DEFAULT_QUEUE_SIZE, deadlineMs } = options;
    const endpoint = node.describe('publisher', name, codec.type);
    this.name = name;
    this.type = codec.type;
    this.#node = node;
    this.#codec = codec;
    this.#topic = new Topic(
      { ...endpoint, latched, queueSize: checkQueueSize(queueSize) },
      layoutOf(codec),
      checkDeadline(deadlineMs),
    );
    node.network.directory.add(this.#topic);
    this.#release = node.own(this);
  }

  /** Whether anything listens, so that a costly message need not be made for nobody. */
  hasSubscribers(): boolean {
    return this.#topic.sinks.size > 0;
  }

  /** @internal A peer counts once, however many subscribe there. */
  countSubscribers(): number {
    return this.#topic.sinks.size;
  }

  /** @internal Calls back once, when something first listens. */
  onFirstSubscriber(listener: () => void): void {
    const stop = this.#topic.demandChanged.add(() => {
      stop();
      listener();
    });
  }

  /** @internal Calls back whenever it gains a listener after having none. */
  onDemand(listener: () => void): void {
    this.#topic.demandChanged.add((isWanted) => {
      if (isWanted) listener();
    });
  }

  /** Never waits. Fields that are left out take their defaults, and a wrong one throws. */
  publish(message: T): void {
    if (this.#closed) throw new Error(`The publisher ${quote(this.name)} is closed.`);
    const bytes = checkMessageSize(this.#codec.encodeShared(message));
    this.#topic.deliver(new Sample(bytes, performance.now(), false));
  }

  close(): void {
    this.#closed = true;
    this.#node.network.directory.remove(this.#topic);
    this.#release();
  }
}

export function checkQueueSize(size: number): number {
  const most = NETWORK_LIMITS.queueMessages;
  if (Number.isInteger(size) && size >= 1 && size <= most) return size;
  throw new RangeError(`A queue holds 1 to ${formatCount(most)} messages, not ${size}.`);
}

function checkDeadline(ms?: number): number | undefined {
  const most = NETWORK_LIMITS.deadlineMs;
  if (ms === undefined || ms === Infinity || (typeof ms === 'number' && ms >= 1 && ms <= most))
    return ms;
  throw new RangeError(`A deadline is 1 to ${formatCount(most)} ms or Infinity, not ${ms}.`);
}

export function checkMessageSize(bytes: Uint8Array): Uint8Array {
  if (bytes.length <= NETWORK_LIMITS.messageBytes) return bytes;
  const [size, limit] = [bytes.length, NETWORK_LIMITS.messageBytes].map(formatBytes);
  throw new RangeError(`The message has ${size}, over the limit of ${limit}. Split it.`);
}
