// Our subscriptions over Raft. Each has new streams, which are open before the peer is told of them,
// so no message comes too early, and none of an earlier subscription is taken for this one's.
import { after } from '../../transport/bytes.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { firstTopicStream, Stream, TOPIC_STREAM_STEP, type Streams } from '../raft/streams.ts';
import type { Topic } from '../topic.ts';
import type { Channel } from './channel.ts';
import type { Subscription } from './control.ts';
import type { Frame } from './frames.ts';

export class StreamSubscriptions {
  readonly #channel: Channel;
  readonly #streams: Streams;
  /** By the offer's id. */
  readonly #handles = new Map<number, number>();
  readonly #open = new Map<number, { topic: Topic; deadlineMs: number; lastSerial: number }>();
  #next: number;

  constructor(channel: Channel, streams: Streams) {
    this.#channel = channel;
    this.#streams = streams;
    this.#next = firstTopicStream(streams.side);
  }

  open(id: number, topic: Topic): Pick<Subscription, 'stream' | 'deadlineMs'> {
    const handle = this.#next;
    // On a link that is longer than the deadline, nothing at all would come.
    const deadlineMs = Math.max(topic.deadlineMs, this.#roundTripMs);
    this.#next += TOPIC_STREAM_STEP;
    this.#handles.set(id, handle);
    this.#open.set(handle, { topic, deadlineMs, lastSerial: 0 });
    this.#streams.openTopic(handle, { name: topic.endpoint.name, direction: 'in', deadlineMs });
    return { stream: handle, deadlineMs: deadlineMs < Infinity ? deadlineMs : undefined };
  }

  close(id: number): void {
    const handle = this.#handles.get(id);
    if (handle === undefined) return;
    this.#handles.delete(id);
    this.#open.delete(handle);
    this.#streams.closeTopic(handle);
  }

  /** The topic that a message is for, unless it is a repeat, overtaken or no longer wanted. */
  admit({ id: handle, serial, time }: Frame, stream: number): Topic | undefined {
    const subscription = this.#open.get(handle);
    if (!subscription) return undefined;
    if (stream === handle) this.#channel.sendControl({ op: 'received', stream, serial });
    const { topic, deadlineMs, lastSerial } = subscription;
    // Last words come with the control frames, which have no deadline of their own.
    const isLate = stream === Stream.CONTROL && this.#channel.heardMs - time > deadlineMs;
    if (isLate || after(serial, lastSerial) <= 0) return undefined;
    subscription.lastSerial = serial;
    return topic;
  }

  get #roundTripMs(): number {
    return Math.min(Math.ceil(this.#streams.estimates.roundTripMs) || 0, NETWORK_LIMITS.deadlineMs);
  }
}
