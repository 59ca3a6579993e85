// Calls leave in order. A large one goes in parts as the window has room, so that an urgent one,
// which is a robot's Stop, waits behind no more than that window.
import type { Channel } from './channel.ts';
import { frame, Kind, type Frame } from './frames.ts';

interface Waiting {
  call: Frame;
  madeMs: number;
  sent: number;
}

export class OutgoingCalls {
  /** A peer that offers an urgent service knows calls in parts. An older one does not. */
  inParts = false;
  readonly #channel: Channel;
  /** By serial, oldest first. */
  readonly #waiting = new Map<number, Waiting>();

  constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** The serials of those that have not wholly left. */
  get waiting(): number[] {
    return [...this.#waiting.keys()];
  }

  send(call: Frame): void {
    const isLarge = this.inParts && call.payload.length > this.#channel.outbox.partBytes;
    if (!isLarge && this.#waiting.size === 0) return this.#channel.send(call);
    this.#waiting.set(call.serial, { call, madeMs: performance.now(), sent: 0 });
    this.drain();
  }

  cancel(serial: number): void {
    this.#waiting.delete(serial);
  }

  /** Sends up to so many parts. */
  drain(parts = Infinity): void {
    const { outbox } = this.#channel;
    for (const waiting of this.#waiting.values()) {
      const { call, madeMs } = waiting;
      do {
        if (!outbox.hasRoom || parts-- <= 0) return;
        const payload = call.payload.subarray(waiting.sent, waiting.sent + outbox.partBytes);
        waiting.sent += payload.length;
        this.#channel.send(frame(Kind.CALL_PART, { serial: call.serial, time: madeMs, payload }));
      } while (waiting.sent < call.payload.length);
      this.#waiting.delete(call.serial);
      this.#channel.send(frame(Kind.CALL, { id: call.id, serial: call.serial, time: call.time }));
    }
  }
}
