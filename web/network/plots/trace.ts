/** Five minutes at 200 Hz, in 1 MB. */
const TRACE_SAMPLES = 2 ** 16;

export interface Samples {
  /** In seconds, never falling. */
  times: number[];
  /** NaN marks a gap. */
  values: number[];
}

/** The latest samples of one series, in a ring. */
export class Trace {
  readonly #times: Float64Array;
  readonly #values: Float64Array;
  /** How many were ever added. Sample n is at n modulo the capacity. */
  #count = 0;

  constructor(capacity = TRACE_SAMPLES) {
    this.#times = new Float64Array(capacity);
    this.#values = new Float64Array(capacity);
  }

  /** A time is an estimate, and so may come out a little before the last. */
  add(time: number, value: number): void {
    const at = this.#count % this.#times.length;
    this.#times[at] = this.#count > 0 ? Math.max(time, this.#time(this.#count - 1)) : time;
    this.#values[at] = value;
    this.#count++;
  }

  clear(): void {
    this.#count = 0;
  }

  copy(): Trace {
    const copy = new Trace(this.#times.length);
    copy.#times.set(this.#times);
    copy.#values.set(this.#values);
    copy.#count = this.#count;
    return copy;
  }

  /** The value of the last sample at or before `time`, or NaN. */
  valueAt(time: number): number {
    const n = this.#firstAfter(time) - 1;
    return n < this.#oldest ? NaN : this.#value(n);
  }

  /** Every sample after `from`, up to `to`. */
  between(from: number, to: number): Samples {
    const samples: Samples = { times: [], values: [] };
    for (let n = this.#firstAfter(from), end = this.#firstAfter(to); n < end; n++)
      this.#push(samples, n);
    return samples;
  }

  /**
   * What draws the same line as all the samples would: of each slice of time, the least, the greatest
   * and any gap. Slices are fixed in time, so that a line does not shimmer as it scrolls.
   */
  outline(from: number, to: number, slices: number): Samples {
    const samples: Samples = { times: [], values: [] };
    const width = (to - from) / slices;
    const end = this.#firstAfter(to);
    // One sample from before, to bring the line in from the edge.
    for (let n = Math.max(this.#firstAfter(from) - 1, this.#oldest); n < end;) {
      const slice = Math.floor(this.#time(n) / width);
      let [least, most, gap] = [-1, -1, -1];
      for (; n < end && Math.floor(this.#time(n) / width) === slice; n++) {
        const value = this.#value(n);
        if (!Number.isFinite(value)) gap = n;
        else {
          if (least < 0 || value < this.#value(least)) least = n;
          if (most < 0 || value >= this.#value(most)) most = n;
        }
      }
      for (const kept of [...new Set([least, most, gap])].sort((a, b) => a - b))
        if (kept >= 0) this.#push(samples, kept);
    }
    return samples;
  }

  get #oldest(): number {
    return Math.max(this.#count - this.#times.length, 0);
  }

  #time(n: number): number {
    return this.#times[n % this.#times.length];
  }

  #value(n: number): number {
    return this.#values[n % this.#values.length];
  }

  #push({ times, values }: Samples, n: number): void {
    times.push(this.#time(n));
    values.push(this.#value(n));
  }

  #firstAfter(time: number): number {
    let [low, high] = [this.#oldest, this.#count];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.#time(middle) > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
