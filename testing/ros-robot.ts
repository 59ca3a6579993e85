// A plain ROS 2 robot for the test servers to serve. Its definitions and its codec are Foxglove's.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { type ServerOptions, type WebSocket, WebSocketServer } from 'ws';

// These are CommonJS bundles, whose names Node cannot import.
const require = createRequire(import.meta.url);
const { parse } = require('@foxglove/rosmsg') as typeof import('@foxglove/rosmsg');
const { MessageReader, MessageWriter } =
  require('@foxglove/rosmsg2-serialization') as typeof import('@foxglove/rosmsg2-serialization');
const DEFINITIONS = join(
  dirname(require.resolve('@foxglove/rosmsg-msgs-common/package.json')),
  'msgdefs/ros2jazzy',
);

export type Values = Record<string, unknown>;

const RULE = '='.repeat(80);

/** The text of a standard type, without those that it uses. */
function standardText(type: string): string | undefined {
  const path = join(DEFINITIONS, `${type.replace(/\/(?:msg\/)?/, '/msg/')}.msg`);
  return existsSync(path) ? readFileSync(path, 'utf8').split(RULE)[0] : undefined;
}

/** A type's full schema as a bridge writes it: `text`, then each standard type that it lacks. */
export function schemaOf(type: string, text = standardText(type)): string {
  if (text === undefined) throw new Error(`${type} is not a standard type. Give its schema.`);
  let schema = text;
  const seen = new Set(Array.from(text.matchAll(/^MSG: (\S+)/gm), ([, name]) => name));
  function append(owner: string, members: string): void {
    for (const [, used] of members.matchAll(/^[ \t]*((?:\w+\/)*[A-Z]\w*)[[ \t]/gm)) {
      const name = used.includes('/') ? used : `${owner.split('/')[0]}/${used}`;
      const inner = seen.has(name) ? undefined : standardText(name);
      if (inner === undefined) continue;
      seen.add(name);
      schema += `\n${RULE}\nMSG: ${name}\n${inner}`;
      append(name, inner);
    }
  }
  append(type, text);
  return schema;
}

export class TheirCodec {
  readonly schema: string;
  #writer: InstanceType<typeof MessageWriter> | undefined;
  #reader: InstanceType<typeof MessageReader> | undefined;

  constructor(schema: string) {
    this.schema = schema;
  }

  definitions(): ReturnType<typeof parse> {
    return parse(this.schema, { ros2: true });
  }

  encode(message: object): Uint8Array {
    return (this.#writer ??= new MessageWriter(this.definitions())).writeMessage(message);
  }

  decode(bytes: ArrayBufferView): Values {
    // Its arrays are views, which must be aligned.
    const copy = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength).slice();
    return (this.#reader ??= new MessageReader(this.definitions())).readMessage<Values>(copy);
  }
}

export interface TopicOptions {
  /** The `.msg` text of a type that is not standard, with any such types that it uses. */
  schema?: string;
  /** Its last message is sent to each new subscriber. */
  latched?: boolean;
  /** Makes a message `hz` times a second, 10 by default, while someone subscribes. */
  make?: (count: number) => object;
  hz?: number;
}

export interface RobotTopic extends TopicOptions {
  name: string;
  type: string;
  codec: TheirCodec;
  last?: Uint8Array;
  timer?: NodeJS.Timeout;
}

export interface ServiceOptions {
  /** The `.msg` text of each side. */
  request: string;
  response: string;
  /** What it throws is the call's failure. */
  handle: (request: Values) => object | Promise<object>;
}

export interface RobotService {
  name: string;
  type: string;
  request: TheirCodec;
  response: TheirCodec;
  handle: ServiceOptions['handle'];
}

export interface ActionOptions {
  goal: string;
  result: string;
  feedback: string;
  accept?: (goal: Values) => boolean;
  /** The goal is canceled if `signal` has aborted by its end, and aborted if this throws. */
  run: (goal: Values, feedback: (message: object) => void, signal: AbortSignal) => Promise<object>;
}

export interface Received {
  name: string;
  message: Values;
  /** By `performance.now()`. */
  atMs: number;
}

export interface Command {
  /** Forward, left and yaw rate. */
  velocity: [number, number, number];
  atMs: number;
}

export interface RobotParameter {
  value: boolean | number | string | boolean[] | number[] | string[] | Uint8Array;
  isReal?: boolean;
  readOnly?: boolean;
}

export interface RobotOptions {
  port?: number;
  /** Whether `/cmd_vel` is a TwistStamped. */
  stamped?: boolean;
  /** Starts with no topics, services or parameters. */
  bare?: boolean;
}

export abstract class RosRobot {
  readonly topics = new Map<string, RobotTopic>();
  readonly services = new Map<string, RobotService>();
  /** By `/node.name`. */
  readonly parameters = new Map<string, RobotParameter>();
  readonly assets = new Map<string, Uint8Array>();
  /** What clients have published, and the calls that they have made. Both outlast a restart. */
  readonly received: Received[] = [];
  readonly calls: Received[] = [];
  /** What went wrong in serving a client. */
  readonly errors: unknown[] = [];
  port = 0;
  #server: WebSocketServer | undefined;
  #requests = new Map<WebSocket, IncomingMessage>();

  get url(): string {
    return `ws://127.0.0.1:${this.port}`;
  }

  get clients(): number {
    return this.#requests.size;
  }

  /** What has come on `/cmd_vel`. */
  get commands(): Command[] {
    type Twist = Record<'linear' | 'angular', Record<'x' | 'y' | 'z', number>>;
    return this.received
      .filter(({ name }) => name === '/cmd_vel')
      .map(({ message, atMs }) => {
        const { linear, angular } = (message.twist ?? message) as Twist;
        return { velocity: [linear.x, linear.y, angular.z], atMs };
      });
  }

  /** How many clients subscribe to this topic now. */
  abstract subscriptions(name: string): number;
  abstract addAction(name: string, type: string, options: ActionOptions): void;
  protected abstract serverOptions(): ServerOptions;
  protected abstract accept(socket: WebSocket): void;
  protected abstract deliver(topic: RobotTopic, bytes: Uint8Array): void;
  /** After a topic or service has come or gone. */
  protected graphChanged(): void {}
  protected parameterChanged(_name: string): void {}

  addTopic(name: string, type: string, options: TopicOptions = {}): void {
    this.removeTopic(name);
    const codec = new TheirCodec(schemaOf(type, options.schema));
    const topic: RobotTopic = { ...options, name, type, codec };
    const { make, hz = 10 } = options;
    let count = 0;
    if (make) {
      const tick = (): unknown => this.subscriptions(name) && this.publish(name, make(count++));
      topic.timer = setInterval(tick, 1000 / hz).unref();
    }
    this.topics.set(name, topic);
    this.graphChanged();
  }

  removeTopic(name: string): void {
    clearInterval(this.topics.get(name)?.timer);
    if (this.topics.delete(name)) this.graphChanged();
  }

  /** Bytes are sent as they are. */
  publish(name: string, message: object): void {
    const topic = this.topics.get(name);
    if (!topic) throw new Error(`The robot has no topic ${name}.`);
    const bytes = message instanceof Uint8Array ? message : topic.codec.encode(message);
    if (topic.latched) topic.last = bytes;
    this.deliver(topic, bytes);
  }

  addService(name: string, type: string, options: ServiceOptions): void {
    const [request, response] = [options.request, options.response].map(
      (text) => new TheirCodec(schemaOf(type, text)),
    );
    this.services.set(name, { name, type, request, response, handle: options.handle });
    this.graphChanged();
  }

  removeService(name: string): void {
    if (this.services.delete(name)) this.graphChanged();
  }

  /** As a node does, it keeps the old value if the new one is of another type. */
  setParameter(name: string, value: RobotParameter['value'], isReal = false): void {
    const held = this.parameters.get(name);
    if (!held || held.readOnly || held.value.constructor !== value.constructor) return;
    if (isReal !== (held.isReal ?? false)) return;
    held.value = value;
    this.parameterChanged(name);
  }

  /** On its old port, if it has had one. */
  async listen(): Promise<void> {
    const options = { ...this.serverOptions(), host: '127.0.0.1', port: this.port };
    const server = (this.#server = new WebSocketServer(options));
    server.on('connection', (socket, request) => {
      this.#requests.set(socket, request);
      socket.on('close', () => this.#requests.delete(socket));
      socket.on('error', (error) => this.errors.push(error));
      this.accept(socket);
    });
    await once(server, 'listening');
    this.port = (server.address() as AddressInfo).port;
  }

  /** Stops reading and writing without closing, as behind a cut cable. */
  freeze(): void {
    for (const [socket, request] of this.#requests) {
      socket.pause();
      request.socket.cork();
    }
  }

  /** Drops every client, as a crash would, until `listen`. */
  async stop(): Promise<void> {
    const server = this.#server;
    this.#server = undefined;
    if (!server) return;
    const gone = Array.from(server.clients, (socket) => once(socket, 'close'));
    for (const socket of server.clients) socket.terminate();
    await Promise.all([...gone, new Promise((resolve) => server.close(resolve))]);
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.listen();
  }

  async close(): Promise<void> {
    for (const { timer } of this.topics.values()) clearInterval(timer);
    await this.stop();
  }

  protected record(name: string, message: Values): void {
    this.received.push({ name, message, atMs: performance.now() });
  }

  protected async serve(service: RobotService, request: Values): Promise<object> {
    this.calls.push({ name: service.name, message: request, atMs: performance.now() });
    return service.handle(request);
  }
}
