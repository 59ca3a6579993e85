// A rollout's figures, gathered at every step in constant memory.
import { add, scale, subtract, toVec3, ZERO, type Vec3 } from '../../math/spatial.ts';

/** Each is forward, left and yaw rate. */
export interface Tracking {
  meanCommand: Vec3;
  meanVelocity: Vec3;
  /** The mean of |velocity − command|, so the sway within a stride counts. */
  meanAbsoluteError: Vec3;
}

export class TrackingMeans {
  count = 0;
  #command = ZERO;
  #velocity = ZERO;
  #error = ZERO;

  add(command: Vec3, velocity: Vec3): void {
    this.count++;
    this.#command = add(this.#command, command);
    this.#velocity = add(this.#velocity, velocity);
    this.#error = add(this.#error, toVec3(subtract(velocity, command).map(Math.abs)));
  }

  read(): Tracking {
    const share = 1 / Math.max(this.count, 1);
    return {
      meanCommand: scale(this.#command, share),
      meanVelocity: scale(this.#velocity, share),
      meanAbsoluteError: scale(this.#error, share),
    };
  }
}

/** By the wall clock, so these alone differ between two runs of the same settings. */
export interface CallTimes {
  count: number;
  meanMs: number;
  /** To within 2 %. */
  p99Ms: number;
  maxMs: number;
}

/** Bins that each end 2 % above the last, from a microsecond to minutes. */
const [FIRST_BIN_MS, BIN_RATIO, BINS] = [0.001, 1.02, 1000];

export class CallTimer {
  readonly #bins = new Uint32Array(BINS);
  #count = 0;
  #totalMs = 0;
  #maxMs = 0;
  #lastMs = 0;
  #recentMs: number | undefined;

  add(ms: number): void {
    const bin = Math.ceil(Math.log(Math.max(ms / FIRST_BIN_MS, 1)) / Math.log(BIN_RATIO));
    this.#bins[Math.min(bin, BINS - 1)]++;
    this.#count++;
    this.#totalMs += ms;
    this.#maxMs = Math.max(this.#maxMs, ms);
    this.#lastMs = ms;
    this.#recentMs = Math.max(this.#recentMs ?? 0, ms);
  }

  /** The slowest since this was last asked, or the last one if there was none. */
  takeRecent(): number {
    const ms = this.#recentMs ?? this.#lastMs;
    this.#recentMs = undefined;
    return ms;
  }

  read(): CallTimes {
    const [count, maxMs] = [this.#count, this.#maxMs];
    let seen = 0;
    const bin = this.#bins.findIndex((calls) => (seen += calls) >= 0.99 * count);
    const p99Ms = Math.min(FIRST_BIN_MS * BIN_RATIO ** bin, maxMs);
    return { count, meanMs: this.#totalMs / Math.max(count, 1), p99Ms, maxMs };
  }
}
