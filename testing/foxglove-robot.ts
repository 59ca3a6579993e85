// A ROS 2 robot as foxglove_bridge shows it, on @foxglove/ws-protocol's own server, on loopback.
import { createRequire } from 'node:module';
import type {
  FoxgloveServer,
  IWebSocket,
  Parameter,
  ServiceCallRequest,
} from '@foxglove/ws-protocol';
import type { ServerOptions, WebSocket } from 'ws';
import {
  type ActionOptions,
  type RobotOptions,
  type RobotService,
  type RobotTopic,
  RosRobot,
  schemaOf,
  TheirCodec,
  type Values,
} from './ros-robot.ts';
import { addRover } from './ros-rover.ts';

const theirs = createRequire(import.meta.url)(
  '@foxglove/ws-protocol',
) as typeof import('@foxglove/ws-protocol');

export interface FoxgloveRobotOptions extends RobotOptions {
  /** The one that it takes. Under the default, the new name, it answers 400 to a client without it. */
  subprotocol?: 'foxglove.sdk.v1' | 'foxglove.websocket.v1';
  capabilities?: string[];
  encodings?: string[];
  /** Describes services by `requestSchema` and `responseSchema`, as bridges before 3.2 do. */
  oldServices?: boolean;
}

const CAPABILITIES = ['clientPublish', 'services', 'parameters', 'parametersSubscribe', 'assets'];

export class FoxgloveRobot extends RosRobot {
  /** For what a test wants to say by itself. It outlasts a restart. */
  readonly server: FoxgloveServer;
  readonly #options: FoxgloveRobotOptions;
  readonly #channelIds = new Map<RobotTopic, number>();
  readonly #serviceIds = new Map<RobotService, number>();
  /** Each client's channels, by the ids of its subscriptions. */
  readonly #subscriptions = new Map<WebSocket, Map<number, number>>();

  static async start(options: FoxgloveRobotOptions = {}): Promise<FoxgloveRobot> {
    const robot = new FoxgloveRobot(options);
    if (!options.bare) addRover(robot, options.stamped);
    await robot.listen();
    return robot;
  }

  private constructor(options: FoxgloveRobotOptions) {
    super();
    this.#options = options;
    this.port = options.port ?? 0;
    const server = (this.server = new theirs.FoxgloveServer({
      name: 'foxglove_bridge',
      capabilities: options.capabilities ?? CAPABILITIES,
      supportedEncodings: options.encodings ?? ['cdr'],
      metadata: { ROS_DISTRO: 'jazzy' },
    }));
    server.on('error', (error) => this.errors.push(error));
    server.on('message', ({ channel: { topic, encoding, schemaName, schema }, data }) => {
      if (encoding === 'json')
        return this.record(topic, JSON.parse(new TextDecoder().decode(data)) as Values);
      const known = this.topics.get(topic);
      const codec =
        known?.type === schemaName ? known.codec : new TheirCodec(schema ?? schemaOf(schemaName));
      // ROS delivers nothing to a subscriber of another type.
      if (!known || known.type === schemaName) this.record(topic, codec.decode(data));
      else this.errors.push(new Error(`${topic} is ${known.type}, not ${schemaName}.`));
    });
    server.on('serviceCallRequest', (request, client) => void this.#call(request, client));
    server.on('getParameters', ({ parameterNames, id }, client) => {
      const names = parameterNames.length > 0 ? parameterNames : [...this.parameters.keys()];
      server.publishParameterValues(this.#describe(names), id, client);
    });
    server.on('setParameters', ({ parameters, id }, client) => {
      for (const { name, value, type } of parameters) {
        const isReal =
          type?.startsWith('float64') ||
          [value].flat().some((item) => typeof item === 'number' && item % 1 !== 0);
        const bytes =
          type === 'byte_array' && new Uint8Array(Buffer.from(value as string, 'base64'));
        this.setParameter(name, bytes || (value as number), isReal);
      }
      if (id)
        server.publishParameterValues(
          this.#describe(parameters.map(({ name }) => name)),
          id,
          client,
        );
    });
    server.on('fetchAsset', ({ uri, requestId }, client) => {
      const bytes = this.assets.get(uri);
      const op = theirs.BinaryOpcode.FETCH_ASSET_RESPONSE;
      const { SUCCESS, ERROR } = theirs.FetchAssetStatus;
      server.sendFetchAssetResponse(
        bytes
          ? { op, requestId, status: SUCCESS, data: viewOf(bytes) }
          : { op, requestId, status: ERROR, error: `Failed to retrieve asset ${uri}` },
        client!,
      );
    });
  }

  subscriptions(name: string): number {
    const topic = this.topics.get(name);
    const id = topic && this.#channelIds.get(topic);
    return [...this.#subscriptions.values()].filter((held) => [...held.values()].includes(id!))
      .length;
  }

  /** Sends a frame of the test's own to every client. */
  sendRaw(frame: string | Uint8Array): void {
    for (const socket of this.#subscriptions.keys()) socket.send(frame);
  }

  /** As the hidden services and topic that `include_hidden` shows, with their flattened schemas. */
  addAction(name: string, type: string, options: ActionOptions): void {
    const id = 'unique_identifier_msgs/UUID goal_id\n';
    const goals = new Map<string, { controller: AbortController; ended: Promise<object> }>();
    const keyOf = (goalId: unknown): string => String((goalId as Values).uuid);
    const feedbackName = `${name}/_action/feedback`;
    this.addTopic(feedbackName, `${type}_FeedbackMessage`, { schema: id + options.feedback });
    this.addService(`${name}/_action/send_goal`, `${type}_SendGoal`, {
      request: id + options.goal,
      response: 'bool accepted\nbuiltin_interfaces/Time stamp',
      handle: ({ goal_id, ...goal }) => {
        if (options.accept?.(goal) === false) return { accepted: false };
        const controller = new AbortController();
        const ended = options
          .run(
            goal,
            (message) => this.publish(feedbackName, { goal_id, ...message }),
            controller.signal,
          )
          .then(
            (result) => ({ status: controller.signal.aborted ? 5 : 4, ...result }),
            () => ({ status: 6 }),
          );
        goals.set(keyOf(goal_id), { controller, ended });
        return { accepted: true };
      },
    });
    this.addService(`${name}/_action/get_result`, `${type}_GetResult`, {
      request: id,
      response: `int8 status\n${options.result}`,
      handle: ({ goal_id }) => goals.get(keyOf(goal_id))?.ended ?? { status: 0 },
    });
    this.addService(`${name}/_action/cancel_goal`, 'action_msgs/srv/CancelGoal', {
      request: 'action_msgs/GoalInfo goal_info',
      response: 'int8 return_code\naction_msgs/GoalInfo[] goals_canceling',
      handle: ({ goal_info }) => {
        goals.get(keyOf((goal_info as Values).goal_id))?.controller.abort();
        return { goals_canceling: [goal_info] };
      },
    });
  }

  protected serverOptions(): ServerOptions {
    const { subprotocol = 'foxglove.sdk.v1' } = this.#options;
    return {
      handleProtocols: (offered) => offered.has(subprotocol) && subprotocol,
      verifyClient: ({ req }, done) =>
        done(
          subprotocol !== 'foxglove.sdk.v1' ||
            !!req.headers['sec-websocket-protocol']?.includes(subprotocol),
          400,
        ),
    };
  }

  protected accept(socket: WebSocket): void {
    const held = new Map<number, number>();
    this.#subscriptions.set(socket, held);
    this.server.handleConnection(socket as unknown as IWebSocket, 'client');
    socket.on('close', () => this.#subscriptions.delete(socket));
    // The server tells only of a channel's first subscriber, and a latched topic needs each.
    socket.on('message', (text: Buffer, isBinary) => {
      if (isBinary || !text.includes('subscri')) return;
      const { subscriptions = [], subscriptionIds = [] } = JSON.parse(text.toString()) as {
        subscriptions?: { id: number; channelId: number }[];
        subscriptionIds?: number[];
      };
      for (const id of subscriptionIds) held.delete(id);
      for (const { id, channelId } of subscriptions) {
        held.set(id, channelId);
        const last = [...this.#channelIds].find(([, each]) => each === channelId)?.[0].last;
        const head = Buffer.alloc(13, 0).fill(1, 0, 1);
        head.writeUInt32LE(id, 1);
        if (last) socket.send(Buffer.concat([head, last]));
      }
    });
  }

  protected deliver(topic: RobotTopic, bytes: Uint8Array): void {
    this.server.sendMessage(
      this.#channelIds.get(topic)!,
      BigInt(Date.now()) * 1_000_000n,
      bytes as Uint8Array<ArrayBuffer>,
    );
  }

  protected override graphChanged(): void {
    for (const [topic, id] of this.#channelIds)
      if (this.topics.get(topic.name) !== topic && this.#channelIds.delete(topic))
        this.server.removeChannel(id);
    for (const [service, id] of this.#serviceIds)
      if (this.services.get(service.name) !== service && this.#serviceIds.delete(service))
        this.server.removeService(id);
    const describe = (schemaName: string, { schema }: TheirCodec) => ({
      encoding: 'cdr',
      schemaName,
      schemaEncoding: 'ros2msg',
      schema,
    });
    for (const topic of this.topics.values()) {
      if (this.#channelIds.has(topic)) continue;
      this.#channelIds.set(
        topic,
        this.server.addChannel({ topic: topic.name, ...describe(topic.type, topic.codec) }),
      );
    }
    for (const service of this.services.values()) {
      if (this.#serviceIds.has(service)) continue;
      const { name, type, request, response } = service;
      const sides = this.#options.oldServices
        ? { requestSchema: request.schema, responseSchema: response.schema }
        : {
            request: describe(`${type}_Request`, request),
            response: describe(`${type}_Response`, response),
          };
      this.#serviceIds.set(service, this.server.addService({ name, type, ...sides }));
    }
  }

  protected override parameterChanged(name: string): void {
    this.server.updateParameterValues(this.#describe([name]));
  }

  #describe(names: readonly string[]): Parameter[] {
    return names.flatMap((name): Parameter[] => {
      const { value, isReal } = this.parameters.get(name) ?? {};
      if (value === undefined) return [];
      if (value instanceof Uint8Array)
        return [{ name, value: Buffer.from(value).toString('base64'), type: 'byte_array' }];
      return [
        {
          name,
          value,
          ...(isReal && { type: Array.isArray(value) ? 'float64_array' : 'float64' }),
        },
      ];
    });
  }

  async #call(
    { serviceId, callId, encoding, data }: ServiceCallRequest,
    client: IWebSocket,
  ): Promise<void> {
    try {
      const [service] = [...this.#serviceIds].find(([, id]) => id === serviceId)!;
      const response = service.response.encode(
        await this.serve(service, service.request.decode(data)),
      );
      this.server.sendServiceCallResponse(
        { serviceId, callId, encoding, data: viewOf(response) },
        client,
      );
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      this.server.sendServiceCallFailure(
        { op: 'serviceCallFailure', serviceId, callId, message },
        client,
      );
    }
  }
}

function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}
