import { once } from 'node:events';
import {
  createServer as createHttpServer,
  Server as HttpServer,
  type IncomingMessage,
} from 'node:http';
import {
  createServer,
  isIPv6,
  type AddressInfo,
  type Server as Listener,
  type Socket,
} from 'node:net';
import { WebSocketServer } from 'ws';
import { quote } from '../../worker/formats/problem.ts';
import { WEBSOCKET_PORT } from '../../worker/network/address.ts';
import {
  raftOver,
  type Gateway,
  type ListenOptions,
  type Server,
} from '../../worker/network/host.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import { RAFT_SUBPROTOCOL, subprotocols, type Link } from '../../worker/network/link.ts';
import { messageSocket } from './message-socket.ts';
import { tcpLink, WEBSOCKET_OPTIONS, webSocketLink } from './socket-links.ts';
import { webRtcBeside } from './webrtc.ts';

export const LOOPBACK = '127.0.0.1';

const UPGRADE_TIMEOUT_MS = 10_000;

export async function listen(
  options: ListenOptions,
  accept: (link: Link) => void,
  onError: (error: Error) => void,
): Promise<Server> {
  const { type = 'tcp', host = LOOPBACK, allowedOrigins = [], gateway } = options;
  if (type !== 'tcp' && type !== 'websocket')
    throw new RangeError(`A server's type is "tcp" or "websocket", not ${quote(String(type))}.`);
  const wanted = options.port ?? (type === 'tcp' ? 0 : WEBSOCKET_PORT);
  async function withRaft(link: Link, socket: Socket): Promise<Link> {
    const webRtc = options.webRtc === false ? undefined : await webRtcBeside(socket, onError);
    return raftOver(link, { dialed: false, webRtc });
  }
  const listener =
    type === 'tcp'
      ? createServer((socket) =>
          accept(tcpLink(socket, `tcp://${socket.remoteAddress}:${socket.remotePort}`)),
        )
      : createWebSocketListener(allowedOrigins.map(parseOrigin), gateway, (link, socket) => {
          if (link.subprotocol === RAFT_SUBPROTOCOL) withRaft(link, socket).then(accept, onError);
          else accept(link);
        });
  listener.maxConnections = 2 * NETWORK_LIMITS.connections;
  try {
    await once(listener.listen(wanted, host), 'listening');
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const remedy =
      code === 'EADDRINUSE' || code === 'EACCES'
        ? 'Choose another port, as with --port.'
        : "Give one of this machine's addresses.";
    throw new Error(`Cannot listen on ${quote(host)}, port ${wanted} (${code}). ${remedy}`, {
      cause,
    });
  }
  // Running out of descriptors fails one accept, and must not end the process.
  listener.on('error', () => {});

  const { address, port } = listener.address() as AddressInfo;
  const reachable = isWildcard(address) ? LOOPBACK : isIPv6(address) ? `[${address}]` : address;
  const scheme = type === 'tcp' ? 'tcp' : 'ws';
  return {
    type,
    host: address,
    port,
    address: `${scheme}://${reachable}:${port}`,
    close() {
      listener.close();
      // Those that never became WebSockets, which would keep the process alive.
      if (listener instanceof HttpServer) listener.closeAllConnections();
    },
  };
}

export function isWildcard(address: string): boolean {
  return address === '0.0.0.0' || address === '::';
}

function createWebSocketListener(
  origins: string[],
  gateway: Gateway | undefined,
  accept: (link: Link, socket: Socket) => void,
): Listener {
  const http = createHttpServer({ requestTimeout: UPGRADE_TIMEOUT_MS }, (_, response) => {
    response.writeHead(426, { 'Content-Type': 'text/plain', Connection: 'close' });
    response.end('This is a robot. Connect to it from the Sultana studio or console.\n');
  });
  const served = [...subprotocols(true), ...(gateway?.subprotocols ?? [])];
  const upgrader = new WebSocketServer({
    ...WEBSOCKET_OPTIONS,
    noServer: true,
    clientTracking: false,
    handleProtocols: (offered) => served.find((ours) => offered.has(ours)) ?? false,
    verifyClient: ({ req }, done) => done(admits(req, origins), 403),
  });
  http.on('upgrade', (request, socket, head) => {
    const { remoteAddress, remotePort } = request.socket;
    upgrader.handleUpgrade(request, socket, head, (upgraded) => {
      const address = `ws://${remoteAddress}:${remotePort}`;
      const link = gateway?.subprotocols.includes(upgraded.protocol)
        ? gateway.adapt(messageSocket(upgraded, address))
        : webSocketLink(upgraded, address);
      accept(link, request.socket);
    });
  });
  return http;
}

/** A browser lets any page open a socket to any address, so the page's origin is checked here. */
function admits({ headers: { origin } }: IncomingMessage, allowed: string[]): boolean {
  if (origin === undefined || allowed.includes(origin)) return true;
  return (
    URL.canParse(origin) && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(origin).hostname)
  );
}

function parseOrigin(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw new RangeError(`${quote(text)} is not an origin. Write it as http://HOST:PORT.`);
}
