// The link by which a client's network reaches the served one.
import { lost, type Link, type LinkListener } from '../network/link.ts';
import type { Defer } from '../network/turns.ts';
import type { ClientSocket } from './client-socket.ts';

/** Several pings' time. */
const SILENT_MS = 200;

/**
 * Two ends of a link within this thread. What one sends, the other gets before any timer or socket
 * has a turn, unless the sender gives way.
 */
export function linkPair(address: string): [Link, Link] {
  const inboxes = [new Inbox(), new Inbox()];
  const end = (own: Inbox, other: Inbox): Link => ({
    address,
    open: (listener) => own.open(listener),
    send: (bytes) => other.put((listener) => listener.receive(bytes)),
    giveWay: (defer) => void (other.defer = defer),
    backlog: () => 0,
    close: () => other.put((listener) => listener.closed(lost())),
  });
  return [end(inboxes[0], inboxes[1]), end(inboxes[1], inboxes[0])];
}

type Delivery = (listener: LinkListener) => void;

class Inbox {
  defer?: Defer;
  #listener?: LinkListener;
  readonly #waiting: Delivery[] = [];

  open(listener: LinkListener): void {
    this.#listener = listener;
    this.#emptySoon();
  }

  put(deliver: Delivery): void {
    this.#waiting.push(deliver);
    this.#emptySoon();
  }

  #emptySoon(): void {
    if (this.defer) this.defer(this.#empty);
    else void Promise.resolve().then(this.#empty);
  }

  readonly #empty = (): void => {
    const listener = this.#listener;
    if (listener) for (const deliver of this.#waiting.splice(0)) deliver(listener);
  };
}

/**
 * Holds the link's own heartbeats back while a client that writes is not heard. The robot then
 * finds the link silent, and ends that client's goals and lease as it would any peer's.
 */
export function silentWith(socket: ClientSocket, link: Link): Link {
  const held: Uint8Array[] = [];
  let heardMs = performance.now();
  socket.heard.add(() => {
    heardMs = performance.now();
    for (const bytes of held.splice(0)) link.send(bytes);
  });
  return {
    ...link,
    send(bytes) {
      if (socket.writes && performance.now() - heardMs > SILENT_MS) held.push(bytes);
      else link.send(bytes);
    },
  };
}
