import type { Message } from '../messages/definition.ts';
import { layoutOf } from '../network/directory.ts';
import { NETWORK_LIMITS } from '../network/limits.ts';
import type { NodeContext } from '../network/node-context.ts';
import { Sample, Topic } from '../network/topic.ts';
import { isVideoType } from '../video/names.ts';
import { packetKind } from './key-frames.ts';
import { isTransforms } from './lead-in.ts';
import type { PlayedTopic } from './topics.ts';

/** Only the newest of these is ever shown, and each may be megabytes. */
const BULKY = /\/(Image|CompressedImage|PointCloud2|GridMap|OccupancyGrid|Heightmap|MeshSet)$/;
const QUEUE = { bulky: 2, other: 256 };
const MOST_STATIC_TRANSFORMS = 10_000;

/**
 * One topic of a replay. It is offered as latched, so that a panel that opens during a pause has
 * something to show, and because robots and bridges take no command from a latched topic.
 */
export class Track {
  readonly played: PlayedTopic;
  readonly topic: Topic;
  readonly isVideo: boolean;
  /** Whether its subscribers have been sent anything. */
  hasShown = false;
  /** The time of a message that was sent before it was due. */
  ahead?: bigint;
  #awaitsKey = true;
  /** By child frame. ROS keeps the last message of each publisher, and a topic here one in all. */
  readonly #staticTransforms = new Map<unknown, Message>();

  constructor(node: NodeContext, played: PlayedTopic) {
    const { name, codec } = played;
    const queueSize = BULKY.test(codec.type) ? QUEUE.bulky : QUEUE.other;
    const endpoint = { ...node.describe('publisher', name, codec.type), latched: true, queueSize };
    this.played = played;
    this.isVideo = isVideoType(codec.type);
    this.topic = new Topic(endpoint, layoutOf(codec));
    node.network.directory.add(this.topic);
  }

  get isWatched(): boolean {
    return this.topic.sinks.size > 0;
  }

  /** What comes next does not follow from what came last. */
  reset(): void {
    this.topic.latest = this.ahead = undefined;
    this.#awaitsKey = true;
    this.#staticTransforms.clear();
  }

  /** Several are for a lead-in. Returns whether each was small enough for the network. */
  play(messages: readonly Uint8Array[]): boolean {
    const isStatic = isTransforms(this.played) && this.played.latched;
    const all = isStatic && messages.length > 0 ? [this.#merge(messages)] : messages;
    const fitting = all.filter(({ length }) => length <= NETWORK_LIMITS.messageBytes);
    for (const bytes of fitting)
      if (this.#canDecode(bytes)) this.topic.deliver(new Sample(bytes, performance.now(), false));
    return fitting.length === all.length;
  }

  #canDecode(bytes: Uint8Array): boolean {
    if (!this.isVideo || !this.#awaitsKey) return true;
    const { isKey, isSettings } = packetKind(this.played.codec, bytes);
    this.#awaitsKey = !isKey;
    return isKey || isSettings;
  }

  #merge(messages: readonly Uint8Array[]): Uint8Array {
    const [{ codec }, all] = [this.played, this.#staticTransforms];
    for (const bytes of messages) {
      try {
        for (const transform of codec.decode(bytes).transforms as Message[])
          if (all.size < MOST_STATIC_TRANSFORMS || all.has(transform.child_frame_id))
            all.set(transform.child_frame_id, transform);
      } catch {
        // Sent as it is, its subscribers say what is wrong with it.
        if (messages.length === 1) return bytes;
      }
    }
    return all.size > 0 ? codec.encode({ transforms: [...all.values()] }) : messages[0];
  }
}
