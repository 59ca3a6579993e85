// Dials other people's servers, such as a robot's Foxglove bridge.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { WebSocket } from 'ws';
import { NetworkError, toError } from '../../worker/network/errors.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import { addressOf, unreachable } from '../../worker/network/link.ts';
import type { DialMessages } from '../../worker/network/message-socket.ts';
import { UNVERIFIED } from './dial.ts';
import { messageSocket } from './socket-links.ts';

/** The largest message, as base64 and with its envelope. */
const DIALED_OPTIONS = { perMessageDeflate: false, maxPayload: 1.5 * NETWORK_LIMITS.messageBytes };

export const dialMessages: DialMessages = async (url, subprotocols, signal) => {
  const socket = new WebSocket(url, [...subprotocols], DIALED_OPTIONS);
  const dialed = messageSocket(socket, addressOf(url));
  let beneath: Socket | undefined;
  socket.once('upgrade', (response) => (beneath = response.socket));
  try {
    await once(socket, 'open', { signal });
  } catch (error) {
    socket.terminate();
    throw signal.aborted ? unreachable(url, 'no answer') : explain(url, toError(error));
  }
  return Object.assign(dialed, { bytesRead: () => beneath?.bytesRead ?? 0 });
};

function explain(url: URL, cause: NodeJS.ErrnoException): NetworkError {
  const address = addressOf(url);
  const { code = '', message } = cause;
  if (UNVERIFIED.test(code)) {
    return new NetworkError(
      'unavailable',
      `The certificate of ${address} was refused (${message}). Name the file of its authority in NODE_EXTRA_CA_CERTS, and use a host name that the certificate lists.`,
      { cause },
    );
  }
  const refuse = (text: string): NetworkError =>
    new NetworkError('protocol', `${address} ${text}`, { cause });
  if (code === 'EPROTO' || code.startsWith('ERR_SSL'))
    return refuse('does not speak TLS. Write ws:// in place of wss://.');
  if (code.startsWith('HPE_')) return refuse('is not a WebSocket server. Check the port.');
  if (code === 'ECONNRESET' && url.protocol === 'ws:')
    return refuse('hung up without a word. Check the port, and write wss:// if it uses TLS.');
  const status = /^Unexpected server response: (\d+)/.exec(message)?.[1];
  if (status === '401' || status === '403')
    return refuse(`does not admit this client (HTTP ${status}). Check its access settings.`);
  if (status)
    return refuse(`answered as a web server, with HTTP ${status}. Check the port and the path.`);
  return code ? unreachable(url, code) : refuse(`refused the handshake (${message}).`);
}
