import { lost, type Link, type LinkListener } from '../network/link.ts';

/** Two ends of a link within this thread. What one sends, the other gets before any timer or socket has a turn. */
export function linkPair(address: string): [Link, Link] {
  const inboxes = [new Inbox(), new Inbox()];
  const end = (own: Inbox, other: Inbox): Link => ({
    address,
    open: (listener) => own.open(listener),
    send: (bytes) => other.put((listener) => listener.receive(bytes)),
    backlog: () => 0,
    close: () => other.put((listener) => listener.closed(lost())),
  });
  return [end(inboxes[0], inboxes[1]), end(inboxes[1], inboxes[0])];
}

class Inbox {
  open!: (listener: LinkListener) => void;
  readonly #opened = new Promise<LinkListener>((resolve) => (this.open = resolve));

  put(deliver: (listener: LinkListener) => void): void {
    void this.#opened.then(deliver);
  }
}
