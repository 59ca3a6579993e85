// What a network needs of its platform. `sultana/node` has the one with servers, TCP and discovery.
import { NetworkError } from './errors.ts';
import { dialWebSocket, portLink, RAFT_SUBPROTOCOL, type Link, type Port } from './link.ts';
import type { MessageSocket } from './message-socket.ts';
import type { RaftLinkOptions } from './raft/raft-link.ts';
import type { Defer } from './turns.ts';

/** Another protocol on a WebSocket server's port, whose clients become peers like any other. */
export interface Gateway {
  readonly subprotocols: readonly string[];
  adapt(socket: MessageSocket): Link;
}

export interface ListenOptions {
  /** `tcp` by default. */
  type?: 'tcp' | 'websocket';
  /** By default 9002 for WebSocket, and any free one for TCP. */
  port?: number;
  /** The address to listen on; loopback by default. */
  host?: string;
  /** Web pages that may connect besides those on loopback, as `https://example.org`. */
  allowedOrigins?: readonly string[];
  /** Whether a peer that uses Raft may add WebRTC to its WebSocket; true by default. */
  webRtc?: boolean;
  /** @internal */
  gateway?: Gateway;
}

export interface Server {
  readonly type: 'tcp' | 'websocket';
  readonly host: string;
  readonly port: number;
  /** What `connect` takes. */
  readonly address: string;
  /** @internal Of a peer that comes by the interface with this address. */
  readonly needsTls?: (address: string) => boolean;
  /** Stops listening. Connections that it has accepted stay. */
  close(): void;
}

export interface DiscoveryOptions {
  /** Names or IPv4 addresses of the interfaces to use besides loopback. */
  interfaces?: readonly string[];
  /** The UDP port. Networks find each other only on the same one. */
  port?: number;
}

export interface DiscoveredPeer {
  id: string;
  deviceType: string;
  ip: string;
  type: 'tcp' | 'websocket';
  port: number;
  /** Present if it says that it needs TLS and a token. */
  secure?: true;
}

export interface Discovery {
  peers(): DiscoveredPeer[];
  /** Whether the namesake `id` was still heard after `peer` began, so that it is no restart of it. */
  ranBeside(peer: DiscoveredPeer, id: string): boolean;
  /** Says at once what has changed, without waiting for the next round. */
  announce(): void;
  close(): void;
}

export interface Announcer {
  readonly id: string;
  readonly deviceType: string;
  servers(): readonly Server[];
  onError(error: Error): void;
}

export interface Credentials {
  /** From `sultana pair --token`. It is only ever sent inside TLS. */
  token?: string;
  /** In Node, the certificates to trust in place of the system's, as PEM text. */
  ca?: string;
}

export interface DialOptions extends Credentials {
  raft: boolean;
  onError: (error: Error) => void;
}

export interface NetworkHost {
  /** @internal For links that give way to another. */
  defer?: Defer;
  /** @internal With `raft`, it asks a WebSocket's server for that. */
  dial(url: URL, signal: AbortSignal, options: DialOptions): Promise<Link>;
  /** @internal */
  raftOverPort(port: Port, dialed: boolean): Promise<Link>;
  /** @internal */
  listen(
    options: ListenOptions,
    accept: (link: Link) => void,
    onError: (error: Error) => void,
  ): Promise<Server>;
  /** @internal */
  discover(options: DiscoveryOptions, self: Announcer): Discovery;
}

function needsNode(what: string): never {
  throw new NetworkError(
    'unavailable',
    `${what} needs Node: make the Network with { host: nodeHost }, from "sultana/node".`,
  );
}

/** Raft is loaded when it is first used. */
export async function raftOver(base: Link, options: RaftLinkOptions): Promise<Link> {
  const { RaftLink } = await import('./raft/raft-link.ts');
  return RaftLink.over(base, options);
}

export const webHost: NetworkHost = {
  async dial(url, signal, { raft, token }) {
    if (!url.protocol.startsWith('ws')) needsNode('TCP');
    if (typeof WebSocket === 'undefined') needsNode('Here a WebSocket');
    const socket = await dialWebSocket(url, signal, raft, token);
    return socket.subprotocol === RAFT_SUBPROTOCOL ? raftOver(socket, { dialed: true }) : socket;
  },
  raftOverPort: (port, dialed) => raftOver(portLink(port), { dialed }),
  listen: async () => needsNode('A server'),
  discover: () => needsNode('Discovery'),
};
