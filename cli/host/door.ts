import type { Socket } from 'node:net';
import type { Link } from '../../worker/network/link.ts';
import type { Gatekeeper } from '../security/gatekeeper.ts';
import type { Lobby } from '../security/lobby.ts';

/** Takes a socket, plain or after its TLS handshake, and makes a link of it or turns it away. */
export type Door = (socket: Socket) => void;

/** What lies behind a door. */
export interface Hall {
  gatekeeper: Gatekeeper;
  lobby: Lobby;
  accept: (link: Link) => void;
  onError: (error: Error) => void;
}

/** Calls back with the socket's bytes as soon as they are `enough`, and leaves it paused. */
export function readUntil(
  socket: Socket,
  enough: (bytes: Buffer) => boolean,
  done: (bytes: Buffer) => void,
): () => void {
  let bytes = Buffer.alloc(0);
  function finish(): void {
    socket.off('data', hear).pause();
    done(bytes);
  }
  function hear(piece: Buffer): void {
    bytes = Buffer.concat([bytes, piece]);
    if (enough(bytes)) finish();
  }
  socket.on('data', hear).resume();
  return finish;
}
