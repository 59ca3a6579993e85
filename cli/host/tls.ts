// TLS and plain bytes on one port, told apart by the first three.
import { createServer } from 'node:tls';
import { isLocal } from '../security/callers.ts';
import type { Identity } from '../security/identity.ts';
import { readUntil, type Door } from './door.ts';

/** A program on this machine may wait for the server's hello before it says anything. */
const SILENCE_MS = 2000;

/** A handshake record of version 3.1 or later. A frame that began so would be too long for a hello. */
const isTls = (first: Buffer): boolean => first[0] === 0x16 && first[1] === 3 && first[2] > 0;

export function withTls(identity: Identity, door: Door): { enter: Door; close(): void } {
  const server = createServer(identity.pems, (socket) => door(socket.on('error', () => {})));
  return {
    close: identity.follow((pems) => server.setSecureContext(pems)),
    enter(socket) {
      let timer: NodeJS.Timeout | undefined = undefined;
      const decide = readUntil(
        socket,
        ({ length }) => length >= 3,
        (first) => {
          clearTimeout(timer);
          if (socket.destroyed) return;
          if (first.length > 0) socket.unshift(first);
          if (isTls(first)) server.emit('connection', socket);
          else door(socket);
        },
      );
      if (isLocal(socket)) timer = setTimeout(decide, SILENCE_MS).unref();
    },
  };
}
