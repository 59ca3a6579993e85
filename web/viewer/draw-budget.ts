// Commands are sent from the thread that draws. A slow renderer must not keep them waiting.

/** In ms. A frame that holds the page for longer is slow. */
const SLOW_MS = 80;
const MOST_REST_MS = 300;
/** Of the canvas's width and height: the step down after each slow frame, and the least share. */
const [STEP, LEAST] = [0.7, 0.35];

export class DrawBudget {
  /** The share of the full resolution that keeps frames short. */
  scale = 1;
  #restUntilMs = 0;
  #wasSlow = false;

  /** Whether the page's other work has yet to have its turn. */
  isResting(nowMs: number): boolean {
    return nowMs < this.#restUntilMs;
  }

  /** Of a frame drawn at `scale`. One slow frame alone may only have compiled a shader. */
  note(startMs: number, endMs: number, scale: number): void {
    const spentMs = endMs - startMs;
    const slow = spentMs > SLOW_MS;
    this.#restUntilMs = slow ? endMs + Math.min(spentMs, MOST_REST_MS) : 0;
    if (slow && this.#wasSlow) this.scale = Math.min(this.scale, Math.max(STEP * scale, LEAST));
    this.#wasSlow = slow;
  }
}
