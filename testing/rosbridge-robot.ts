// A ROS 2 robot as rosbridge_suite shows it, on loopback. Its tests read it with roslib too.
import { encode, Tag } from 'cbor2';
import type { ServerOptions, WebSocket } from 'ws';
import {
  type ActionOptions,
  type RobotOptions,
  type RobotTopic,
  RosRobot,
  schemaOf,
  TheirCodec,
  type Values,
} from './ros-robot.ts';
import { addRover } from './ros-rover.ts';
import { describeParameter, rosapiOf, type RosapiAction } from './rosapi.ts';

export interface RosbridgeRobotOptions extends RobotOptions {
  /** Those that it knows. For any other it sends JSON. */
  compressions?: string[];
  /** JSON that is longer is sent in fragments. */
  fragmentSize?: number;
  /** The services of rosapi that it lacks, as `topics_and_raw_types`. */
  without?: string[];
  /** Whether it shows the nodes' own parameter services. */
  nodeServices?: boolean;
}

/** RFC 8746's tags for little-endian arrays. */
const TAGS = new Map<unknown, number>([
  [Uint16Array, 69],
  [Uint32Array, 70],
  [BigUint64Array, 71],
  [Int8Array, 72],
  [Int16Array, 77],
  [Int32Array, 78],
  [BigInt64Array, 79],
  [Float32Array, 85],
  [Float64Array, 86],
]);

function mapLeaves(value: unknown, leaf: (value: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, leaf));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return leaf(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapLeaves(item, leaf)]),
  );
}

function toCbor(frame: Values): Uint8Array {
  return encode(
    mapLeaves(frame, (value) => {
      if (!ArrayBuffer.isView(value)) return value;
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
      const tag = TAGS.get(value.constructor);
      return tag ? new Tag(tag, bytes) : bytes;
    }),
  );
}

/** As Python writes it: an integer has all its digits. */
function toJson(frame: Values): string {
  return JSON.stringify(frame, (_, value: unknown) => {
    if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return typeof value === 'bigint' ? `<integer ${value}>` : value;
  }).replace(/"<integer (-?\d+)>"/g, '$1');
}

/** Refuses what rosbridge does: a field that the type lacks, and null for a number. */
function fromJson(codec: TheirCodec, json: unknown): Values {
  const definitions = codec.definitions();
  function message({ definitions: fields }: (typeof definitions)[number], given: Values): Values {
    const entries = Object.entries(given).map(([key, value]) => {
      const { type, isArray, isComplex } = fields.find(({ name }) => name === key) ?? {};
      if (!type || value === null) throw new Error(`The message cannot have this ${key}`);
      if (isArray && typeof value === 'string')
        return [key, new Uint8Array(Buffer.from(value, 'base64'))];
      const one = (item: unknown): unknown => {
        if (isComplex)
          return message(
            definitions.find(({ name }) => name === type)!,
            item as Values,
          );
        return type.endsWith('int64') ? BigInt(item as string) : item;
      };
      return [key, isArray ? (value as unknown[]).map(one) : one(value)];
    });
    return Object.fromEntries(entries) as Values;
  }
  return codec.decode(codec.encode(message(definitions[0], (json ?? {}) as Values)));
}

interface Frame extends Values {
  op: string;
  id?: string;
  topic: string;
  type: string;
  service: string;
  action: string;
}

interface Client {
  socket: WebSocket;
  /** Each topic's compression. */
  subscriptions: Map<string, string>;
  advertised: Map<string, TheirCodec>;
}

export class RosbridgeRobot extends RosRobot {
  /** All that clients have sent. An integer beyond 2^53 is text here. */
  readonly frames: Values[] = [];
  readonly actions = new Map<string, RosapiAction & ActionOptions>();
  /** The types whose packages are not installed beside rosapi, which ends if asked their details. */
  readonly uninstalled = new Set<string>();
  readonly options: RosbridgeRobotOptions;
  readonly #clients = new Set<Client>();
  readonly #goals = new Map<unknown, AbortController>();
  #fragmented = 0;

  static async start(options: RosbridgeRobotOptions = {}): Promise<RosbridgeRobot> {
    const robot = new RosbridgeRobot(options);
    if (!options.bare) {
      addRover(robot, options.stamped);
      robot.addTopic('/parameter_events', 'rcl_interfaces/msg/ParameterEvent');
    }
    await robot.listen();
    return robot;
  }

  private constructor(options: RosbridgeRobotOptions) {
    super();
    this.options = options;
    this.port = options.port ?? 0;
  }

  subscriptions(name: string): number {
    return [...this.#clients].filter(({ subscriptions }) => subscriptions.has(name)).length;
  }

  /** Sends a frame of the test's own to every client. */
  sendRaw(frame: string | Uint8Array): void {
    for (const { socket } of this.#clients) socket.send(frame);
  }

  addAction(name: string, type: string, options: ActionOptions): void {
    const codecs = [options.goal, options.result, options.feedback].map(
      (text) => new TheirCodec(schemaOf(type, text)),
    );
    this.actions.set(name, { ...options, type, codecs });
  }

  protected serverOptions(): ServerOptions {
    return { handleProtocols: () => false };
  }

  protected accept(socket: WebSocket): void {
    const client: Client = { socket, subscriptions: new Map(), advertised: new Map() };
    this.#clients.add(client);
    socket.on('close', () => this.#clients.delete(client));
    // As the real one does, it tells the client nothing of these.
    socket.on('message', (text: Buffer) => {
      this.#handle(client, text.toString()).catch((error: unknown) => this.errors.push(error));
    });
  }

  protected deliver(topic: RobotTopic, bytes: Uint8Array): void {
    for (const client of this.#clients) this.#publish(client, topic, bytes);
  }

  protected override parameterChanged(full: string): void {
    const [, node, name] = /^([^.]*)\.(.*)$/.exec(full)!;
    const changed_parameters = [{ name, value: describeParameter(this.parameters.get(full)) }];
    if (this.topics.has('/parameter_events'))
      this.publish('/parameter_events', { node, changed_parameters });
  }

  #publish(client: Client, { name, codec }: RobotTopic, bytes: Uint8Array): void {
    const compression = client.subscriptions.get(name);
    const frame = (msg: object): Values => ({ op: 'publish', topic: name, msg });
    if (compression === 'cbor-raw') client.socket.send(toCbor(frame({ secs: 1, nsecs: 2, bytes })));
    else if (compression === 'cbor') client.socket.send(toCbor(frame(codec.decode(bytes))));
    else if (compression) this.#send(client, frame(codec.decode(bytes)));
  }

  #send({ socket }: Client, frame: Values): void {
    const text = toJson(frame);
    const { fragmentSize: size = Infinity } = this.options;
    if (text.length <= size) return socket.send(text);
    const [id, total] = [String(++this.#fragmented), Math.ceil(text.length / size)];
    for (let num = 0; num < total; num++)
      socket.send(
        JSON.stringify({
          op: 'fragment',
          id,
          data: text.slice(num * size, (num + 1) * size),
          num,
          total,
        }),
      );
  }

  async #handle(client: Client, text: string): Promise<void> {
    const frame = JSON.parse(text.replace(/(?<=[:,[])-?\d{16,}(?=[,\]}])/g, '"$&"')) as Frame;
    this.frames.push(frame);
    const { op, topic: name, type } = frame;
    const topic = this.topics.get(name);
    if (type && topic && type !== topic.type)
      throw new Error(`${name} is ${topic.type}, not ${type}`);
    if (op === 'subscribe') {
      const { compressions = ['cbor', 'cbor-raw'] } = this.options;
      client.subscriptions.set(
        name,
        compressions.find((known) => known === frame.compression) ?? 'none',
      );
      if (topic?.last) this.#publish(client, topic, topic.last);
    } else if (op === 'unsubscribe') client.subscriptions.delete(name);
    else if (op === 'advertise')
      client.advertised.set(name, topic?.codec ?? new TheirCodec(schemaOf(type)));
    else if (op === 'unadvertise') client.advertised.delete(name);
    else if (op === 'publish') this.record(name, fromJson(client.advertised.get(name)!, frame.msg));
    else if (op === 'call_service') await this.#call(client, frame);
    else if (op === 'send_action_goal') await this.#run(client, frame);
    else if (op === 'cancel_action_goal') this.#goals.get(frame.id)?.abort();
    else throw new Error(`Unknown operation: ${op}`);
  }

  async #call(client: Client, { id, service: given, args }: Frame): Promise<void> {
    const name = given.replace(/^\/?/, '/');
    const answer = (result: boolean, values: unknown): void =>
      this.#send(client, { op: 'service_response', id, service: given, values, result });
    try {
      const [service, builtIn] = [this.services.get(name), rosapiOf(this).get(name)];
      if (builtIn) return answer(true, builtIn(args as Values));
      if (!service) throw new Error(`Service ${name} does not exist`);
      const response = await this.serve(service, fromJson(service.request, args));
      answer(true, service.response.decode(service.response.encode(response)));
    } catch (error) {
      answer(false, (error as Error).message);
    }
  }

  async #run(client: Client, { id, action: name, args }: Frame): Promise<void> {
    const action = this.actions.get(name)!;
    const send = (op: string, rest: Values): void =>
      this.#send(client, { op, id, action: name, ...rest });
    const goal = fromJson(action.codecs[0], args);
    if (action.accept?.(goal) === false)
      return send('action_result', {
        values: 'Action goal was rejected',
        status: 0,
        result: false,
      });
    const controller = new AbortController();
    this.#goals.set(id, controller);
    const ended = await action
      .run(goal, (values) => send('action_feedback', { values }), controller.signal)
      .then(
        (values) => ({ values, status: controller.signal.aborted ? 5 : 4 }),
        () => ({ values: {}, status: 6 }),
      );
    send('action_result', { ...ended, result: true });
  }
}
