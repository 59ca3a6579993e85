import type { WebSocket } from 'ws';
import { LINGER_MS, lost } from '../../worker/network/link.ts';
import type { MessageSocket } from '../../worker/network/message-socket.ts';
import { plain } from './socket-links.ts';

export function messageSocket(socket: WebSocket, address: string): MessageSocket {
  let reason: Error | undefined;
  socket.on('error', (error) => (reason = lost(`The connection broke: ${error.message}.`)));
  // A greeting can come with the upgrade, before anything listens.
  const early: (string | Uint8Array)[] = [];
  let receive = (message: string | Uint8Array): void => void early.push(message);
  socket.on('message', (bytes: Buffer, isBinary) =>
    receive(isBinary ? plain(bytes) : bytes.toString()),
  );
  return {
    address,
    get subprotocol() {
      return socket.protocol;
    },
    open(listener) {
      receive = (message) => listener.receive(message);
      socket.on('close', () => listener.closed(reason ?? lost()));
      socket.on('pong', (data) => listener.pong?.(Number(data.toString())));
      for (const message of early.splice(0)) receive(message);
      if (socket.readyState === socket.CLOSED) listener.closed(reason ?? lost());
    },
    send: (message) => socket.send(message),
    ping: (serial) => socket.ping(String(serial)),
    backlog: () => socket.bufferedAmount,
    close() {
      socket.close();
      setTimeout(() => socket.terminate(), LINGER_MS).unref();
    },
  };
}
