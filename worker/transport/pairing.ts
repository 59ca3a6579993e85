// How two ends find each other, and again after either restarts.
//
// A pairing is a random nonce from each end. An end enters one only when it hears its own unused
// nonce echoed, and then draws a new one, so no recorded packet can bring an old pairing back.
import { equalBytes } from '@noble/ciphers/utils.js';
import { randomBytes } from '@noble/hashes/utils.js';
import { Reader, Writer } from './bytes.ts';
import type { Seal, Seals } from './seal.ts';

export const HELLO = 0xd0;
const RAFT_VERSION = 1;

const NONCE_BYTES = 16;
const NONE = new Uint8Array(NONCE_BYTES);
const HELLO_BYTES = 2 + 3 * NONCE_BYTES;
const HELLO_MS = { eager: 40, patient: 250 };
const EAGER_FOR_MS = 3000;
/** After this long, the peer may have forgotten the pairing. */
const SILENCE_MS = 1000;
/** Between answers, so that a flood of hellos is not reflected. */
const ANSWER_MS = 10;

export interface Pair {
  mine: Uint8Array;
  theirs: Uint8Array;
  outward: Seal;
  inward: Seal;
}

export type HelloOutcome = 'paired' | 'heard' | 'corrupt' | 'foreign';

export class Pairing {
  pair?: Pair;
  readonly #seals: Seals;
  #offer: Uint8Array = randomBytes(NONCE_BYTES);
  /** The peer's offer that waits for an answer. */
  #asked?: Uint8Array;
  #answerMs = -Infinity;
  #helloMs = -Infinity;
  #eagerUntilMs?: number;

  constructor(seals: Seals) {
    this.#seals = seals;
  }

  get wakeMs(): number {
    return Math.min(this.#helloMs, this.#asked ? this.#answerMs : Infinity);
  }

  /** A packet of the pairing has come, so the peer holds it too. */
  confirm(nowMs: number): void {
    this.#helloMs = nowMs + SILENCE_MS;
  }

  hear(packet: Uint8Array): HelloOutcome {
    if (packet[1] !== RAFT_VERSION) return 'foreign';
    const content = this.#seals.hello.open(packet, 2, 0, 0);
    if (content?.length !== HELLO_BYTES - 2) return 'corrupt';
    const reader = new Reader(Uint8Array.from(content));
    const [offer, theirs, mine] = [0, 1, 2].map(() => reader.raw(NONCE_BYTES));

    const known = [this.#offer, this.pair?.mine, this.pair?.theirs];
    const isKnown = (nonce: Uint8Array): boolean => known.some((k) => k && equalBytes(k, nonce));
    // It is of the present pairing, or our own words come back.
    if (isKnown(offer) || isKnown(theirs)) return 'heard';
    if (equalBytes(mine, this.#offer)) {
      this.#adopt(theirs);
      return 'paired';
    }
    if (!equalBytes(offer, NONE)) this.#asked = offer;
    return 'heard';
  }

  /** The hellos that are due, for every carrier. */
  poll(nowMs: number): Uint8Array[] {
    const hellos: Uint8Array[] = [];
    if (this.#asked && nowMs >= this.#answerMs) {
      hellos.push(this.#hello(NONE, this.#offer, this.#asked));
      this.#asked = undefined;
      this.#answerMs = nowMs + ANSWER_MS;
    }
    if (nowMs >= this.#helloMs) {
      hellos.push(this.#hello(this.#offer, this.pair?.mine ?? NONE, this.pair?.theirs ?? NONE));
      this.#eagerUntilMs ??= nowMs + EAGER_FOR_MS;
      this.#helloMs = nowMs + (nowMs < this.#eagerUntilMs ? HELLO_MS.eager : HELLO_MS.patient);
    }
    return hellos;
  }

  #adopt(theirs: Uint8Array): void {
    const [seals, mine] = [this.#seals, this.#offer];
    const [outward, inward] = [seals.between(mine, theirs), seals.between(theirs, mine)];
    this.pair = { mine, theirs, outward, inward };
    this.#offer = randomBytes(NONCE_BYTES);
    this.#asked = this.#eagerUntilMs = undefined;
    this.#helloMs = -Infinity;
  }

  #hello(offer: Uint8Array, mine: Uint8Array, theirs: Uint8Array): Uint8Array {
    const writer = new Writer(HELLO_BYTES).u8(HELLO).u8(RAFT_VERSION);
    return this.#seals.hello.close(writer.raw(offer).raw(mine).raw(theirs).bytes, 2, 0, 0);
  }
}
