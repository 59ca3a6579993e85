// One camera at one step: its encoder, and which frames that is given.
import { toError } from '../network/errors.ts';
import type { Encoder, EncoderListener, Packet, StartEncoder } from './encoder.ts';
import { type Frame, isSameShape, type Shape } from './frame.ts';
import { isJpeg, rateOf, type Step } from './steps.ts';

/** A frame is skipped while the encoder has so many, or has had one for so long. */
const BUSY = { frames: 4, ms: 150 };
/** One that takes this long is not just stalled, and more frames would only stand in line. */
const SLOW = { frames: 2, ms: 100 };
/** An encoder that answers nothing for this long is replaced. */
const HUNG_MS = 5000;
/** The wait after a failure doubles, until an encoder has lasted `provenMs`. */
const RETRY_MS = { first: 250, last: 10_000, provenMs: 10_000 };
/** Nor does a camera that keeps changing its size start encoders more often. */
const RESTART_MS = 500;
/** Frames come in bursts, and a camera's clock may be fast. */
const PACE = { burst: 5, slack: 1.05 };

interface Running {
  encoder: Encoder;
  shape: Shape;
  pending: { frame: Frame; sinceMs: number; asKey: boolean }[];
  /** From the last frame's going in to its coming out. */
  tookMs?: number;
}

export class Rendition {
  readonly step: Step;
  /** In a row, with no packet between them. */
  failures = 0;
  /** When the last key frame came. */
  keyMs = -Infinity;
  readonly #start: StartEncoder;
  readonly #listener: EncoderListener;
  #running?: Running;
  #startedMs = -Infinity;
  #nextStartMs = -Infinity;
  #retryMs = RETRY_MS.first;
  /** When the next frame is due, by the step's frame rate and, for JPEG, by its bit rate. */
  #dueMs = -Infinity;
  #paidMs = -Infinity;

  constructor(step: Step, start: StartEncoder, listener: EncoderListener) {
    this.step = step;
    this.#start = start;
    this.#listener = listener;
  }

  /** Encodes the frame now or never. */
  offer(frame: Frame, wantsKey: boolean): void {
    const nowMs = performance.now();
    const running = this.#runningFor(frame.shape, nowMs);
    if (!running || this.#isBusy(running, nowMs)) return;
    const periodMs = 1000 / (this.step.hz * PACE.slack);
    if (nowMs < Math.max(this.#dueMs, this.#paidMs)) return;
    this.#dueMs = Math.max(this.#dueMs, nowMs - PACE.burst * periodMs) + periodMs;
    const asKey = wantsKey && !running.pending.some((given) => given.asKey);
    running.pending.push({ frame, sinceMs: nowMs, asKey });
    try {
      running.encoder.encode(frame, asKey);
    } catch (error) {
      this.#fail(toError(error));
    }
  }

  checkProgress(nowMs: number): void {
    if (nowMs - (this.#running?.pending.at(0)?.sinceMs ?? nowMs) > HUNG_MS)
      this.#fail(new Error(`it gave nothing for ${HUNG_MS / 1000} s`));
  }

  close(): void {
    this.#running?.encoder.close();
    this.#running = undefined;
  }

  /** One that is still starting would only gather old frames. A JPEG's size sets the next one's time. */
  #isBusy({ pending, tookMs }: Running, nowMs: number): boolean {
    if (pending.length === 0) return false;
    if (tookMs === undefined || isJpeg(this.step)) return true;
    if (pending.length >= (tookMs > SLOW.ms ? SLOW : BUSY).frames) return true;
    // A single frame may be one that it could not read, and will never answer.
    return pending.length > 1 && nowMs - pending[0].sinceMs > BUSY.ms;
  }

  #runningFor(shape: Shape, nowMs: number): Running | undefined {
    if (this.#running && isSameShape(shape, this.#running.shape)) return this.#running;
    if (nowMs < this.#nextStartMs) return undefined;
    this.close();
    this.#startedMs = nowMs;
    this.#nextStartMs = nowMs + RESTART_MS;
    try {
      const encoder = this.#start(shape, this.step, {
        packet: (packet) => this.#take(packet),
        failed: (error) => this.#fail(error),
      });
      this.#running = { encoder, shape, pending: [] };
    } catch (error) {
      this.#fail(toError(error));
    }
    return this.#running;
  }

  #take(packet: Packet): void {
    const [running, nowMs] = [this.#running!, performance.now()];
    const answered = running.pending.findIndex(({ frame }) => frame === packet.frame);
    const givenMs = running.pending.splice(0, answered + 1).at(-1)?.sinceMs ?? nowMs;
    running.tookMs = nowMs - givenMs;
    this.failures = 0;
    if (packet.isKey) this.keyMs = nowMs;
    if (isJpeg(this.step)) {
      const fromMs = Math.max(this.#paidMs, givenMs - 1000 / this.step.hz);
      this.#paidMs = fromMs + packet.data.length / rateOf(this.step);
    }
    this.#listener.packet(packet);
  }

  #fail(error: Error): void {
    const nowMs = performance.now();
    this.close();
    if (nowMs - this.#startedMs > RETRY_MS.provenMs) this.#retryMs = RETRY_MS.first;
    this.#nextStartMs = nowMs + this.#retryMs;
    this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.last);
    this.failures++;
    this.#listener.failed(error);
  }
}
