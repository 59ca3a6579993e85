// HTTP, and the WebSockets that begin as it: plain, over Raft, or of a gateway's protocol.
import { createServer, STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import { refused, TOKEN_SUBPROTOCOL, type Refusal } from '../../worker/network/admission.ts';
import { raftOver, type ListenOptions } from '../../worker/network/host.ts';
import { RAFT_SUBPROTOCOL, subprotocols, type Link } from '../../worker/network/link.ts';
import { hostOf, isOverTls } from '../security/callers.ts';
import { SECURITY_LIMITS } from '../security/limits.ts';
import { answer } from '../security/pages.ts';
import type { Door, Hall } from './door.ts';
import { publicAddresses } from './public-candidates.ts';
import { messageSocket, WEBSOCKET_OPTIONS, webSocketLink } from './socket-links.ts';
import { webRtcBeside } from './webrtc.ts';

export const REFUSAL_HEADER = 'sultana-refusal';

const STATUSES: Partial<Record<Refusal, number>> = {
  unpaired: 401,
  revoked: 401,
  throttled: 429,
  crowded: 429,
};

export interface WebOptions extends Pick<ListenOptions, 'gateway' | 'webRtc'> {
  /** The folder of the built studio. */
  site?: string;
  /** For WebRTC's candidates. */
  publicHosts?: readonly string[];
  udpPorts?: [number, number];
}

export function webDoor({ gatekeeper, lobby, accept, onError }: Hall, options: WebOptions): Door {
  const { gateway, site, publicHosts = [], udpPorts } = options;
  const served = [...subprotocols(true), ...(gateway?.subprotocols ?? [])];
  const upgrader = new WebSocketServer({
    ...WEBSOCKET_OPTIONS,
    noServer: true,
    clientTracking: false,
    handleProtocols: (offered) => served.find((ours) => offered.has(ours)) ?? false,
  });

  async function linkOf(upgraded: WebSocket, request: IncomingMessage): Promise<Link> {
    const { socket } = request;
    const scheme = isOverTls(socket) ? 'wss' : 'ws';
    const address = `${scheme}://${socket.remoteAddress}:${socket.remotePort}`;
    if (gateway?.subprotocols.includes(upgraded.protocol))
      return gateway.adapt(messageSocket(upgraded, address));
    const link = webSocketLink(upgraded, address);
    if (upgraded.protocol !== RAFT_SUBPROTOCOL) return link;
    if (options.webRtc === false) return raftOver(link, { dialed: false });
    const reach = { udpPorts, addresses: await publicAddresses(publicHosts, hostOf(request)) };
    return raftOver(link, { dialed: false, webRtc: await webRtcBeside(socket, onError, reach) });
  }

  const http = createServer((request, response) => {
    const { socket } = request;
    if (request.method === 'GET') lobby.allow(socket, SECURITY_LIMITS.lobby.longestMs);
    response.once('finish', () => lobby.allow(socket));
    answer(gatekeeper, site, request, response).catch((error: Error) => {
      response.destroy();
      // Only the state folder's faults have a cause. The rest are clients that hung up.
      if (error.cause) onError(error);
    });
  });
  http.on('upgrade', (request: IncomingMessage, socket: Socket, head: Buffer) => {
    const access =
      gatekeeper.screen(request) ?? gatekeeper.admit(socket, tokenOf(request), request);
    if (typeof access === 'string') return refuse(socket, access);
    upgrader.handleUpgrade(request, socket, head, (upgraded) => {
      lobby.admit(socket);
      linkOf(upgraded, request)
        .then((link) => (socket.destroyed ? link.close() : accept(Object.assign(link, { access }))))
        .catch((error: Error) => {
          socket.destroy();
          onError(error);
        });
    });
  });
  return (socket) => {
    http.emit('connection', socket);
    socket.resume();
  };
}

/** From a program's header, a page's subprotocol, or the address, which is all that Lichtblick has. */
function tokenOf({ headers, url = '' }: IncomingMessage): string | undefined {
  const offered = headers['sec-websocket-protocol']?.split(',').map((name) => name.trim());
  return (
    /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ??
    offered?.find((name) => name.startsWith(TOKEN_SUBPROTOCOL))?.slice(TOKEN_SUBPROTOCOL.length) ??
    new URLSearchParams(url.split('?')[1]).get('token') ??
    undefined
  );
}

function refuse(socket: Socket, refusal: Refusal): void {
  const status = STATUSES[refusal] ?? 403;
  const body = `${refused(refusal).message}\n`;
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    `${REFUSAL_HEADER}: ${refusal}`,
    ...(status === 401 ? ['WWW-Authenticate: Bearer'] : []),
    'Connection: close',
    'Content-Type: text/plain',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
