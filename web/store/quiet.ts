import { pace } from '../recording/clock.ts';

/** Longer than the slowest rate that a robot publishes its state at. */
const STALE_SECONDS = 3;

/** Says when messages have stopped coming, and when they come again. */
export class QuietWatch {
  readonly #onChange: (stale: boolean) => void;
  readonly #timer: ReturnType<typeof setInterval>;
  /** Counted, and not timed: a stall of this page is not the robot's silence. */
  #seconds = 0;

  constructor(onChange: (stale: boolean) => void) {
    this.#onChange = onChange;
    this.#timer = setInterval(() => {
      if (!this.#isStale && (this.#seconds += pace()) > STALE_SECONDS) onChange(true);
    }, 1000);
  }

  get #isStale(): boolean {
    return this.#seconds > STALE_SECONDS;
  }

  hear(): void {
    if (this.#isStale) this.#onChange(false);
    this.#seconds = 0;
  }

  close(): void {
    clearInterval(this.#timer);
  }
}
