import type { Socket } from 'node:net';
import { senderOf } from './addresses.ts';
import { SECURITY_LIMITS } from './limits.ts';

const { sockets: MOST, waitMs, longestMs } = SECURITY_LIMITS.lobby;

interface Visit {
  socket: Socket;
  sender: string;
  endMs: number;
  timer?: NodeJS.Timeout;
}

/** The same for a socket and for the TLS over it. */
const keyOf = ({ remoteAddress, remotePort, localAddress }: Socket): string =>
  `${remoteAddress} ${remotePort} ${localAddress}`;

/**
 * The sockets of one server that have not been admitted. When it is full, whoever holds the most
 * loses their oldest, so a newcomer always gets in and a flood displaces only itself.
 */
export class Lobby {
  readonly #visits = new Map<string, Visit>();

  enter(socket: Socket): void {
    if (this.#visits.size >= MOST) this.#evict();
    const key = keyOf(socket);
    const visit = { socket, sender: senderOf(socket), endMs: performance.now() + longestMs };
    this.#visits.set(key, visit);
    this.allow(socket, waitMs);
    socket.once('close', () => this.#visits.get(key) === visit && this.#forget(key));
  }

  /** Gives it this long from now, within its longest stay. */
  allow(socket: Socket, ms: number = waitMs): void {
    const visit = this.#visits.get(keyOf(socket));
    if (!visit) return;
    clearTimeout(visit.timer);
    const leftMs = Math.max(0, Math.min(ms, visit.endMs - performance.now()));
    visit.timer = setTimeout(() => visit.socket.destroy(), leftMs).unref();
  }

  admit(socket: Socket): void {
    this.#forget(keyOf(socket));
  }

  close(): void {
    for (const { socket } of this.#visits.values()) socket.destroy();
  }

  #forget(key: string): void {
    clearTimeout(this.#visits.get(key)?.timer);
    this.#visits.delete(key);
  }

  #evict(): void {
    const counts = new Map<string, number>();
    for (const { sender } of this.#visits.values())
      counts.set(sender, (counts.get(sender) ?? 0) + 1);
    const most = Math.max(...counts.values());
    const [key, { socket }] = [...this.#visits].find(([, v]) => counts.get(v.sender) === most)!;
    this.#forget(key);
    socket.destroy();
  }
}
