// A tunnel's UDP sockets. Once they are open, nothing that happens to a datagram is fatal.
import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP, isIPv6 } from 'node:net';
import { MEGABYTE } from '../../worker/formats/limits.ts';
import { quote } from '../../worker/formats/problem.ts';
import { DataFault } from '../../worker/learning/policy/data-checks.ts';
import { formatAddress, type Endpoint, type UdpAddress } from './address.ts';

/** For the bursts of a camera or a lidar. Linux cuts it to its limit, and others refuse it. */
const BUFFER_BYTES = 8 * MEGABYTE;
const LEAST_BUFFER_BYTES = MEGABYTE / 4;

const BIND_FAULTS: Record<string, [problem: string, remedy: string]> = {
  EADDRINUSE: ['is in use', 'Stop the program that has the port, or choose another.'],
  EACCES: ['needs more rights', 'Choose a port above 1023.'],
  EADDRNOTAVAIL: ['is no address of this machine', 'Give one that is, or 0.0.0.0 for all.'],
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? String(error);

/** A name with addresses of both families gives the one that is preferred. */
export async function resolveHost(endpoint: Endpoint, family = 4): Promise<Endpoint> {
  try {
    const found = await lookup(endpoint.host, { all: true });
    const { address } = found.find((entry) => entry.family === family) ?? found[0];
    return { ...endpoint, host: address };
  } catch (error) {
    const problem = `names the host ${quote(endpoint.host)}, which is not found (${codeOf(error)})`;
    throw new DataFault(endpoint.path, problem, 'Check the name, or give its number.');
  }
}

function enlargeBuffers(socket: Socket): void {
  for (let bytes = BUFFER_BYTES; bytes >= LEAST_BUFFER_BYTES; bytes /= 2) {
    try {
      socket.setRecvBufferSize(bytes);
      return socket.setSendBufferSize(bytes);
    } catch {
      // Half of it may be allowed.
    }
  }
}

/** The host must be a number. */
export async function bind(endpoint: Endpoint): Promise<Socket> {
  const socket = createSocket({
    type: isIPv6(endpoint.host) ? 'udp6' : 'udp4',
    // The default would put off every send by a turn, to look up a number.
    lookup: (host, _, found) => found(null, host, isIP(host)),
  });
  try {
    const listening = once(socket, 'listening');
    socket.bind(endpoint.port, endpoint.host);
    await listening;
  } catch (error) {
    socket.close();
    const code = codeOf(error);
    const [problem, remedy] = BIND_FAULTS[code] ?? [
      `cannot be opened (${code})`,
      'Choose another.',
    ];
    throw new DataFault(endpoint.path, `${formatAddress(endpoint)} ${problem}`, remedy);
  }
  // Some systems tell of an ICMP refusal as a failure to receive.
  socket.on('error', () => {});
  enlargeBuffers(socket);
  return socket;
}

export function addressOf(socket: Socket): UdpAddress {
  const { address, port } = socket.address();
  return { host: address, port };
}

/** Sends to one address, and counts what the system refuses. */
export class Outlet {
  errors = 0;
  readonly #socket: Socket;
  readonly #to: UdpAddress;
  readonly #onNewError: (code: string) => void;
  readonly #codes = new Set<string>();

  constructor(socket: Socket, to: UdpAddress, onNewError: (code: string) => void) {
    const isMapped = isIPv6(addressOf(socket).host) && !isIPv6(to.host);
    this.#socket = socket;
    this.#to = isMapped ? { ...to, host: `::ffff:${to.host}` } : to;
    this.#onNewError = onNewError;
  }

  readonly send = (datagram: Uint8Array): void => {
    // Node would queue without limit for an interface that has stalled.
    if (this.#socket.getSendQueueSize() > BUFFER_BYTES) this.#fail('ENOBUFS');
    else this.#socket.send(datagram, this.#to.port, this.#to.host, this.#sent);
  };

  readonly #sent = (error: Error | null): void => {
    if (error) this.#fail(codeOf(error));
  };

  #fail(code: string): void {
    this.errors++;
    if (!this.#codes.has(code)) this.#onNewError(code);
    this.#codes.add(code);
  }
}
