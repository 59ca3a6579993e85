// What a video tile says of its picture: how it comes, how late, and whether it has frozen.
import { Freshness } from '../../../worker/perception/freshness.ts';
import { fixed } from '../../controls/format.ts';
import { pace, sourceNowMs } from '../../recording/clock.ts';
import { formatAge } from '../age.ts';
import type { Status } from '../reception.ts';

/** An operator steers by this picture, and must not take a still one for a robot that has stopped. */
const FROZEN_MS = 300;
const WINDOW_MS = 1000;

export class VideoMeter {
  readonly #published = new Freshness();
  readonly #shown = new Freshness(FROZEN_MS);
  #window = { sinceMs: performance.now(), bytes: 0, frames: 0 };
  #rates?: string;
  #delayMs = 0;

  received(bytes: number): void {
    this.#window.bytes += bytes;
  }

  decoded(): void {
    this.#window.frames++;
  }

  shown(sentMs: number, stamp: number): void {
    const [nowMs, delayMs] = [sourceNowMs(), performance.now() - sentMs];
    this.#published.hear(nowMs - delayMs, stamp);
    this.#shown.hear(nowMs, stamp);
    // It rises at once, and falls slowly enough to be read.
    this.#delayMs = Math.max(delayMs, 0.9 * this.#delayMs + 0.1 * delayMs);
  }

  /** Of the last second or so. */
  rates(): string | undefined {
    const { sinceMs, bytes, frames } = this.#window;
    const spanMs = performance.now() - sinceMs;
    if (spanMs < WINDOW_MS) return this.#rates;
    this.#window = { sinceMs: sinceMs + spanMs, bytes: 0, frames: 0 };
    const kbps = (8 * bytes) / spanMs;
    const rate = kbps < 995 ? `${fixed(kbps, 0)} kbit/s` : `${fixed(kbps / 1000, 1)} Mbit/s`;
    return (this.#rates = `${fixed((1000 * frames) / spanMs, 0)} Hz · ${rate}`);
  }

  /** Nothing until a picture is shown. */
  status(): Status | undefined {
    const nowMs = sourceNowMs();
    const published = this.#published.read(nowMs);
    if (!published) return undefined;
    if (pace() === 0) return { state: 'paused', text: 'Paused' };
    const age = formatAge(published.ageMs);
    if (this.#shown.read(nowMs)!.stale) return { state: 'stale', text: `Frozen · ${age}` };
    if (published.stale) return { state: 'stale', text: `Late · ${age}` };
    return { state: 'live', text: `${formatAge(this.#delayMs)} delay` };
  }
}
