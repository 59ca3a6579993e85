const HALF_LIFE_MS = 5000;

/** The least value of the last five to ten seconds of samples. */
export class RecentLeast {
  #older = Infinity;
  #newer = Infinity;
  #turnMs = -Infinity;

  get value(): number {
    return Math.min(this.#older, this.#newer);
  }

  add(value: number, nowMs: number): void {
    if (nowMs >= this.#turnMs) {
      [this.#older, this.#newer] = [this.#newer, Infinity];
      this.#turnMs = nowMs + HALF_LIFE_MS;
    }
    this.#newer = Math.min(this.#newer, value);
  }

  clear(): void {
    this.#older = this.#newer = Infinity;
  }
}
