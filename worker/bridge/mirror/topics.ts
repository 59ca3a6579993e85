import type { RosTopic } from '../../ros/ros-peer.ts';
import { isVideoType, VIDEO_NODE } from '../../video/names.ts';
import { bare } from '../allow-list.ts';
import { Offers, type Offer } from '../offers.ts';
import { Outflow } from '../outflow.ts';
import type { Parts } from '../parts.ts';
import { BAD_SCHEMA, localName, Room } from './names.ts';

/** Where no message takes another's place: each publisher of `tf` has other frames, and video needs every packet. */
const LONG_QUEUE = 50;

/** Offers the robot's topics here. Their messages pass through undecoded. */
export class TopicMirror {
  readonly #parts: Parts;
  readonly #offers: Offers;
  readonly #room = new Room();

  constructor(parts: Parts) {
    this.#parts = parts;
    this.#offers = new Offers('topic', parts.problems, BAD_SCHEMA);
  }

  /** `aliases` gives further names here to topics there. The `own` names are not the mirror's. */
  sync(aliases: ReadonlyMap<string, string>, own: readonly string[]): void {
    const topics = this.#parts.upstream.peer?.topics ?? new Map<string, RosTopic>();
    const taken = new Set([...own, ...aliases.keys(), ...this.#companions()]);
    const wanted = new Map<string, Offer>();
    for (const [name, rosName] of aliases) {
      const topic = topics.get(rosName);
      if (topic) wanted.set(name, this.#offer(name, topic));
    }
    for (const topic of topics.values()) {
      // Actions are mirrored whole.
      if (topic.name.includes('/_action/') || aliases.get(bare(topic.name)) === topic.name)
        continue;
      const name = localName(topic.name, taken);
      wanted.set(name, this.#offer(name, topic));
    }
    this.#offers.sync(wanted);
  }

  close(): void {
    this.#offers.close();
  }

  /** A camera's companion keeps its name, even if the robot later has a topic of that name. */
  *#companions(): Generator<string> {
    for (const { endpoint } of this.#parts.node.context.network.directory.topics.values())
      if (endpoint.node === VIDEO_NODE) yield endpoint.name;
  }

  #offer(name: string, topic: RosTopic): Offer {
    const { node, feeds } = this.#parts;
    const latched = feeds.isLatched(topic.name);
    const open = (): (() => void) => {
      const outflow = new Outflow(node, name, topic.layout.codec(), {
        latched,
        queueSize: topic.name.endsWith('/tf') || isVideoType(topic.type) ? LONG_QUEUE : undefined,
        whileWatched: (to) => feeds.watch(topic.name, (bytes) => to.pass(bytes)),
      });
      return () => outflow.close();
    };
    return {
      subject: topic.name,
      basis: [topic, latched],
      open: () => this.#room.hold([topic.layout], open),
    };
  }
}
