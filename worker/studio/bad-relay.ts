// A bad link between two ports that each have a Raft at their other end.
import type { Port } from '../network/link.ts';
import { BadLink, type Impairment } from '../transport/bad-link.ts';
import { Fifo } from '../transport/fifo.ts';

export class BadRelay {
  /** One for each direction. They outlast the ports, so that dialing again does not end an outage. */
  readonly #links: BadLink[];

  constructor(impairment: Impairment, random = Math.random) {
    this.#links = [0, 1].map(() => new BadLink(impairment, random));
  }

  /** In both directions, for the packets that are sent from now on. */
  impair(impairment: Impairment): void {
    for (const link of this.#links) link.impairment = impairment;
  }

  join(near: Port, far: Port): void {
    carry(near, far, this.#links[0]);
    carry(far, near, this.#links[1]);
  }
}

/** Packets keep their order. What is no packet is a hang-up, which passes at once. */
function carry(from: Port, to: Port, link: BadLink): void {
  const held = new Fifo<{ packet: Uint8Array; arrivalMs: number }>();

  function release(): void {
    while (held.length > 0 && held.at(0)!.arrivalMs <= performance.now())
      to.postMessage(held.shift()!.packet, []);
    if (held.length > 0) setTimeout(release, Math.ceil(held.at(0)!.arrivalMs - performance.now()));
  }

  from.addEventListener('message', (event) => {
    const { data: packet } = event as MessageEvent<unknown>;
    if (!(packet instanceof Uint8Array)) {
      to.postMessage(packet, []);
      from.close();
      return to.close();
    }
    const arrivalMs = link.pass(packet.length, performance.now());
    if (arrivalMs === undefined) return;
    held.push({ packet, arrivalMs });
    if (held.length === 1) release();
  });
  from.start();
}
