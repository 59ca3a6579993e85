import { quote } from '../formats/problem.ts';
import type { Connection } from '../network/connection.ts';
import type { Directory } from '../network/directory.ts';
import { toError } from '../network/errors.ts';
import type { NetworkNode } from '../network/node.ts';
import { decodeClientFrame } from '../ros/foxglove/frames.ts';
import { AssetQueue } from './asset-queue.ts';
import type { Assets } from './assets.ts';
import { Channels } from './channels.ts';
import type { ClientSocket } from './client-socket.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { Parameters } from './parameters.ts';
import { ENCODINGS } from './payload.ts';
import { Publications } from './publications.ts';
import { Request } from './request.ts';
import { Services } from './services.ts';

/** What the sessions of one server share. */
export interface Served {
  readonly directory: Directory;
  readonly assets: Assets;
}

/** One client's conversation, carried out by a node of its own on a connection to the robot. */
export class Session {
  readonly #socket: ClientSocket;
  readonly #channels: Channels;
  readonly #publications: Publications;
  readonly #services: Services;
  readonly #parameters: Parameters;
  readonly #assets: AssetQueue;

  constructor(socket: ClientSocket, node: NetworkNode, connection: Connection, served: Served) {
    const { directory } = connection;
    this.#socket = socket;
    this.#channels = new Channels(socket, served.directory, (topic, bytes) =>
      served.assets.rewrite(topic, bytes),
    );
    this.#publications = new Publications(socket, node, connection);
    this.#services = new Services(socket, node.context.network.id);
    this.#parameters = new Parameters(socket, node.createParameterClient({ connection }));
    this.#assets = new AssetQueue(socket, served.assets);

    socket.tell('serverInfo', {
      name: `Sultana ${connection.id}`,
      capabilities: ['clientPublish', 'services', 'parameters', 'parametersSubscribe', 'assets'],
      supportedEncodings: ENCODINGS,
      // By this alone Lichtblick knows ROS 2, and offers the standard types to publish.
      metadata: { ROS_DISTRO: 'humble' },
      sessionId: connection.id,
    });
    const offer = (): void => {
      if (connection.state !== 'open') return socket.close(connection.error?.message);
      this.#channels.offer(directory.topics.values());
      this.#services.offer(directory.services.values());
    };
    connection.onChange(offer);
    offer();
  }

  /** A bad message is answered with a status, and the conversation goes on. */
  receive(message: string | Uint8Array, sentMs: number): void {
    this.#attempt(() => {
      if (typeof message === 'string') return this.#obey(new Request(JSON.parse(message)), sentMs);
      const frame = decodeClientFrame(message);
      if (!frame) throw new RangeError(`The binary opcode ${message[0]} is not supported.`);
      if (frame.op === 'request') return this.#services.call(frame, sentMs);
      return this.#publications.publish(frame.channelId, frame.payload, sentMs);
    });
  }

  close(): void {
    this.#channels.close();
    this.#parameters.close();
    this.#assets.close();
  }

  #obey(request: Request, sentMs: number): Promise<void> | void {
    const op = request.text('op');
    const each = <T>(items: T[], work: (item: T) => void): void => {
      if (items.length > GATEWAY_LIMITS.listItems)
        throw new RangeError(`${quote(op)} has too long a list.`);
      for (const item of items) this.#attempt(() => work(item));
    };
    switch (op) {
      case 'subscribe':
        return each(request.objects('subscriptions'), (one) => this.#channels.subscribe(one));
      case 'unsubscribe':
        return each(request.ids('subscriptionIds'), (id) => this.#channels.unsubscribe(id));
      case 'advertise':
        return each(request.objects('channels'), (one) => this.#publications.advertise(one));
      case 'unadvertise':
        return each(request.ids('channelIds'), (id) => this.#publications.unadvertise(id));
      case 'getParameters':
        return this.#parameters.get(request.texts('parameterNames'), request.optionalText('id'));
      case 'setParameters':
        return this.#parameters.set(request, sentMs);
      case 'subscribeParameterUpdates':
        return this.#parameters.watch(request.texts('parameterNames'));
      case 'unsubscribeParameterUpdates':
        return this.#parameters.unwatch(request.texts('parameterNames'));
      case 'fetchAsset':
        return this.#assets.fetch(request.id('requestId'), request.text('uri'));
      default:
        throw new RangeError(`The operation ${quote(op)} is not supported.`);
    }
  }

  #attempt(work: () => Promise<void> | void): void {
    const complain = (error: unknown): void => this.#socket.complain(toError(error).message);
    try {
      work()?.catch(complain);
    } catch (error) {
      complain(error);
    }
  }
}
