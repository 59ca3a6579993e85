/** Wall time owed beyond this is forgiven, so that a stall is not followed by a fast-forward. */
const MAX_LAG_MS = 250;
/** How long one turn may keep stepping before messages get theirs. */
const TURN_MS = 15;
const MEASURE_OVER_MS = 500;

/** Keeps simulated time in step with a clock, however irregularly it is given a turn. */
export class Pacer {
  /** Simulated seconds wanted for each second of the clock. */
  speed = 1;
  /** Simulated seconds achieved for each second of the clock. */
  realTimeFactor = 0;
  /** Whether the last turn ended with steps still due. */
  isBehind = false;
  readonly #nowMs: () => number;
  #waiting?: Promise<void>;
  #lastMs = 0;
  #owedMs = 0;
  #measured = { sinceMs: 0, simulatedMs: 0 };

  constructor(nowMs: () => number) {
    this.#nowMs = nowMs;
    this.restart();
  }

  /** Forgets the time that has passed, as after a pause. */
  restart(): void {
    this.#lastMs = this.#nowMs();
    this.#owedMs = 0;
    this.#measured = { sinceMs: this.#lastMs, simulatedMs: 0 };
    this.realTimeFactor = 0;
    this.isBehind = false;
  }

  /**
   * Takes the steps that are due, for as long as `step` gives true. If it gives a promise, the turn goes
   * on when that settles, and no other begins meanwhile.
   */
  run(stepMs: number, step: () => boolean | Promise<boolean>): void | Promise<void> {
    if (this.#waiting) return undefined;
    const startMs = this.#nowMs();
    const owedMs = this.#owedMs + (startMs - this.#lastMs) * this.speed;
    this.#owedMs = Math.min(owedMs, MAX_LAG_MS * this.speed + stepMs);
    this.#lastMs = startMs;

    const count = (stepped: boolean): boolean => {
      if (!stepped) return false;
      this.#owedMs -= stepMs;
      this.#measured.simulatedMs += stepMs;
      return true;
    };
    const goOn = (): void | Promise<void> => {
      while (this.#owedMs >= stepMs && this.#nowMs() - startMs < TURN_MS) {
        const stepped = step();
        if (typeof stepped !== 'boolean')
          return stepped.then((late) => (count(late) ? goOn() : undefined));
        if (!count(stepped)) return undefined;
      }
      this.isBehind = this.#owedMs >= stepMs;
      return this.#measure(startMs);
    };
    const rest = goOn();
    return rest && (this.#waiting = rest.finally(() => (this.#waiting = undefined)));
  }

  #measure(nowMs: number): void {
    const { sinceMs, simulatedMs } = this.#measured;
    if (nowMs - sinceMs < MEASURE_OVER_MS) return;
    this.realTimeFactor = simulatedMs / (nowMs - sinceMs);
    this.#measured = { sinceMs: nowMs, simulatedMs: 0 };
  }
}
