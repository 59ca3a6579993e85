import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { NetworkError } from '../../worker/network/errors.ts';
import { LINGER_MS, lost, type Link, type LinkListener } from '../../worker/network/link.ts';
import type { MessageSocket } from '../../worker/network/message-socket.ts';
import { PIECE_BYTES } from '../../worker/network/wire/outbox.ts';

/** After this much work for one peer, timers and the other peers have their turn. */
const TURN_MS = 5;

/** The protocol compresses by itself, and cuts large frames into pieces. */
export const WEBSOCKET_OPTIONS = { perMessageDeflate: false, maxPayload: PIECE_BYTES };

/** A `Buffer`'s `slice` shares memory and its JSON differs, so none reaches a user's message. */
function plain({ buffer, byteOffset, length }: Buffer): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

/** Node would read megabytes of a flood from one socket before it ran the next timer. */
function inTurns(socket: Socket | WebSocket, listener: LinkListener): LinkListener['receive'] {
  let busyMs = 0;
  return (bytes) => {
    const startMs = performance.now();
    listener.receive(bytes);
    if ((busyMs += performance.now() - startMs) < TURN_MS) return;
    busyMs = 0;
    socket.pause();
    setImmediate(() => socket.resume());
  };
}

export function tcpLink(socket: Socket, address: string): Link {
  let reason: Error | undefined;
  socket.setNoDelay(true);
  socket.on('error', (error) => (reason = lost(`The connection broke: ${error.message}.`)));
  return {
    address,
    open(listener) {
      const receive = inTurns(socket, listener);
      socket.on('data', (bytes: Buffer) => receive(plain(bytes)));
      socket.on('close', () => listener.closed(reason ?? lost()));
      socket.resume();
      if (socket.destroyed) listener.closed(reason ?? lost());
    },
    send: (bytes) => void socket.write(bytes),
    backlog: () => socket.writableLength,
    close() {
      socket.end();
      setTimeout(() => socket.destroy(), LINGER_MS).unref();
    },
  };
}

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

/** Our protocol, which is all binary. */
export function webSocketLink(socket: WebSocket, address: string): Link {
  const messages = messageSocket(socket, address);
  // Until the link is opened, there is nobody else to hang up.
  function refuseText(_: unknown, isBinary: boolean): void {
    if (!isBinary) socket.terminate();
  }
  socket.on('message', refuseText);
  return {
    address,
    get subprotocol() {
      return messages.subprotocol;
    },
    open(listener) {
      const receive = inTurns(socket, listener);
      socket.off('message', refuseText);
      messages.open({
        receive(message) {
          if (typeof message !== 'string') return receive(message);
          listener.closed(new NetworkError('protocol', 'The peer sent text, not our protocol.'));
        },
        closed: (reason) => listener.closed(reason),
      });
    },
    send: (bytes) => messages.send(bytes),
    backlog: () => messages.backlog(),
    close: () => messages.close(),
  };
}
