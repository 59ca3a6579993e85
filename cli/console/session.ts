import { quote } from '../../worker/formats/problem.ts';
import type { Connection } from '../../worker/network/connection.ts';
import { NetworkError } from '../../worker/network/errors.ts';
import type { Credentials, DiscoveredPeer } from '../../worker/network/host.ts';
import type { Network } from '../../worker/network/network.ts';
import type { NetworkNode } from '../../worker/network/node.ts';
import type { ParameterClient } from '../../worker/network/parameter-client.ts';
import type { Publisher } from '../../worker/network/publisher.ts';
import type { ParameterDescription } from '../../worker/parameters/value.ts';
import { ControlClient } from '../../worker/safety/control-client.ts';
import type { Printer } from './printer.ts';
import type { Subscription } from './subscription.ts';
import { until } from './waiting.ts';

/** From the start: one round of announcements, or three if nothing is heard. */
const DISCOVERY_MS = { least: 1200, most: 3000 };

/** A connection, and all that ends with it. */
export interface Peer {
  readonly connection: Connection;
  readonly node: NetworkNode;
  readonly parameters: ParameterClient;
  readonly publishers: Map<string, Publisher>;
  readonly control: ControlClient;
  /** Ends the latest `deadman`. */
  letGo?: () => void;
  /** When the connection last came back after a loss. */
  regainedMs: number;
}

/** What one command is run with. */
export interface Context {
  session: Session;
  /** Aborted by Ctrl+C, and when the console closes. */
  signal: AbortSignal;
  /** When the command was given. It may have waited behind others since. */
  givenMs: number;
  /** In a script: whether another command waits behind this one. */
  isFollowed?: () => boolean;
}

/** The state of a console: at most one peer, and the topics that are being printed. */
export class Session {
  readonly network: Network;
  readonly printer: Printer;
  readonly timeoutMs: number;
  readonly subscriptions = new Set<Subscription>();
  peer?: Peer;
  readonly #credentials: Credentials;
  readonly #closing = new AbortController();
  readonly #startMs = performance.now();

  constructor(
    network: Network,
    printer: Printer,
    timeoutMs: number,
    credentials: Credentials = {},
  ) {
    this.#credentials = credentials;
    this.network = network;
    this.printer = printer;
    this.timeoutMs = timeoutMs;
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  async discover(signal: AbortSignal): Promise<DiscoveredPeer[]> {
    const settled = (): boolean => {
      const heard = this.network.getAllConnections().length > 0;
      return performance.now() - this.#startMs >= DISCOVERY_MS[heard ? 'least' : 'most'];
    };
    await until(settled, Infinity, signal);
    return this.network.getAllConnections();
  }

  /** The old peer is left first, so that after a failure no command can reach the wrong robot. */
  async connect(target: string, signal: AbortSignal, port?: number): Promise<void> {
    this.#disconnect();
    const { network } = this;
    const dialing =
      port === undefined
        ? network.connect(target, this.#credentials)
        : network.connect(target, port, this.#credentials);
    let settled = false;
    const settle = (): boolean => (settled = true);
    dialing.then(settle, settle);
    try {
      await until(() => settled, Infinity, signal);
    } catch (error) {
      dialing.then((unwanted) => unwanted.close(), settle);
      throw error;
    }
    const connection = await dialing;
    const node = network.createNode('console');
    const parameters = node.createParameterClient({ connection });
    const control = new ControlClient(node, connection);
    this.peer = {
      connection,
      node,
      parameters,
      control,
      publishers: new Map(),
      regainedMs: -Infinity,
    };
    this.#announceChanges(this.peer);
    this.printer.notice(`Connected to ${describe(connection)}.`);
  }

  /** The peer, which may be away for now. */
  chosen(): Peer {
    if (this.peer) return this.peer;
    throw new Error('There is no connection. Write "con ID" or "con ADDRESS" first.');
  }

  connected(): Peer {
    const peer = this.chosen();
    if (peer.connection.state === 'open') return peer;
    throw new Error(`The connection to ${quote(peer.connection.id)} is lost, so nothing was sent.`);
  }

  /** The peer, for a command that may move it. One that has waited through an outage is stale. */
  commanded(givenMs: number): Peer {
    const peer = this.connected();
    if (givenMs >= peer.regainedMs) return peer;
    throw new Error('The connection was lost after this command was given, so it was not sent.');
  }

  async parameters(): Promise<ParameterDescription[]> {
    const { parameters, connection } = this.connected();
    if (!parameters.isAvailable()) throw new Error(`${quote(connection.id)} offers no parameters.`);
    return parameters.get();
  }

  unsubscribe(): void {
    for (const subscription of this.subscriptions) subscription.close();
  }

  close(): void {
    if (this.closed.aborted) return;
    this.#closing.abort();
    this.#disconnect();
    this.network.close();
  }

  #disconnect(): void {
    this.unsubscribe();
    this.peer?.control.close();
    this.peer?.node.close();
    this.peer?.connection.close();
    this.peer = undefined;
  }

  #announceChanges(peer: Peer): void {
    const { connection, control } = peer;
    let { state } = connection;
    let known: string | undefined;
    control.changed.add(() => {
      if (!control.standing) return;
      const { holder_seat, asker_seat, armed, stopped, news } = control.standing.state;
      const now = [holder_seat, asker_seat, armed, stopped].join();
      if ((known ?? now) !== now) this.printer.notice(news);
      known = now;
    });
    connection.onChange(() => {
      if (connection.state === state) return;
      state = connection.state;
      if (state === 'reconnecting')
        this.printer.notice(`Lost ${connection.id}. ${connection.error?.message} Trying again.`);
      if (connection.error instanceof NetworkError && connection.error.code === 'unpaired')
        this.printer.notice(`Gave up ${connection.id}. ${connection.error.message}`);
      if (state !== 'open') return;
      peer.regainedMs = performance.now();
      this.printer.notice(`Reconnected to ${describe(connection)}.`);
    });
  }
}

function describe({ id, address }: Connection): string {
  return `${id} at ${address}`;
}
