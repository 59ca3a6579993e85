// Notices a link that drops instead of queueing. Heavy loss is congestion only if it falls with our
// rate, so a lower one is tried, and undone if it does not help.
import type { Flight } from './send-log.ts';

const BLOCK = { packets: 256, ms: 50 };
/** So much more loss than usual is tried, and less on a link that has lately proved to do this. */
const EXCESS = { unknown: 0.3, proven: 0.06, provenForMs: 20_000 };
/** The usual loss follows falls quickly, and rises slowly. */
const FOLLOW = { down: 0.2, up: 0.1 };

export type Verdict =
  { kind: 'try'; capacity: number } | { kind: 'undo'; rate: number } | { kind: 'proven' };

export class Policing {
  #usualLoss = 0;
  #lastSentMs = -Infinity;
  #provenUntilMs = -Infinity;
  #trial?: { sinceMs: number; loss: number; rateBefore: number };
  #block?: { start: Flight; packets: number; lost: number };

  observe(flight: Flight, rate: number, nowMs: number): Verdict | undefined {
    const trial = this.#trial;
    if (trial && flight.sentMs < trial.sinceMs) return undefined;
    // A block that spans a pause would understate the rate.
    if (flight.sentMs - this.#lastSentMs > BLOCK.ms) this.#block = undefined;
    this.#lastSentMs = flight.sentMs;
    const block = (this.#block ??= { start: flight, packets: 0, lost: 0 });
    block.lost += Number(flight.fate === 'lost');
    const spanMs = flight.sentMs - block.start.sentMs;
    if (++block.packets < BLOCK.packets || spanMs < BLOCK.ms) return undefined;
    this.#block = this.#trial = undefined;

    const loss = block.lost / block.packets;
    const excess = loss - this.#usualLoss;
    if (trial && excess > 0.7 * (trial.loss - this.#usualLoss)) {
      [this.#usualLoss, this.#provenUntilMs] = [loss, -Infinity];
      return { kind: 'undo', rate: trial.rateBefore };
    }
    if (trial) {
      const isFirst = nowMs > this.#provenUntilMs;
      this.#provenUntilMs = nowMs + EXCESS.provenForMs;
      // Once may be a fade that has passed by itself, so the old rate has another chance.
      return isFirst ? { kind: 'undo', rate: trial.rateBefore } : { kind: 'proven' };
    }
    const allowed = nowMs < this.#provenUntilMs ? EXCESS.proven + this.#usualLoss : EXCESS.unknown;
    if (excess <= allowed) {
      this.#usualLoss += excess * (excess < 0 ? FOLLOW.down : FOLLOW.up);
      return undefined;
    }
    this.#trial = { sinceMs: nowMs, loss, rateBefore: rate };
    const offered = (flight.totalBytes - block.start.totalBytes) / spanMs;
    return { kind: 'try', capacity: (offered * (1 - loss)) / (1 - this.#usualLoss) };
  }
}
