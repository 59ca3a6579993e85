// A robot behind a static address does not have that address itself, so WebRTC has to be told of it.
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { withoutBrackets } from '../security/addresses.ts';

const LOOKUP_MS = 1000;
/** Of a server-reflexive candidate's first component (RFC 8445, 5.1.2). */
const PRIORITY = (100 << 24) + (65_535 << 8) + 255;

/** The addresses among `hosts`, and those of the name among them that the peer has dialed. */
export async function publicAddresses(hosts: readonly string[], dialed: string): Promise<string[]> {
  const addresses = hosts.map(withoutBrackets).filter((host) => isIP(host));
  if (!hosts.includes(dialed) || isIP(withoutBrackets(dialed))) return addresses;
  const found = await Promise.race([
    lookup(dialed, { all: true }).catch(() => []),
    sleep(LOOKUP_MS, [], { ref: false }),
  ]);
  return [...new Set([...addresses, ...found.map(({ address }) => address)])];
}

/** Adds each address with the port of our own candidate, which the network must forward unchanged. */
export function withPublicCandidates(sdp: string, addresses: readonly string[]): string {
  const host = /^a=candidate:\S+ 1 UDP \d+ (\S+) (\d+) typ host.*$/gim;
  return sdp.replace(host, (line, own: string, port: string) => {
    const added = addresses
      .filter((address) => address !== own && isIP(address) === isIP(own))
      .map(
        (address, i) =>
          `a=candidate:${90 + i} 1 UDP ${PRIORITY - 256 * i} ${address} ${port} typ srflx raddr ${own} rport ${port}`,
      );
    return [line, ...added].join('\r\n');
  });
}
