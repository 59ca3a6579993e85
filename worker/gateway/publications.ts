import { formatBytes } from '../formats/limits.ts';
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { codecFromSchema } from '../messages/schema.ts';
import type { Client } from '../network/client.ts';
import type { Connection } from '../network/connection.ts';
import { layoutOf, type Directory } from '../network/directory.ts';
import { checkName, fullType } from '../network/names.ts';
import type { NodeContext } from '../network/node-context.ts';
import type { NetworkNode } from '../network/node.ts';
import { DEFAULT_QUEUE_SIZE } from '../network/publisher.ts';
import { Sample, Topic } from '../network/topic.ts';
import { DEADMAN_TOPIC, DESCRIBE, findHindrance, type Standing } from '../safety/messages.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { checkEncoding, toCdr } from './payload.ts';
import type { Request } from './request.ts';

/** How long the robot may take to subscribe to a new topic, before the client hears that it has not. */
const BINDING_MS = 250;
const REVIEW_MS = 300;

interface Publication {
  topic: Topic;
  encoding: string;
  sinceMs: number;
  /** When next to find out whether it is obeyed. */
  reviewMs: number;
}

/** What one client publishes, as topics of its own network. */
export class Publications {
  readonly #socket: ClientSocket;
  readonly #node: NodeContext;
  readonly #robot: Directory;
  readonly #standing: Client<object, Standing>;
  readonly #channels = new Map<number, Publication>();

  constructor(socket: ClientSocket, node: NetworkNode, connection: Connection) {
    this.#socket = socket;
    this.#node = node.context;
    this.#robot = connection.directory;
    this.#standing = node.createClient(DESCRIBE.name, DESCRIBE.type, { connection });
  }

  advertise(request: Request): void {
    const id = request.id('id');
    if (this.#channels.has(id)) throw new RangeError(`The channel id ${id} is in use.`);
    if (this.#channels.size >= GATEWAY_LIMITS.publishers)
      throw new RangeError(`A client may publish on at most ${GATEWAY_LIMITS.publishers} topics.`);
    const name = checkName('a topic', request.text('topic'));
    const encoding = checkEncoding(request.text('encoding'));
    const codec = this.#codecOf(name, request);
    const endpoint = this.#node.describe('publisher', name, codec.type);
    const topic = new Topic(
      { ...endpoint, latched: false, queueSize: DEFAULT_QUEUE_SIZE },
      layoutOf(codec),
    );
    this.#node.network.directory.add(topic);
    this.#channels.set(id, { topic, encoding, sinceMs: performance.now(), reviewMs: 0 });
    this.#socket.writes = true;
    this.#socket.mark();
  }

  unadvertise(id: number): void {
    const channel = this.#channels.get(id);
    if (channel) this.#node.network.directory.remove(channel.topic);
    this.#channels.delete(id);
  }

  async publish(id: number, payload: Uint8Array, sentMs: number): Promise<void> {
    const channel = this.#channels.get(id);
    if (!channel) throw new RangeError(`Channel ${id} is not advertised.`);
    const { topic, encoding, sinceMs } = channel;
    topic.deliver(new Sample(toCdr(topic.layout.codec(), encoding, payload), sentMs, true));
    if (performance.now() < channel.reviewMs) return;
    channel.reviewMs = performance.now() + REVIEW_MS;
    const { name, type } = topic.endpoint;
    const hindrance = await this.#explain(name);
    if (hindrance) throw new Error(`${quote(`/${name}`)} is not obeyed. ${hindrance}`);
    if (topic.sinks.size === 0 && performance.now() - sinceMs > BINDING_MS)
      throw new Error(`Nothing here listens to ${quote(`/${name}`)} as ${type}.`);
  }

  /** The robot drops a message in silence, so it is asked where this client stands. */
  async #explain(topic: string): Promise<string | undefined> {
    if (!this.#standing.isAvailable()) return undefined;
    const standing = await this.#standing.call();
    const { reason, step } = findHindrance(standing) ?? {};
    if (reason) return step ? `${reason} Call /control/${step} first.` : reason;
    const { real, deadman } = standing.state;
    if (!real || deadman || topic === DEADMAN_TOPIC.name) return undefined;
    return `Keep publishing true on /${DEADMAN_TOPIC.name} while you drive.`;
  }

  /** Lichtblick sends no schema, and writes by the one that it was given for that type. */
  #codecOf(name: string, request: Request): Codec {
    const type = fullType(request.text('schemaName'), 'msg');
    const schema = request.optionalText('schema');
    if (schema && request.optionalText('schemaEncoding') === 'ros2msg') {
      const { schemaCharacters } = GATEWAY_LIMITS;
      if (schema.length <= schemaCharacters) return codecFromSchema(type, schema);
      throw new RangeError(`A schema may have at most ${formatBytes(schemaCharacters)}.`);
    }
    const { topics } = this.#robot;
    const known = [topics.get(name), ...topics.values()].find((one) => one?.endpoint.type === type);
    if (known) return known.layout.codec();
    const { registry } = this.#node.network;
    if (registry.has(type)) return registry.codec(type);
    throw new RangeError(`The type ${quote(type)} is not known here. Send its ros2msg schema.`);
  }
}
