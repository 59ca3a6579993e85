import { formatBytes } from '../formats/limits.ts';
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { codecFromSchema } from '../messages/schema.ts';
import { layoutOf, type Directory } from '../network/directory.ts';
import { checkName, fullType } from '../network/names.ts';
import type { NodeContext } from '../network/node-context.ts';
import { DEFAULT_QUEUE_SIZE } from '../network/publisher.ts';
import { Sample, Topic } from '../network/topic.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { checkEncoding, toCdr } from './payload.ts';
import type { Request } from './request.ts';

/** How long the robot may take to subscribe to a new topic, before the client hears that it has not. */
const BINDING_MS = 250;

interface Publication {
  topic: Topic;
  encoding: string;
  sinceMs: number;
}

/** What one client publishes, as topics of its own network. */
export class Publications {
  readonly #socket: ClientSocket;
  readonly #node: NodeContext;
  readonly #robot: Directory;
  readonly #channels = new Map<number, Publication>();

  constructor(socket: ClientSocket, node: NodeContext, robot: Directory) {
    this.#socket = socket;
    this.#node = node;
    this.#robot = robot;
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
    this.#channels.set(id, { topic, encoding, sinceMs: performance.now() });
    this.#socket.isPublishing = true;
  }

  unadvertise(id: number): void {
    const channel = this.#channels.get(id);
    if (channel) this.#node.network.directory.remove(channel.topic);
    this.#channels.delete(id);
    this.#socket.isPublishing = this.#channels.size > 0;
  }

  publish(id: number, payload: Uint8Array, sentMs: number): void {
    const channel = this.#channels.get(id);
    if (!channel) throw new RangeError(`Channel ${id} is not advertised.`);
    const { topic, encoding, sinceMs } = channel;
    topic.deliver(new Sample(toCdr(topic.layout.codec(), encoding, payload), sentMs, true));
    if (topic.sinks.size > 0 || performance.now() - sinceMs < BINDING_MS) return;
    const { name, type } = topic.endpoint;
    throw new Error(`Nothing here listens to ${quote(`/${name}`)} as ${type}.`);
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
