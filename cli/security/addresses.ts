// IP addresses as sockets, URLs and certificates write them.
import { isIPv6, type Socket } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { isLoopbackHost } from '../../worker/network/admission.ts';

export const LOOPBACK = '127.0.0.1';

/** Bridges to containers and virtual machines, which no tablet reaches. */
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|lxc|cni)/;

export function isWildcard(address: string): boolean {
  return address === '0.0.0.0' || address === '::';
}

/** A socket on `::` gives IPv4 addresses in this form. */
export function unmapped(address = ''): string {
  return address.replace(/^::ffff:(?=\d+\.)/, '');
}

/** As a URL has it: in lower case, and IPv6 in brackets and at its shortest. */
export function asUrlHost(host: string): string {
  const bare = unmapped(host).replace(/%.*/, '');
  return isIPv6(bare) ? new URL(`http://[${bare}]`).hostname : bare.toLowerCase();
}

export function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}

export function isLoopback(address = ''): boolean {
  return isLoopbackHost(asUrlHost(address));
}

/** Who is counted as one. A machine has a whole /64 of IPv6 to choose from. */
export function senderOf({ remoteAddress }: Pick<Socket, 'remoteAddress'>): string {
  const host = asUrlHost(remoteAddress ?? '');
  if (!host.startsWith('[')) return host;
  const [head, tail = []] = withoutBrackets(host)
    .split('::')
    .map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}

/** This machine's name under multicast DNS, if its own name can be one. */
export function localNames(): string[] {
  const [label] = hostname().toLowerCase().split('.');
  return /^[a-z\d]([a-z\d-]*[a-z\d])?$/.test(label) ? [`${label}.local`] : [];
}

/** Where other machines may reach a server on `bound`, the likeliest first, as URL hosts. */
export function addressesOf(bound: string): string[] {
  if (!isWildcard(bound)) return [asUrlHost(bound)];
  const all = Object.entries(networkInterfaces()).flatMap(([name, infos = []]) =>
    infos
      .filter(({ internal, address }) => !internal && !/^fe80:/i.test(address))
      .filter(({ family }) => family === 'IPv4' || bound === '::')
      .map(({ address }) => ({ address, rank: 2 * +VIRTUAL.test(name) + +isIPv6(address) })),
  );
  return all.sort((a, b) => a.rank - b.rank).map(({ address }) => asUrlHost(address));
}
