// A Raft between UDP sockets.
import type { Socket } from 'node:dgram';
import { isIP, isIPv6 } from 'node:net';
import { DataFault } from '../../worker/learning/policy/data-checks.ts';
import { Raft } from '../../worker/transport/raft.ts';
import type { CarrierStats, RaftStats, StreamStats } from '../../worker/transport/stats.ts';
import { isWildcard } from '../security/addresses.ts';
import { formatAddress, type Endpoint } from './address.ts';
import { raftSettings, type TunnelConfig } from './config.ts';
import { addressOf, bind, Outlet, resolveHost } from './sockets.ts';

/** The addresses that a stream or a carrier really has, and how many sends the system refused. */
export interface Ends {
  input?: string;
  output?: string;
  sendErrors: number;
}

export interface TunnelStats extends RaftStats {
  carriers: (CarrierStats & Ends)[];
  streams: (StreamStats & Ends)[];
}

type Pair = { input?: Endpoint; output?: Endpoint };

const isLoopback = (host: string): boolean => host === '::1' || host.startsWith('127.');

export class Tunnel {
  readonly #config: TunnelConfig;
  readonly #warn: (message: string) => void;
  readonly #sockets = new Set<Socket>();
  readonly #inputs = new Map<Endpoint | undefined, Socket>();
  readonly #outputs = new Map<Endpoint | undefined, { to: Endpoint; outlet: Outlet }>();
  #raft?: Raft;

  private constructor(config: TunnelConfig, warn: (message: string) => void) {
    this.#config = config;
    this.#warn = warn;
  }

  /** Fails with a `DataFault` if an address cannot be used. */
  static async open(config: TunnelConfig, warn: (message: string) => void): Promise<Tunnel> {
    const tunnel = new Tunnel(config, warn);
    try {
      await tunnel.#open();
      return tunnel;
    } catch (error) {
      tunnel.close();
      throw error;
    }
  }

  stats(): TunnelStats {
    const stats = this.#raft!.getStats();
    const { carriers, streams } = this.#config;
    return {
      ...stats,
      carriers: stats.carriers.map((carrier, i) => ({ ...carrier, ...this.#ends(carriers[i]) })),
      streams: stats.streams.map((stream, i) => ({ ...stream, ...this.#ends(streams[i]) })),
    };
  }

  close(): void {
    this.#raft?.close();
    for (const socket of this.#sockets) socket.close();
    this.#sockets.clear();
  }

  async #open(): Promise<void> {
    const { streams, carriers } = this.#config;
    const taken = new Map<string, Endpoint>();
    for (const { input } of [...streams, ...carriers]) if (input) await this.#listen(input, taken);
    for (const stream of streams) await this.#openOutput(stream);
    for (const { input, output } of carriers) {
      const from = (await this.#openOutput({ input, output }))!;
      this.#refuseLoop(output);
      if (from !== this.#inputs.get(input)) from.on('message', this.#receive);
    }

    const settings = raftSettings(this.#config, (output) => this.#outputs.get(output)!.outlet.send);
    const raft = await Raft.create(settings, { onError: (error) => this.#warn(String(error)) });
    this.#raft = raft;
    for (const { input, stream_handle: handle } of streams)
      this.#inputs.get(input)?.on('message', (datagram) => raft.send(handle, datagram));
    for (const socket of new Set(carriers.map(({ input }) => this.#inputs.get(input)!)))
      socket.on('message', this.#receive);
  }

  /** Where a packet came from is not looked at, since NATs and relays change that. */
  readonly #receive = (packet: Uint8Array): void => void this.#raft?.receive(packet);

  async #bind(endpoint: Endpoint): Promise<Socket> {
    const socket = await bind(endpoint);
    this.#sockets.add(socket);
    return socket;
  }

  /** Carriers may share an input, because a packet says which it is of. */
  async #listen(input: Endpoint, taken: Map<string, Endpoint>): Promise<void> {
    const resolved = await resolveHost(input);
    const other = taken.get(formatAddress(resolved));
    if (other?.path[0] === 'streams') {
      const problem = `is also the input of streams[${other.path[1]}]`;
      throw new DataFault(input.path, problem, 'Give each its own port.');
    }
    const socket = this.#inputs.get(other) ?? (await this.#bind(resolved));
    this.#inputs.set(input, socket);
    taken.set(formatAddress(addressOf(socket)), input);
  }

  /** It sends from the input's socket where that can reach it, so that answers find their way back. */
  async #openOutput({ input, output }: Pair): Promise<Socket | undefined> {
    if (!output) return undefined;
    const own = this.#inputs.get(input);
    const from = own ? addressOf(own).host : '';
    const to = await resolveHost(output, from === '::' ? 4 : isIP(from) || 4);
    const staysHere = isLoopback(to.host) || isWildcard(to.host);
    const reaches =
      (from === '::' || isIP(from) === isIP(to.host)) && (staysHere || !isLoopback(from));
    const [loopback, wildcard] = isIPv6(to.host) ? ['::1', '::'] : ['127.0.0.1', '0.0.0.0'];
    const host = staysHere ? loopback : wildcard;
    const socket = own && reaches ? own : await this.#bind({ ...to, host, port: 0 });
    const outlet = new Outlet(socket, to, (code) =>
      this.#warn(`cannot send to ${formatAddress(to)} (${code}). The tunnel keeps trying.`),
    );
    this.#outputs.set(output, { to, outlet });
    return socket;
  }

  #refuseLoop(output: Endpoint): void {
    const { to } = this.#outputs.get(output)!;
    for (const socket of this.#inputs.values()) {
      const { host, port } = addressOf(socket);
      const takesAll = host === '::' || (host === '0.0.0.0' && !isIPv6(to.host));
      if (port === to.port && (host === to.host || (takesAll && isLoopback(to.host))))
        throw new DataFault(to.path, 'is an input of this tunnel', "Give the other end's input.");
    }
  }

  #ends({ input, output }: Pair): Ends {
    const [socket, sending] = [this.#inputs.get(input), this.#outputs.get(output)];
    return {
      input: socket && formatAddress(addressOf(socket)),
      output: sending && formatAddress(sending.to),
      sendErrors: sending?.outlet.errors ?? 0,
    };
  }
}
