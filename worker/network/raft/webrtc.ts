// The negotiation of WebRTC beside a link's socket. The platform supplies the peer connection.
//
// The end that dialed offers, and only the answer has candidates. So no check is sent before both
// ends know each other's certificate, and a server sends to no address that it has only been told of.
import type { LinkSignal } from './signals.ts';
import type { CarrierKind } from './streams.ts';

/** With neither carrier for this long, the end that dialed offers again. */
const RETRY_MS = { first: 10_000, last: 60_000 };
/** A peer connection is costly, so one link gets no new one sooner. */
const LEAST_GAP_MS = RETRY_MS.first / 2;

/** Both ends make it themselves, unordered and with no retransmissions. */
export const DATA_CHANNEL = { label: 'sultana', id: 0 };

export type WebRtcCarrier = Exclude<CarrierKind, 'socket'>;

export interface WebRtcListener {
  /** This end's offer, or its answer with all its candidates. */
  described(sdp: string): void;
  /** From either carrier. */
  receive(packet: Uint8Array): void;
}

/** One peer connection. It never throws: if it fails, its carriers stay down. */
export interface WebRtcPeer {
  takeAnswer(sdp: string): void;
  /** Drops what cannot leave at once. */
  send(carrier: WebRtcCarrier, packet: Uint8Array): void;
  close(): void;
}

/** The peer answers `offer`, or without one makes its own. There may be no room for a peer. */
export type WebRtcFactory = (listener: WebRtcListener, offer?: string) => WebRtcPeer | undefined;

type Description = Extract<LinkSignal, { op: 'offer' | 'answer' }>;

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
  #attempts = 0;
  #awaited?: number;
  #sinceMs = -Infinity;
  #retryMs = RETRY_MS.first;

  constructor(create: WebRtcFactory, dialed: boolean, owner: Owner) {
    this.#create = create;
    this.#dialed = dialed;
    this.#owner = owner;
  }

  /** Call it at the start, and regularly. */
  poll(isWorking: boolean): void {
    if (!this.#dialed) return;
    const nowMs = performance.now();
    if (isWorking) [this.#sinceMs, this.#retryMs] = [nowMs, RETRY_MS.first];
    if (nowMs - this.#sinceMs < this.#retryMs) return;
    if (this.#attempts > 0) this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.last);
    this.#awaited = ++this.#attempts;
    this.#begin(this.#awaited);
  }

  hear({ op, attempt, sdp }: Description): void {
    if (op === 'answer' && attempt === this.#awaited) {
      this.#awaited = undefined;
      this.#owner.agreed();
      this.peer?.takeAnswer(sdp);
    }
    if (op === 'offer' && !this.#dialed && performance.now() - this.#sinceMs >= LEAST_GAP_MS)
      this.#begin(attempt, withoutCandidates(sdp));
  }

  close(): void {
    this.peer?.close();
    this.peer = undefined;
  }

  #begin(attempt: number, offer?: string): void {
    this.close();
    this.#sinceMs = performance.now();
    const listener: WebRtcListener = {
      described: (sdp) => {
        if (this.#dialed)
          return this.#owner.signal({ op: 'offer', attempt, sdp: withoutCandidates(sdp) });
        this.#owner.agreed();
        this.#owner.signal({ op: 'answer', attempt, sdp });
      },
      receive: (packet) => this.#owner.receive(packet),
    };
    this.peer = this.#create(listener, offer);
  }
}

function withoutCandidates(sdp: string): string {
  const lines = sdp.split(/[\r\n]+/).filter((line) => line && !/candidate/i.test(line));
  return `${lines.join('\r\n')}\r\n`;
}
