// Our subscriptions over Raft. Each has new streams, which are open before the peer is told of them,
// so no message comes too early, and none of an earlier subscription is taken for this one's.
import { after } from '../../transport/bytes.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { firstTopicStream, Stream, TOPIC_STREAM_STEP, type Streams } from '../raft/streams.ts';
import type { Topic } from '../topic.ts';
import type { Channel } from './channel.ts';
import type { Frame } from './frames.ts';

/** The round trip is the least of so many beats, so that a stall is not taken for a long link. */
const TRIP_BEATS = 3;
/** A subscription is made anew when the deadline that would suit differs by this factor. */
const STRETCH_STEP = 1.5;

interface Subscribed {
  id: number;
  topic: Topic;
  deadlineMs: number;
  lastSerial: number;
}

export class StreamSubscriptions {
  readonly #channel: Channel;
  readonly #streams: Streams;
  /** By the offer's id. */
  readonly #handles = new Map<number, number>();
  readonly #open = new Map<number, Subscribed>();
  #tripsMs: number[] = [];
  #next: number;

  constructor(channel: Channel, streams: Streams) {
    this.#channel = channel;
    this.#streams = streams;
    this.#next = firstTopicStream(streams.side);
  }

  subscribe(id: number, topic: Topic): void {
    const [stream, deadlineMs] = [this.#next, this.#deadlineOf(topic)];
    this.#next += TOPIC_STREAM_STEP;
    this.#handles.set(id, stream);
    this.#open.set(stream, { id, topic, deadlineMs, lastSerial: 0 });
    this.#streams.openTopic(stream, { name: topic.endpoint.name, direction: 'in', deadlineMs });
    const limit = deadlineMs < Infinity ? { deadlineMs } : {};
    this.#channel.sendControl({ op: 'subscribe', id, stream, ...limit });
  }

  unsubscribe(id: number): void {
    const handle = this.#handles.get(id);
    if (handle === undefined) return;
    this.#handles.delete(id);
    this.#open.delete(handle);
    this.#streams.closeTopic(handle);
    this.#channel.sendControl({ op: 'unsubscribe', id });
  }

  /** Keeps the deadlines in step with the link's round trip. */
  beat(): void {
    this.#tripsMs = [...this.#tripsMs, this.#streams.estimates.roundTripMs].slice(-TRIP_BEATS);
    for (const { id, topic, deadlineMs } of Array.from(this.#open.values())) {
      const ratio = this.#deadlineOf(topic) / deadlineMs;
      if (!(ratio > STRETCH_STEP || ratio < 1 / STRETCH_STEP)) continue;
      this.unsubscribe(id);
      this.subscribe(id, topic);
    }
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
    topic.missed += after(serial, lastSerial) - 1;
    subscription.lastSerial = serial;
    return topic;
  }

  /** Never under a round trip, or on a long link nothing at all would come. */
  #deadlineOf({ deadlineMs }: Topic): number {
    const tripMs = Math.min(...this.#tripsMs, this.#streams.estimates.roundTripMs) || 0;
    return Math.max(deadlineMs, Math.min(Math.ceil(tripMs), NETWORK_LIMITS.deadlineMs));
  }
}
