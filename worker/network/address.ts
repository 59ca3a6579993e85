import { quote } from '../formats/problem.ts';
import { withoutTokens } from './admission.ts';
import { NetworkError } from './errors.ts';
import type { DiscoveredPeer, Discovery } from './host.ts';

export const WEBSOCKET_PORT = 9002;

/** Long enough for three rounds of announcements. */
const SEARCH_MS = 3000;
const POLL_MS = 100;
/** A peer that was seen at once may have a namesake whose answer is still on its way. */
const SETTLE_MS = 200;

/** Whether this can only be an address, and not part of a peer's id. */
export function isAddress(text: string): boolean {
  return /:|^localhost$|^[\d.]+\.\d+$|\.local$/i.test(text);
}

/** `robot.local` is `ws://robot.local:9002`. A `ws://`, `wss://`, `tcp://` or `tls://` address stays as it is. */
export function parseAddress(address: string, port = WEBSOCKET_PORT): URL {
  const text = address.trim();
  const host = /^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(text) ? `[${text}]` : text;
  const full = /^[a-z]+:\/\//i.test(host)
    ? host
    : `ws://${host}${/:\d+$/.test(host) ? '' : `:${port}`}`;
  // Chromium takes a space in a host's name, and escapes it.
  const url = URL.canParse(full) && !/\s/.test(full) ? new URL(full) : undefined;
  if (url && /^wss?:$/.test(url.protocol) && url.hash === '') return url;
  if (url && /^(tcp|tls):$/.test(url.protocol) && url.hostname && url.port) return url;
  throw new NetworkError(
    'unavailable',
    `${quote(withoutTokens(address))} is not an address. Write HOST, HOST:PORT, ws://HOST:PORT or tcp://HOST:PORT.`,
  );
}

export function urlOf({ type, ip, port, secure }: DiscoveredPeer): URL {
  const schemes = type === 'tcp' ? ['tcp', 'tls'] : ['ws', 'wss'];
  return new URL(`${schemes[secure ? 1 : 0]}://${ip}:${port}`);
}

/** An id is its network's name and a number that changes with each start. */
export function nameOf(id: string): string {
  return id.replace(/-\d+$/, '');
}

/** Waits for the one peer that `matches`, and gives its server of the `preferred` type if it has one. */
export async function findPeer(
  discovery: Discovery,
  wanted: string,
  matches: (peer: DiscoveredPeer) => boolean,
  signal: AbortSignal,
  preferred: DiscoveredPeer['type'] = 'tcp',
): Promise<DiscoveredPeer> {
  for (let waitedMs = 0; waitedMs <= SEARCH_MS && !signal.aborted; waitedMs += POLL_MS) {
    const found = discovery.peers().filter(matches);
    const ids = [...new Set(found.map(({ id }) => id))];
    if (ids.length > 1) {
      const listed = ids.map(quote).join(', ');
      throw new NetworkError(
        'unavailable',
        `${quote(wanted)} matches ${listed}. Give more of the id.`,
      );
    }
    if (ids[0] === wanted || (ids.length === 1 && waitedMs >= SETTLE_MS))
      return found.find(({ type }) => type === preferred) ?? found[0];
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new NetworkError(
    'unavailable',
    `No peer with ${quote(wanted)} in its id was discovered. Check that it runs, or give its address.`,
  );
}
