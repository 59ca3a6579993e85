import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { WebSocket } from 'ws';
import { isEncrypted, isRefusal, refused } from '../../worker/network/admission.ts';
import { NetworkError, toError } from '../../worker/network/errors.ts';
import { raftOver, type DialOptions } from '../../worker/network/host.ts';
import {
  addressOf,
  RAFT_SUBPROTOCOL,
  subprotocols,
  unreachable,
  type Link,
} from '../../worker/network/link.ts';
import { withoutBrackets } from '../security/addresses.ts';
import { tcpLink, WEBSOCKET_OPTIONS, webSocketLink } from './socket-links.ts';
import { showToken } from './tcp-door.ts';
import { REFUSAL_HEADER } from './web-door.ts';
import { webRtcBeside } from './webrtc.ts';

/** Node's codes for a certificate that does not verify. It has none for a name that the CA may not vouch for. */
export const UNVERIFIED = /CERT|SIGNATURE|ISSUER|^(INVALID_(CA|PURPOSE)|UNSPECIFIED)$/;

/** What is wrong with a certificate, by Node's code for it. */
const CERTIFICATE_FAULTS: [RegExp, string][] = [
  [/ALTNAME/, 'is for other names. Dial one that the robot printed, or give it --public-host.'],
  [/EXPIRED|NOT_YET_VALID/, "is out of date by this machine's clock. Check both clocks."],
  [
    UNVERIFIED,
    'is not trusted. Give the robot\'s CA, which "sultana pair --token NAME" names, as --ca or "ca".',
  ],
];

export async function dial(url: URL, signal: AbortSignal, options: DialOptions): Promise<Link> {
  try {
    return await (url.protocol.startsWith('ws') ? dialWeb : dialTcp)(url, signal, options);
  } catch (error) {
    if (error instanceof NetworkError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (isEncrypted(url) && /^EPROTO$|WRONG_VERSION/.test(code ?? ''))
      throw new NetworkError(
        'unavailable',
        `${addressOf(url)} does not use TLS. Dial ws:// or tcp://.`,
      );
    const fault = CERTIFICATE_FAULTS.find(([pattern]) => pattern.test(code ?? ''))?.[1];
    if (!fault) throw unreachable(url, code ?? toError(error).message);
    throw new NetworkError('unavailable', `The certificate of ${addressOf(url)} ${fault}`);
  }
}

/** With a token, not even `NODE_TLS_REJECT_UNAUTHORIZED` lets an unverified server have it. */
function trusting({ ca, token }: DialOptions): { ca?: string; rejectUnauthorized?: boolean } {
  return token === undefined ? { ca } : { ca, rejectUnauthorized: true };
}

async function dialTcp(url: URL, signal: AbortSignal, options: DialOptions): Promise<Link> {
  const [host, port] = [withoutBrackets(url.hostname), Number(url.port)];
  const servername = isIP(host) ? undefined : host;
  const socket = isEncrypted(url)
    ? connectTls({ host, port, servername, ...trusting(options) })
    : connect(port, host);
  const link = tcpLink(socket, addressOf(url));
  const hangUp = (): void => void socket.destroy();
  signal.addEventListener('abort', hangUp);
  try {
    await once(socket, isEncrypted(url) ? 'secureConnect' : 'connect', { signal });
    if (isEncrypted(url)) await showToken(socket, options.token);
    return link;
  } catch (error) {
    hangUp();
    throw error;
  } finally {
    signal.removeEventListener('abort', hangUp);
  }
}

async function dialWeb(url: URL, signal: AbortSignal, options: DialOptions): Promise<Link> {
  const { raft, token, onError } = options;
  const socket = new WebSocket(url, subprotocols(raft), {
    ...WEBSOCKET_OPTIONS,
    ...trusting(options),
    headers: token && isEncrypted(url) ? { Authorization: `Bearer ${token}` } : {},
  });
  const link = webSocketLink(socket, addressOf(url));
  let beneath: Socket | undefined;
  let refusal: Error | undefined;
  socket.once('upgrade', (response: IncomingMessage) => (beneath = response.socket));
  socket.once('unexpected-response', (_, { headers, statusCode }: IncomingMessage) => {
    const given = headers[REFUSAL_HEADER];
    refusal = isRefusal(given)
      ? refused(given)
      : unreachable(url, `Unexpected server response: ${statusCode}`);
    socket.terminate();
  });
  try {
    await once(socket, 'open', { signal });
  } catch (error) {
    socket.terminate();
    throw refusal ?? error;
  }
  if (link.subprotocol !== RAFT_SUBPROTOCOL) return link;
  const webRtc = beneath && (await webRtcBeside(beneath, onError));
  return raftOver(link, { dialed: true, webRtc });
}
