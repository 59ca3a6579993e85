// One subscriber's own stream. It joins and changes renditions at key frames only, so that it is
// never sent a frame that it could not decode.
import type { Codec } from '../messages/codec.ts';
import { Sample, type Sink, type SinkOutlook } from '../network/topic.ts';
import type { Size } from '../perception/picture.ts';
import type { Packet } from './encoder.ts';
import { RateControl } from './rate-control.ts';
import type { Rendition } from './rendition.ts';
import { type Step, stepsFor } from './steps.ts';

const LOCAL: SinkOutlook = { rate: Infinity, state: 'clear' };
/** By then a key frame has arrived, or has been lost too. */
const KEY_UNDER_WAY_MS = 1000;

export class Watcher {
  /** The rendition that it should have, and the one whose frames it can decode. */
  target?: Rendition;
  current?: Rendition;
  wantsJpeg = false;
  readonly #sink: Sink;
  readonly #codec: Codec;
  readonly #control = new RateControl();
  /** Random, so that nobody else can speak for this stream. */
  readonly #firstPts = crypto.getRandomValues(new BigUint64Array(1))[0] >> 16n;
  #nextPts = this.#firstPts;
  #key = { pts: 0n, sentMs: -Infinity };
  #shownMs = -Infinity;
  #hasPassedKey = false;

  constructor(sink: Sink, codec: Codec) {
    this.#sink = sink;
    this.#codec = codec;
  }

  get needsKey(): boolean {
    return this.target !== this.current && this.#outlook.state === 'clear';
  }

  get #outlook(): SinkOutlook {
    return this.#sink.outlook?.() ?? LOCAL;
  }

  /** None while its peer is not reading. */
  chooseStep(size: Size, mustBeJpeg: boolean, nowMs: number): Step | undefined {
    const { rate, state } = this.#outlook;
    if (state === 'stalled') return undefined;
    return this.#control.choose(stepsFor(size, mustBeJpeg || this.wantsJpeg), rate, nowMs);
  }

  hasSent(pts: bigint): boolean {
    return pts >= this.#firstPts && pts < this.#nextPts;
  }

  /** It could decode nothing from `pts` on. */
  lost(pts: bigint, nowMs: number): void {
    const key = this.#key;
    if (!this.current || (pts < key.pts && nowMs - key.sentMs < KEY_UNDER_WAY_MS)) return;
    this.current = undefined;
    this.#control.lost(nowMs);
  }

  offer(from: Rendition, packet: Packet): void {
    if (from !== this.current && !(from === this.target && this.#canJoinAt(packet))) return;
    const { state } = this.#outlook;
    if (state === 'behind' && this.current) this.#control.strained();
    this.current = state === 'clear' ? from : undefined;
    if (this.current) this.#send(packet);
  }

  /** A new encoder's first frame is as old as its start took, and would turn the picture back. */
  #canJoinAt({ isKey, frame }: Packet): boolean {
    if (!isKey) return false;
    this.#hasPassedKey = frame.sentMs < this.#shownMs && !this.#hasPassedKey;
    return !this.#hasPassedKey;
  }

  #send({ frame, codec: encoding, width, height, isKey, data }: Packet): void {
    const pts = this.#nextPts++;
    const { header } = frame.message;
    if (isKey) this.#key = { pts, sentMs: performance.now() };
    this.#shownMs = frame.sentMs;
    const message = { header, width, height, encoding, pts, flags: Number(isKey), data };
    // Dated as its source was, so that its age counts the encoding.
    this.#sink.take(new Sample(this.#codec.encodeShared(message), frame.sentMs, false), false);
  }
}
