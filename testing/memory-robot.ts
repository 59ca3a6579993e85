// A test robot that is reached with no socket, so that a test can run it on a fake clock.
import { RosRobot, schemaOf, TheirCodec, type RobotTopic } from './ros-robot.ts';
import { codecFromSchema } from '../worker/messages/schema.ts';
import type { Layout } from '../worker/network/directory.ts';
import { Signal } from '../worker/network/signal.ts';
import type { RosPeer, RosService, RosTopic } from '../worker/ros/ros-peer.ts';

const unsupported = (): never => {
  throw new Error('This robot has only topics and services.');
};

function layout(type: string, { schema }: TheirCodec): Layout {
  let codec: ReturnType<Layout['codec']> | undefined;
  return { schema, codec: () => (codec ??= codecFromSchema(type, schema)) };
}

export class MemoryRobot extends RosRobot {
  isUp = true;
  /** What the peer says is waiting in its socket. */
  backlog = 0;
  /** Whether the server has stopped answering, with its socket still open. */
  hangs = false;
  isHeldUp = false;
  /** Each makes foxglove_bridge ask every node. */
  parameterRequests = 0;
  /** Each thing that a peer has sent, as `publish /cmd_vel`. */
  readonly sent: string[] = [];
  #link?: { peer: RosPeer; listeners: Map<string, (bytes: Uint8Array) => void>; sync(): void };

  readonly connect = async (): Promise<RosPeer> => {
    if (!this.isUp) throw new Error('Nothing answers.');
    const topics = new Map<string, RosTopic & { source: object }>();
    const services = new Map<string, RosService & { source: object }>();
    const listeners = new Map<string, (bytes: Uint8Array) => void>();
    const isOpen = (): boolean => this.#link?.peer === peer;
    const note = (what: string): boolean => isOpen() && this.sent.push(what) > 0;
    const peer: RosPeer = {
      protocol: 'foxglove',
      topics,
      services,
      actions: new Map(),
      changed: new Signal(),
      warned: new Signal(),
      closed: new Signal(),
      subscribe: (name, listener) => {
        note(`subscribe ${name}`);
        listeners.set(name, listener);
        const last = this.topics.get(name)?.last;
        if (last) queueMicrotask(() => listener(last));
        return () => void listeners.delete(name);
      },
      advertise: ({ name, type, layout: { schema } }) => {
        note(`advertise ${name} ${type}`);
        const codec = new TheirCodec(
          /^(?:geometry|sensor|std)_msgs/.test(type) ? schemaOf(type) : schema,
        );
        return {
          publish: (bytes) => note(`publish ${name}`) && this.record(name, codec.decode(bytes)),
          close: () => note(`unadvertise ${name}`),
        };
      },
      call: async (name, request) => {
        if (!note(`call ${name}`)) throw new Error('The connection was closed.');
        const service = this.services.get(name)!;
        return service.response.encode(await this.serve(service, service.request.decode(request)));
      },
      sendGoal: unsupported,
      getParameters: async () => {
        this.parameterRequests++;
        return [];
      },
      setParameters: unsupported,
      watchParameters: () => {
        this.parameterRequests++;
        return () => {};
      },
      confirm: (signal) =>
        new Promise((resolve, reject) => {
          if (this.hangs) signal.addEventListener('abort', () => reject(new Error('No answer.')));
          else resolve();
        }),
      fetchAsset: async (uri) => this.assets.get(uri) ?? unsupported(),
      backlog: () => this.backlog,
      isHeldUp: () => this.isHeldUp,
      close: () => {
        if (isOpen()) this.#link = undefined;
      },
    };
    const sync = (): void => {
      for (const [name, { source }] of topics)
        if (this.topics.get(name) !== source) topics.delete(name);
      for (const [name, { source }] of services)
        if (this.services.get(name) !== source) services.delete(name);
      for (const [name, source] of this.topics) {
        const { type, codec } = source;
        if (!topics.has(name))
          topics.set(name, { name, type, source, layout: layout(type, codec) });
      }
      for (const [name, source] of this.services) {
        if (services.has(name)) continue;
        const request = layout(`${source.type}_Request`, source.request);
        const response = layout(`${source.type}_Response`, source.response);
        services.set(name, { name, type: source.type, source, request, response });
      }
      peer.changed.emit();
    };
    this.#link = { peer, listeners, sync };
    sync();
    return peer;
  };

  /** As a crash would, until `isUp` is set again. */
  crash(): void {
    const link = this.#link;
    this.isUp = false;
    this.#link = undefined;
    link?.peer.closed.emit(new Error('The connection was lost.'));
  }

  /** The one that is connected. */
  get peer(): RosPeer | undefined {
    return this.#link?.peer;
  }

  subscriptions(name: string): number {
    return Number(this.#link?.listeners.has(name) ?? false);
  }

  addAction = unsupported;
  protected serverOptions = unsupported;
  protected accept = unsupported;

  protected deliver({ name }: RobotTopic, bytes: Uint8Array): void {
    this.#link?.listeners.get(name)?.(bytes);
  }

  protected override graphChanged(): void {
    this.#link?.sync();
  }
}
