/** Losses come in runs whose lengths are geometric: Gilbert's model. */
export interface LossModel {
  /** The share of packets. */
  readonly loss: number;
  /** The mean length of a run. */
  readonly burst: number;
}

/** A longer run is an outage, which no code repairs, and does not count. */
export const LONGEST_RUN = 16;
/** In packets. The short memory notices a link that has just turned bad. */
const MEMORY = { long: 1500, short: 100 };
const SHORT_MEMORY_WEIGHT = 0.5;
/** Until it knows better, it takes the link to be poor. */
const PRIOR = { packets: 30, lost: 3, runs: 1.5 };
/** Runs of one packet that are always counted in, so that a stray burst does not set the mean. */
const SINGLE_RUNS = 1;

export class LossMeter implements LossModel {
  /** Of the present run of losses. */
  run = 0;
  #packets = 0;
  #lost = 0;
  #runs = 0;
  #priorWeight = 1;
  #lately = 0;

  /** Without the caution of `loss`. */
  get measured(): number {
    return this.#lost / Math.max(this.#packets, 1);
  }

  get loss(): number {
    const prior = this.#priorWeight;
    const long = (this.#lost + prior * PRIOR.lost) / (this.#packets + prior * PRIOR.packets);
    return Math.max(long, SHORT_MEMORY_WEIGHT * this.#lately);
  }

  get burst(): number {
    const prior = this.#priorWeight;
    const lost = this.#lost + prior * PRIOR.lost + SINGLE_RUNS;
    return lost / (this.#runs + prior * PRIOR.runs + SINGLE_RUNS);
  }

  add(lost: boolean): void {
    if (lost) {
      this.run++;
      return;
    }
    if (this.run <= LONGEST_RUN) for (let i = 0; i < this.run; i++) this.#count(true, i === 0);
    this.run = 0;
    this.#count(false, false);
  }

  #count(lost: boolean, beginsRun: boolean): void {
    const keep = 1 - 1 / MEMORY.long;
    this.#packets = keep * this.#packets + 1;
    this.#lost = keep * this.#lost + Number(lost);
    this.#runs = keep * this.#runs + Number(beginsRun);
    this.#priorWeight *= 1 - 1 / MEMORY.short;
    this.#lately += (Number(lost) - this.#lately) / MEMORY.short;
  }
}
