// Where to dial, and with what. A token leaves only inside TLS, for a server that was verified.
import { quote } from '../formats/problem.ts';
import { parseAddress, urlOf } from './address.ts';
import { isEncrypted, isLoopbackHost, TOKEN } from './admission.ts';
import { NetworkError } from './errors.ts';
import type { Credentials, DiscoveredPeer } from './host.ts';
import { addressOf } from './link.ts';

export interface Route extends Credentials {
  url: URL;
}

/** With a token, a bare host on another machine means `wss://`. Ours may come as `?token=`. */
export function routeTo(address: string, port: number | undefined, given: Credentials): Route {
  const url = parseAddress(address, port);
  const { token = tokenIn(url), ca } = given;
  if (tokenIn(url)) url.searchParams.delete('token');
  if (token === undefined || address.includes('://') || isLoopbackHost(url.hostname))
    return checked({ url, token, ca });
  return checked({ url: new URL(`wss://${url.hostname}:${url.port || 80}`), token, ca });
}

/** Anyone can announce anything, so only a CA that the user chose can vouch for the peer. */
export function routeToPeer(peer: DiscoveredPeer, { token, ca }: Credentials): Route {
  const { id, ip } = peer;
  const encrypts = peer.secure || (token !== undefined && !isLoopbackHost(ip));
  if (encrypts && ca === undefined)
    throw new NetworkError(
      'unpaired',
      `${quote(id)} was discovered, and only its CA can show that it is the robot. Give that and a token: "sultana pair --token NAME" on the robot has both.`,
    );
  return checked({ url: urlOf(encrypts ? { ...peer, secure: true } : peer), token, ca });
}

export function tokenIn(url: URL): string | undefined {
  const token = url.searchParams.get('token');
  return token?.startsWith('slt1_') ? token : undefined;
}

function checked({ url, token, ca }: Route): Route {
  if (token !== undefined && !TOKEN.test(token))
    throw new NetworkError(
      'unpaired',
      'That is not a whole token. One begins with "slt1_", and has 61 characters.',
    );
  if (isEncrypted(url)) return { url, token, ca };
  // A program on the same machine needs none.
  if (token === undefined || isLoopbackHost(url.hostname)) return { url };
  throw new NetworkError(
    'unavailable',
    `${addressOf(url)} is not encrypted, so the token was not sent. Dial wss:// or tls://.`,
  );
}
