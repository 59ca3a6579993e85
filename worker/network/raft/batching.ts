// Packets on a WebSocket: each message is some of them, each after its length as a u16.
import type { Link } from '../link.ts';
import { malformed, viewOf } from '../wire/frames.ts';

const LENGTH_BYTES = 2;
const BATCH_BYTES = 16 * 1024;
/** A socket that is this far behind loses packets, as a full router would, and holds no more. */
const BACKLOG_BYTES = 256 * 1024;

/** A link whose every send and receive is one packet. Those of one turn share a message. */
export function batched(socket: Link): Link {
  const batch = new Uint8Array(BATCH_BYTES);
  const view = viewOf(batch);
  let filled = 0;
  function flush(): void {
    if (filled > 0 && socket.backlog() < BACKLOG_BYTES) socket.send(batch.slice(0, filled));
    filled = 0;
  }
  return {
    ...socket,
    open: (listener) =>
      socket.open({
        closed: (reason) => listener.closed(reason),
        receive(message) {
          for (let at = 0, end; at < message.length; at = end) {
            end = at + LENGTH_BYTES + (message[at] | (message[at + 1] << 8));
            if (end > message.length || end === at + LENGTH_BYTES)
              return listener.closed(malformed('a message that is not whole packets'));
            listener.receive(message.subarray(at + LENGTH_BYTES, end));
          }
        },
      }),
    send(packet) {
      if (filled + LENGTH_BYTES + packet.length > BATCH_BYTES) flush();
      if (filled === 0) void Promise.resolve().then(flush);
      view.setUint16(filled, packet.length, true);
      batch.set(packet, filled + LENGTH_BYTES);
      filled += LENGTH_BYTES + packet.length;
    },
  };
}
