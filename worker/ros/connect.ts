import { addressOf } from '../network/link.ts';
import { NetworkError } from '../network/errors.ts';
import type { DialMessages } from '../network/message-socket.ts';
import { FoxgloveClient } from './foxglove/client.ts';
import { FOXGLOVE_SUBPROTOCOLS } from './foxglove/frames.ts';
import type { RosPeer, RosProtocol } from './ros-peer.ts';
import { Session } from './session.ts';

export interface RosOptions {
  /** Found by trying, unless it is given. */
  protocol?: RosProtocol;
  /** How rosbridge is asked to send messages. `cbor-raw` by default. */
  compression?: 'cbor-raw' | 'cbor' | 'none';
  /** A server that answers nothing for this long is taken for dead. 5 s by default. */
  silenceMs?: number;
}

/** The signal limits only the connecting. The peer's topics and services are known on return. */
export async function connectRos(
  url: URL,
  dial: DialMessages,
  signal: AbortSignal,
  { protocol, silenceMs = 5000 }: RosOptions = {},
): Promise<RosPeer> {
  if (protocol === 'rosbridge')
    throw new NetworkError('protocol', `${addressOf(url)}: rosbridge is not supported.`);
  const session = new Session(await dial(url, FOXGLOVE_SUBPROTOCOLS, signal), silenceMs);
  const client = new FoxgloveClient(session);
  try {
    await client.start(signal);
    return client;
  } catch (error) {
    session.close();
    throw error;
  }
}
