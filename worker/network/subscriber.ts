import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import type { Message } from '../messages/definition.ts';
import type { Connection } from './connection.ts';
import { checkType, type Directory, type Listing } from './directory.ts';
import { toError } from './errors.ts';
import type { NodeContext } from './node-context.ts';
import { checkQueueSize, DEFAULT_QUEUE_SIZE } from './publisher.ts';
import type { Task } from './scheduler.ts';
import type { TaskOptions } from './tasks.ts';
import type { Sample, Topic } from './topic.ts';

export interface SubscriberOptions extends TaskOptions {
  /** The peer whose topic this is. Without it, the topic is this network's own. */
  connection?: Connection;
  /** By default the publisher's. */
  queueSize?: number;
  /** A message that may be older than this when its turn comes is dropped. Set it for commands. */
  maxAgeMs?: number;
  /** Told of a type mismatch or an undecodable message, in place of the network's `onError`. */
  onError?: (error: Error) => void;
}

export interface MessageInfo {
  /** An upper bound on the time since it was published. */
  ageMs: number;
  /** Its encoded size. */
  bytes: number;
}

interface Delivery {
  sample: Sample;
  codec: Codec;
  /** Whether nothing else sees these bytes, so that the message may keep them. */
  sole: boolean;
}

export class Subscriber {
  readonly name: string;
  readonly #node: NodeContext;
  readonly #directory: Directory;
  /** Absent if it takes whatever type is published. */
  readonly #wanted?: Codec;
  readonly #options: SubscriberOptions;
  readonly #task: Task<Delivery>;
  readonly #listing: Listing;
  readonly #undo: (() => void)[] = [];
  #binding?: { topic: Topic; detach: () => void };
  #expired = 0;
  #undecodable = false;

  /** @internal */
  constructor(
    node: NodeContext,
    name: string,
    wanted: Codec | undefined,
    callback: (message: Message, info: MessageInfo) => unknown,
    options: SubscriberOptions,
  ) {
    const capacity = checkQueueSize(options.queueSize ?? DEFAULT_QUEUE_SIZE);
    this.name = name;
    this.#node = node;
    this.#directory = options.connection?.directory ?? node.network.directory;
    this.#wanted = wanted;
    this.#options = options;
    this.#listing = { endpoint: node.describe('subscriber', name, wanted?.type ?? '') };
    this.#task = node.createTask('subscriber', name, options.group, capacity, (next: Delivery) =>
      this.#receive(next, callback),
    );
    node.network.directory.add(this.#listing);
    this.#undo.push(
      node.own(this),
      this.#directory.watch(name, () => this.#rebind()),
    );
    if (options.onError) this.#rebind();
    else this.#bindOrThrow();
  }

  /** Whether a publisher of the right type is there now. */
  isAvailable(): boolean {
    return this.#binding !== undefined;
  }

  /** Messages that reached this network and were dropped: for a full queue, or for their age. */
  get dropped(): number {
    return this.#task.queue.dropped + this.#expired;
  }

  close(): void {
    for (const undo of this.#undo.splice(0)) undo();
    this.#binding?.detach();
    this.#binding = undefined;
    this.#task.close();
    this.#node.network.directory.remove(this.#listing);
  }

  #bind(): void {
    const topic = this.#directory.topics.get(this.name);
    if (topic === this.#binding?.topic) return;
    this.#binding?.detach();
    this.#binding = undefined;
    if (!topic) return;

    const { endpoint, layout } = topic;
    if (this.#wanted) checkType(endpoint, this.#wanted.type, [[this.#wanted, layout]]);
    const codec = this.#wanted ?? layout.codec();
    this.#task.queue.capacity = this.#options.queueSize ?? endpoint.queueSize!;
    const take = (sample: Sample, replay: boolean): void => {
      const sole = topic.sinks.size === 1 && !endpoint.latched;
      const delivery = { sample: sample.keep(), codec, sole };
      this.#task.post(delivery, sample.arrived && !replay, sample.bytes.length);
    };
    this.#binding = { topic, detach: topic.attach({ take }) };
  }

  #bindOrThrow(): void {
    try {
      this.#bind();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #rebind(): void {
    try {
      this.#bind();
    } catch (error) {
      this.#report(toError(error));
    }
  }

  #receive(
    { sample, codec, sole }: Delivery,
    callback: (message: Message, info: MessageInfo) => unknown,
  ): unknown {
    const ageMs = performance.now() - sample.sentMs;
    if (ageMs > (this.#options.maxAgeMs ?? Infinity) || sample.permit?.aborted)
      return this.#expired++;
    let message: Message;
    try {
      message = codec.decode(sample.bytes, { share: sole });
    } catch (cause) {
      // Once for each run of them, or a broken publisher would flood the log.
      const reason = `A message on ${quote(this.name)} is broken: ${toError(cause).message}`;
      if (!this.#undecodable) this.#report(new Error(reason, { cause }));
      return (this.#undecodable = true);
    }
    this.#undecodable = false;
    return callback(message, { ageMs, bytes: sample.bytes.length });
  }

  #report(error: Error): void {
    (this.#options.onError ?? this.#node.network.scheduler.onError)(error);
  }
}
