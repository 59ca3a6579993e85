import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { quote } from '../../worker/formats/problem.ts';
import { WEBSOCKET_PORT } from '../../worker/network/address.ts';
import type { ListenOptions, Server } from '../../worker/network/host.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import type { Link } from '../../worker/network/link.ts';
import { asUrlHost, isLoopback, isWildcard, LOOPBACK } from '../security/addresses.ts';
import { Gatekeeper } from '../security/gatekeeper.ts';
import { SECURITY_LIMITS } from '../security/limits.ts';
import { Lobby } from '../security/lobby.ts';
import { tcpDoor } from './tcp-door.ts';
import { withTls } from './tls.ts';
import { webDoor, type WebOptions } from './web-door.ts';

/** What the commands add to the library's options. */
export interface ServerOptions extends ListenOptions, WebOptions {
  gatekeeper?: Gatekeeper;
}

export async function listen(
  options: ServerOptions,
  accept: (link: Link) => void,
  onError: (error: Error) => void,
): Promise<Server> {
  const { type = 'tcp', host = LOOPBACK, allowedOrigins } = options;
  if (type !== 'tcp' && type !== 'websocket')
    throw new RangeError(`A server's type is "tcp" or "websocket", not ${quote(String(type))}.`);
  const wanted = options.port ?? (type === 'tcp' ? 0 : WEBSOCKET_PORT);
  const gatekeeper = options.gatekeeper ?? new Gatekeeper(type === 'tcp' ? {} : { allowedOrigins });
  const { security } = gatekeeper;
  const lobby = new Lobby();
  const hall = { gatekeeper, lobby, accept, onError };
  const door = type === 'tcp' ? tcpDoor(hall) : webDoor(hall, options);
  const tls = security && withTls(security.identity, door);
  const listener = createServer({ noDelay: true }, (socket: Socket) => {
    // Until a link takes it over, a socket that breaks is only closed.
    socket.on('error', () => {});
    lobby.enter(socket);
    (tls?.enter ?? door)(socket);
  });
  listener.maxConnections = 2 * NETWORK_LIMITS.connections + SECURITY_LIMITS.lobby.sockets;
  try {
    await once(listener.listen(wanted, host), 'listening');
  } catch (cause) {
    tls?.close();
    throw cannotListen(host, wanted, cause);
  }
  // Running out of descriptors fails one accept, and must not end the process.
  listener.on('error', () => {});

  const { address, port } = listener.address() as AddressInfo;
  const reachable = isWildcard(address) ? LOOPBACK : asUrlHost(address);
  const needsTls = (ip: string): boolean => !!security && !(security.trustsLocal && isLoopback(ip));
  const schemes = type === 'tcp' ? ['tcp', 'tls'] : ['ws', 'wss'];
  return {
    type,
    host: address,
    port,
    address: `${schemes[+needsTls(reachable)]}://${reachable}:${port}`,
    ...(security && { needsTls }),
    close() {
      listener.close();
      tls?.close();
      lobby.close();
    },
  };
}

export function cannotListen(host: string, port: number, cause: unknown): Error {
  const { code } = cause as NodeJS.ErrnoException;
  const isUsual = code === 'EADDRINUSE' && port === WEBSOCKET_PORT;
  const holder = isUsual ? 'It is taken: a Raisin robot uses it, as does another Sultana. ' : '';
  const remedy =
    code === 'EADDRINUSE' || code === 'EACCES'
      ? `${holder}Choose another port, as with --port.`
      : "Give one of this machine's addresses.";
  return new Error(`Cannot listen on ${quote(host)}, port ${port} (${code}). ${remedy}`, { cause });
}
