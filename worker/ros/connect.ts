// Finds out what is at an address. A Foxglove server needs its subprotocol, and greets. A rosbridge
// server takes none, which makes a client that offered one hang up, and speaks only when asked.
import { NetworkError } from '../network/errors.ts';
import { addressOf, lost, SUBPROTOCOL } from '../network/link.ts';
import type { DialMessages, MessageSocket } from '../network/message-socket.ts';
import { FoxgloveClient } from './foxglove/client.ts';
import { FOXGLOVE_SUBPROTOCOLS } from './foxglove/frames.ts';
import { parseJson } from './ros-json.ts';
import type { RosPeer, RosProtocol } from './ros-peer.ts';
import { PROBE, RosbridgeClient } from './rosbridge/client.ts';
import type { Compression } from './rosbridge/subscriptions.ts';
import { Session, withinMs } from './session.ts';
import { fieldsOf } from './untrusted.ts';

export interface RosOptions {
  /** Found by trying, unless it is given. */
  protocol?: RosProtocol;
  /** How rosbridge is asked to send messages. `cbor-raw` by default. */
  compression?: Compression;
  /** Between rounds of asking rosbridge for its topics and services. 2 s by default. */
  pollMs?: number;
  /** A server that answers nothing for this long is taken for dead. 5 s by default. */
  silenceMs?: number;
}

/** Some servers agree to whichever subprotocol is first, so a greeting is not waited for long. */
const GREETING_MS = 250;
const ROSBRIDGE_OPS: unknown[] = ['service_response', 'status', 'fragment', 'set_level'];

/** The signal limits only the connecting. */
export async function connectRos(
  url: URL,
  dial: DialMessages,
  signal: AbortSignal,
  { protocol, compression = 'cbor-raw', pollMs = 2000, silenceMs = 5000 }: RosOptions = {},
): Promise<RosPeer> {
  if (!/^wss?:$/.test(url.protocol) || url.hash !== '') {
    const remedy = 'Write ws://HOST:8765 for foxglove_bridge, or ws://HOST:9090 for rosbridge.';
    throw new NetworkError(
      'unavailable',
      `${addressOf(url)} is not a WebSocket address. ${remedy}`,
    );
  }
  const session = new Session(await open(url, dial, signal, protocol), silenceMs);
  try {
    const found = await withinMs(silenceMs, signal, (limit) => identify(session, limit, protocol));
    if (found === undefined) throw await unknownProtocol(url, dial, signal, session.isOpen);
    if (found !== (protocol ?? found)) {
      const message = `${addressOf(url)} speaks ${found}, not ${protocol}. Name that protocol, or none.`;
      throw new NetworkError('protocol', message);
    }
    const client =
      found === 'foxglove'
        ? new FoxgloveClient(session)
        : new RosbridgeClient(session, compression, pollMs);
    await client.start(signal);
    return client;
  } catch (error) {
    session.close();
    throw error;
  }
}

async function open(
  url: URL,
  dial: DialMessages,
  signal: AbortSignal,
  protocol?: RosProtocol,
): Promise<MessageSocket> {
  // The other way is tried even for a named protocol, so that the error can say what is there.
  const offers = [FOXGLOVE_SUBPROTOCOLS, []];
  if (protocol === 'rosbridge') offers.reverse();
  try {
    return await dial(url, offers[0], signal);
  } catch (error) {
    if (signal.aborted) throw error;
    return dial(url, offers[1], signal).catch(() => Promise.reject(error));
  }
}

async function identify(
  session: Session,
  signal: AbortSignal,
  expected?: RosProtocol,
): Promise<RosProtocol | undefined> {
  const mayGreet = session.socket.subprotocol !== '' && expected !== 'rosbridge';
  const timer = setTimeout(() => session.sendJson(PROBE), mayGreet ? GREETING_MS : 0);
  try {
    const first = await session.peek(signal);
    const { op } = fieldsOf(typeof first === 'string' && parseJson(first));
    if (op === 'serverInfo') return 'foxglove';
    return ROSBRIDGE_OPS.includes(op) ? 'rosbridge' : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

async function unknownProtocol(
  url: URL,
  dial: DialMessages,
  signal: AbortSignal,
  isOpen: boolean,
): Promise<Error> {
  // Ours is offered second, where only a server that knows it would choose it.
  const socket = await dial(url, ['unknown', SUBPROTOCOL], signal).catch(() => undefined);
  const isOurs = socket?.subprotocol === SUBPROTOCOL;
  socket?.close();
  if (!isOurs && !isOpen)
    return lost(
      `${addressOf(url)} hung up as soon as it was reached. Check the port, and the server's log.`,
    );
  return new NetworkError(
    'protocol',
    isOurs
      ? `${addressOf(url)} is a Sultana server, not a ROS 2 bridge. Connect the studio or the console to it as it is.`
      : `${addressOf(url)} answers in neither the Foxglove nor the rosbridge protocol. Check the port: foxglove_bridge uses 8765, and rosbridge 9090.`,
  );
}
