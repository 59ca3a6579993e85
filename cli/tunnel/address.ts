// `udp://HOST:PORT`, as a tunnel's configuration writes it.
import { isIPv4, isIPv6 } from 'node:net';
import {
  DataFault,
  mismatch,
  type Check,
  type Path,
} from '../../worker/learning/policy/data-checks.ts';

export interface UdpAddress {
  /** A name or a number, without brackets. */
  host: string;
  port: number;
}

/** An address with its place in the configuration. */
export interface Endpoint extends UdpAddress {
  path: Path;
}

const URL_PATTERN = /^udp:\/\/(?:\[([^\]]+)\]|([\w.-]+)):(\d{1,5})\/?$/i;
const WANTED = 'udp://HOST:PORT, as in "udp://127.0.0.1:7000" or "udp://[::1]:7000"';

export function formatAddress({ host, port }: UdpAddress): string {
  return `udp://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** A resolver would read `10.1` and `010.0.0.1` as other addresses than they seem. */
function isHost(name: string): boolean {
  return isIPv4(name) || (name.length <= 253 && !/(?:^|\.)(?:\d+|0x[\da-f]*)\.?$/.test(name));
}

function isMulticast(host: string): boolean {
  return isIPv6(host) ? /^ff[\da-f]{2}:/i.test(host) : isIPv4(host) && parseInt(host) >> 4 === 14;
}

const endpoint: Check<Endpoint> = (value, path) => {
  const [, bracketed, name, digits] =
    (typeof value === 'string' && URL_PATTERN.exec(value.trim())) || [];
  const host = bracketed ?? name?.toLowerCase();
  if (!host || !(bracketed ? isIPv6(host) : isHost(host))) throw mismatch(value, path, WANTED);
  const port = Number(digits);
  if (port > 65535) throw new DataFault(path, `has the port ${port}`, 'Give one up to 65535.');
  return { host, port, path };
};

export const input: Check<Endpoint> = (value, path) => {
  const read = endpoint(value, path);
  if (!isMulticast(read.host)) return read;
  throw new DataFault(path, 'is a multicast group', "Give one of this machine's addresses.");
};

export const output: Check<Endpoint> = (value, path) => {
  const read = endpoint(value, path);
  if (read.port > 0) return read;
  throw new DataFault(path, 'has the port 0', 'Give the port to send to.');
};
