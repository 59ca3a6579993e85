// How much drawing a device can afford.

/** In ms. Three frames in a row that take longer than `slow` lower the quality. */
const FRAME_MS = { slow: 50, quick: 20 };
/** How many frames in a row it takes to go down a step, and up one. */
const RUN = { slow: 3, quick: 180 };
/** Shares of the canvas's width and height. */
const SCALES = [1, 0.7, 0.5, 0.35];
/** In ms. After a frame that holds the page for longer than the first, it rests up to the second. */
const [LONG_HOLD_MS, MOST_REST_MS] = [80, 300];

export class DrawBudget {
  #level = 0;
  #slow = 0;
  #quick = 0;
  #restUntilMs = 0;

  /** The share of the full resolution that keeps frames short. */
  get scale(): number {
    return SCALES[this.#level];
  }

  /** From the start of a draw to the next frame. One slow frame alone may only have compiled a shader. */
  noteFrame(spentMs: number): void {
    this.#slow = spentMs > FRAME_MS.slow ? this.#slow + 1 : 0;
    this.#quick = spentMs < FRAME_MS.quick ? this.#quick + 1 : 0;
    if (this.#slow === RUN.slow) this.#level = Math.min(this.#level + 1, SCALES.length - 1);
    else if (this.#quick === RUN.quick) this.#level = Math.max(this.#level - 1, 0);
    else return;
    this.#slow = this.#quick = 0;
  }

  /** Of a draw that kept the page from its other work. */
  noteHold(startMs: number, endMs: number): void {
    const spentMs = endMs - startMs;
    this.#restUntilMs = spentMs > LONG_HOLD_MS ? endMs + Math.min(spentMs, MOST_REST_MS) : 0;
  }

  /** Whether that work has yet to have its turn. */
  isResting(nowMs: number): boolean {
    return nowMs < this.#restUntilMs;
  }
}
