import { Bridge, SET_PROFILE } from '../bridge/bridge.ts';
import { NetworkError, toError, type NetworkErrorCode } from '../network/errors.ts';
import { addressOf, SUBPROTOCOL, type Port } from '../network/link.ts';
import type { DialMessages } from '../network/message-socket.ts';
import { Network } from '../network/network.ts';
import { ParameterContainer } from '../parameters/container.ts';
import type { Outcome } from '../robot/messages.ts';
import { connectRos } from '../ros/connect.ts';
import type { RosPeer, RosProtocol } from '../ros/ros-peer.ts';
import { withinMs } from '../ros/session.ts';

/** There is no owner but the user, whose consent is asked for the whole. */
const EVERYTHING = { topic: ['*'], service: ['*'], action: ['*'], parameter: ['*'] };
/** For the robot's graph to come, once its server has answered. */
const GRAPH_MS = 10_000;

export interface DirectOptions {
  url: string;
  protocol?: RosProtocol;
  timeoutMs: number;
  reconnect: boolean;
}

/** As plain data, since an error loses its class between threads. `ours` is a Sultana server. */
export interface DirectFailure {
  code: NetworkErrorCode | 'ours';
  message: string;
}

/** A bridge in the studio's own worker. It writes nothing to the robot until it is allowed to. */
export class DirectRobot {
  readonly #dial: DialMessages;
  readonly #network = new Network({ id: 'ros2', parameters: new ParameterContainer() });
  readonly #setProfile = this.#network
    .createNode('direct')
    .createClient<{ data: string }, Outcome>(SET_PROFILE, undefined);
  #bridge?: Bridge;
  #metOurs = false;

  constructor(dial: DialMessages) {
    this.#dial = dial;
  }

  /** Serves the robot to the network that holds the other end of the port. */
  async open(options: DirectOptions, port: Port): Promise<DirectFailure | undefined> {
    let first: RosPeer | undefined;
    try {
      first = await this.#connect(options);
    } catch (error) {
      const code = error instanceof NetworkError ? error.code : 'unavailable';
      return { code: this.#metOurs ? 'ours' : code, message: toError(error).message };
    }
    const connect = async (signal: AbortSignal): Promise<RosPeer> => {
      const peer = first;
      first = undefined;
      return peer ?? (options.reconnect ? this.#connect(options, signal) : new Promise(() => {}));
    };
    const address = addressOf(new URL(options.url));
    this.#bridge = new Bridge(this.#network, {
      connect,
      address,
      allow: EVERYTHING,
      readOnly: true,
    });
    this.#network.accept(port).catch(() => this.close());
    return undefined;
  }

  allowCommands(allowed: boolean): void {
    if (this.#bridge) this.#bridge.readOnly = !allowed;
  }

  /** Empty text goes back to the guess. */
  setProfile(text: string): Promise<Outcome> {
    return this.#setProfile.call({ data: text });
  }

  /** Resolves when what ends any motion has been sent. */
  async close(): Promise<void> {
    await this.#bridge?.close();
    this.#network.close();
  }

  #connect({ url, protocol, timeoutMs }: DirectOptions, signal?: AbortSignal): Promise<RosPeer> {
    // Our servers speak Foxglove too, but prefer their own protocol wherever it is offered.
    const dial: DialMessages = async (to, offers, outer) => {
      const asked = offers.length > 0 ? [...new Set([...offers, SUBPROTOCOL])] : [];
      const socket = await withinMs(timeoutMs, outer, (limit) => this.#dial(to, asked, limit));
      if (socket.subprotocol !== SUBPROTOCOL) return socket;
      socket.close();
      this.#metOurs = true;
      throw new NetworkError('protocol', `${addressOf(to)} is a Sultana server.`);
    };
    return withinMs(timeoutMs + GRAPH_MS, signal, (limit) =>
      connectRos(new URL(url), dial, limit, { protocol }),
    );
  }
}
