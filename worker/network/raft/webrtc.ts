// The negotiation of WebRTC beside a link's socket. The platform supplies the peer connection.
import { malformed } from '../wire/frames.ts';
import type { LinkSignal } from './signals.ts';
import type { CarrierKind } from './streams.ts';

/** With no data channel for this long, the end that dialed asks for a new offer. */
const RETRY_MS = { first: 10_000, last: 60_000 };
/** A peer connection is costly, so one link gets no new one sooner. */
const LEAST_GAP_MS = RETRY_MS.first / 2;

export type WebRtcCarrier = Exclude<CarrierKind, 'socket'>;

export interface WebRtcListener {
  /** This end's offer or answer, with all its candidates. */
  described(sdp: string): void;
  /** From either carrier. */
  receive(packet: Uint8Array): void;
}

/** One peer connection. It never throws: if it fails, its carriers stay down. */
export interface WebRtcPeer {
  /** The other end's offer or answer. */
  describe(sdp: string): void;
  /** Drops what cannot leave at once. */
  send(carrier: WebRtcCarrier, packet: Uint8Array): void;
  close(): void;
}

/** The end that accepted the socket offers, and the end that dialed answers. */
export type WebRtcFactory = (listener: WebRtcListener) => WebRtcPeer;

interface Owner {
  signal(signal: LinkSignal): void;
  /** Both ends have WebRTC. It may be called again. */
  agreed(): void;
  receive(packet: Uint8Array): void;
}

export class Negotiation {
  peer?: WebRtcPeer;
  readonly #create: WebRtcFactory;
  readonly #dialed: boolean;
  readonly #owner: Owner;
  #awaited?: 'offer' | 'answer';
  #sinceMs = -Infinity;
  #retryMs = RETRY_MS.first;

  constructor(create: WebRtcFactory, dialed: boolean, owner: Owner) {
    this.#create = create;
    this.#dialed = dialed;
    this.#owner = owner;
  }

  /** Call it at the start, and regularly. */
  poll(isWorking: boolean): void {
    const nowMs = performance.now();
    if (!this.#dialed) return;
    if (isWorking) [this.#sinceMs, this.#retryMs] = [nowMs, RETRY_MS.first];
    if (nowMs - this.#sinceMs < this.#retryMs) return;
    if (this.#sinceMs > -Infinity) this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.last);
    this.#sinceMs = nowMs;
    this.#awaited = 'offer';
    this.#owner.signal({ op: 'webrtc' });
  }

  /** The peer asks for an offer. */
  offer(): void {
    if (this.#dialed) throw malformed('a request for WebRTC to the end that dialed');
    if (performance.now() - this.#sinceMs < LEAST_GAP_MS) return;
    this.#sinceMs = performance.now();
    this.#begin('offer');
  }

  /** One that was not asked for may be of an attempt that has been given up. */
  hear(op: 'offer' | 'answer', sdp: string): void {
    if (op !== this.#awaited) return;
    this.#awaited = undefined;
    if (op === 'offer') this.#begin('answer');
    this.peer?.describe(op === 'answer' ? withoutCandidates(sdp) : sdp);
  }

  close(): void {
    this.peer?.close();
    this.peer = this.#awaited = undefined;
  }

  #begin(op: 'offer' | 'answer'): void {
    this.close();
    const peer = this.#create({
      described: (sdp) => {
        if (this.peer !== peer) return;
        if (op === 'offer') this.#awaited = 'answer';
        this.#owner.agreed();
        this.#owner.signal({ op, sdp: op === 'answer' ? withoutCandidates(sdp) : sdp });
      },
      receive: (packet) => this.#owner.receive(packet),
    });
    this.peer = peer;
  }
}

/** A server learns its peer's address from that peer's checks, and sends to none that it is only told of. */
function withoutCandidates(sdp: string): string {
  const lines = sdp.split(/[\r\n]+/).filter((line) => line && !/^\s*a=\s*candidate/i.test(line));
  return `${lines.join('\r\n')}\r\n`;
}
