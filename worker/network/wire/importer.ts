import { quote } from '../../formats/problem.ts';
import type { Codec } from '../../messages/codec.ts';
import { codecFromSchema } from '../../messages/schema.ts';
import type { Call, Directory, Endpoint, Entry, Layout } from '../directory.ts';
import { NetworkError } from '../errors.ts';
import type { Checkpoint } from '../gate.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { Sample, Topic } from '../topic.ts';
import type { Channel } from './channel.ts';
import type { Offer } from './control.ts';
import { frame, Kind, malformed, type Frame } from './frames.ts';
import { OutgoingCalls } from './outgoing-calls.ts';
import { Parts } from './parts.ts';
import { StreamSubscriptions } from './stream-subscriptions.ts';

interface PendingCall {
  name: string;
  resolve(response: Uint8Array): void;
  reject(error: Error): void;
}

/** The peer's side of a connection: its offers, mirrored as entries that work like our own. */
export class Importer {
  readonly outgoing: OutgoingCalls;
  readonly #channel: Channel;
  readonly #directory: Directory;
  readonly #checkpoint: Checkpoint;
  readonly #offers = new Map<number, { entry: Entry; characters: number }>();
  readonly #calls = new Map<number, PendingCall>();
  readonly #parts = new Parts();
  /** Only over Raft. */
  readonly #subscriptions?: StreamSubscriptions;
  #characters = 0;
  #lastSerial = 0;
  #published = false;

  constructor(channel: Channel, directory: Directory, checkpoint: Checkpoint) {
    this.#checkpoint = checkpoint;
    this.#channel = channel;
    this.outgoing = new OutgoingCalls(channel);
    this.#directory = directory;
    this.#subscriptions = channel.streams && new StreamSubscriptions(channel, channel.streams);
  }

  add(offer: Offer): void {
    const characters = offer.schemas.reduce((sum, { length }) => sum + length, offer.type.length);
    this.#characters += characters;
    if (this.#offers.has(offer.id)) throw malformed('two offers with one id');
    if (this.#offers.size >= NETWORK_LIMITS.endpoints) throw malformed('too many offers');
    if (this.#characters > NETWORK_LIMITS.directoryCharacters) throw malformed('too many schemas');
    const entry = this.#mirror(offer);
    this.#offers.set(offer.id, { entry, characters });
    if (this.#published) this.#directory.add(entry);
  }

  /** Puts the first offers into the directory, all together. */
  publish(): void {
    this.#published = true;
    for (const { entry } of this.#offers.values()) this.#directory.add(entry);
  }

  withdraw(id: number): void {
    const offer = this.#offers.get(id);
    if (!offer) throw malformed('the withdrawal of what it never offered');
    this.#offers.delete(id);
    this.#parts.discard(id);
    this.#subscriptions?.unsubscribe(id);
    this.#characters -= offer.characters;
    this.#directory.remove(offer.entry);
  }

  gather({ id, payload }: Frame): void {
    this.#topic(id);
    if (payload.length > 0) this.#parts.add(id, payload);
    else this.#parts.discard(id);
  }

  deliver({ id, time, payload }: Frame): void {
    this.#hand(this.#topic(id), this.#parts.complete(id, payload), time);
  }

  deliverNumbered(message: Frame, stream: number): void {
    const topic = this.#subscriptions?.admit(message, stream);
    if (topic) this.#hand(topic, message.payload, message.time);
  }

  beat(): void {
    this.#subscriptions?.beat();
  }

  /** The call may be one that was abandoned. */
  settle(serial: number, outcome: Uint8Array | Error): void {
    const call = this.#calls.get(serial);
    this.#calls.delete(serial);
    this.outgoing.cancel(serial);
    if (outcome instanceof Error) call?.reject(outcome);
    else call?.resolve(outcome);
  }

  close(reason: Error): void {
    for (const id of this.#offers.keys()) this.withdraw(id);
    for (const [serial, { name }] of this.#calls) {
      const message = `The connection was lost before ${quote(name)} answered. ${reason.message}`;
      this.settle(serial, new NetworkError('disconnected', message, { cause: reason }));
    }
  }

  #hand(topic: Topic, bytes: Uint8Array, timeMs: number): void {
    // A command that is dated in the future would never grow old.
    const sentMs = Math.min(timeMs, this.#channel.heardMs);
    const sample = new Sample(bytes, sentMs, true);
    if (topic.sinks.size > 0 && this.#checkpoint.admits(topic, sample)) topic.deliver(sample);
  }

  #topic(id: number): Topic {
    const entry = this.#offers.get(id)?.entry;
    if (entry instanceof Topic) return entry;
    throw malformed('a message on no topic');
  }

  #mirror(offer: Offer): Entry {
    const { id, kind, name, type, node, network, latched, queueSize, schemas, deadlineMs } = offer;
    const endpoint: Endpoint = { kind, name, type, node, network };
    if (kind === 'service') {
      if (offer.urgent) this.outgoing.inParts = true;
      return {
        endpoint,
        request: peerLayout(`${type}_Request`, schemas[0]),
        response: peerLayout(`${type}_Response`, schemas[1]),
        call: (call) => {
          if (offer.urgent) this.#giveUpWaiting(name);
          return this.#call(id, name, call);
        },
      };
    }
    if (kind !== 'publisher') return { endpoint };
    const topic = new Topic(
      { ...endpoint, latched, queueSize },
      peerLayout(type, schemas[0]),
      deadlineMs === 0 ? Infinity : deadlineMs,
    );
    // However many listen here, it crosses once, and only while someone does.
    topic.demandChanged.add((wanted) => {
      topic.latest = undefined;
      if (!this.#subscriptions)
        this.#channel.sendControl({ op: wanted ? 'subscribe' : 'unsubscribe', id });
      else if (wanted) this.#subscriptions.subscribe(id, topic);
      else this.#subscriptions.unsubscribe(id);
    });
    return topic;
  }

  /** They were made before it, and so must not take effect after it. */
  #giveUpWaiting(urgent: string): void {
    for (const serial of this.outgoing.waiting) {
      const { name } = this.#calls.get(serial)!;
      const message = `The call to ${quote(name)} had not left, and gave way to ${quote(urgent)}.`;
      this.#channel.sendControl({ op: 'abandon', serial });
      this.settle(serial, new NetworkError('failed', message));
    }
  }

  #call(id: number, name: string, { request, expiresMs, signal }: Call): Promise<Uint8Array> {
    return new Promise((resolve, reject) => {
      const serial = (this.#lastSerial = (this.#lastSerial + 1) >>> 0);
      this.#calls.set(serial, { name, resolve, reject });
      signal.addEventListener('abort', () => {
        if (this.#calls.has(serial)) this.#channel.sendControl({ op: 'abandon', serial });
        this.settle(
          serial,
          new NetworkError('timeout', `The call to ${quote(name)} was given up.`),
        );
      });
      this.outgoing.send(frame(Kind.CALL, { id, serial, time: expiresMs, payload: request }));
    });
  }
}

function peerLayout(type: string, schema: string): Layout {
  let codec: Codec | undefined;
  return { schema, codec: () => (codec ??= codecFromSchema(type, schema)) };
}
