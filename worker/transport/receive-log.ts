// Which of a carrier's packets have come: for refusing repeats, and for acknowledging.
import { after, FIRST_NUMBER } from './bytes.ts';
import type { Ack } from './chunks.ts';
import { tickOf, TICKS_PER_MS } from './peer-time.ts';
import { DEFAULT_ACK_DELAY_MS } from './settings.ts';

/** A packet that is further behind than this counts as a repeat. */
const REMEMBERED = 4096;
const ACK_EVERY = 32;
/** Each packet is reported this often, since acknowledgements are lost too. */
const REPEATS = 12;
/** So many packets after a gap are each answered at once, unless acknowledgements are to be few. */
const URGENT_REPEATS = 3;

export class ReceiveLog {
  /** When an acknowledgement is due. */
  dueMs = Infinity;
  readonly delayMs: number;
  readonly #came = new Uint8Array(REMEMBERED);
  #newest = FIRST_NUMBER - 1;
  #newestMs = 0;
  #unreported = 0;
  #urgentLeft = 0;
  /** The newest packet at each of the last acknowledgements. */
  readonly #reported = Array.from({ length: REPEATS }, () => FIRST_NUMBER - 1);

  constructor(delayMs: number) {
    this.delayMs = delayMs;
  }

  /** The whole number that is nearest to the newest, from its low 32 bits. */
  expand(low: number): number {
    return this.#newest + after(low, this.#newest);
  }

  /** Returns false for a repeat. */
  add(number: number, wantsAck: boolean, nowMs: number): boolean {
    const ahead = number - this.#newest;
    if (ahead <= -REMEMBERED || (ahead <= 0 && this.#has(number))) return false;
    for (let i = 0; i < Math.min(ahead, REMEMBERED); i++) this.#came[(number - i) % REMEMBERED] = 0;
    this.#came[number % REMEMBERED] = 1;
    // A gap is news that cannot wait, and so is the first packet of all.
    const isEager = this.delayMs <= DEFAULT_ACK_DELAY_MS;
    this.#urgentLeft = ahead > 1 && isEager ? URGENT_REPEATS : this.#urgentLeft - 1;
    const urgent =
      this.#urgentLeft > 0 || this.#newest < FIRST_NUMBER || ++this.#unreported >= ACK_EVERY;
    if (ahead > 0) [this.#newest, this.#newestMs] = [number, nowMs];
    if (wantsAck) this.dueMs = Math.min(this.dueMs, urgent ? nowMs : nowMs + this.delayMs);
    return true;
  }

  acknowledge(carrier: number, mostRuns: number, nowMs: number): Ack {
    const oldest = Math.max(this.#reported.shift()!, this.#newest - REMEMBERED + 1);
    this.#reported.push(this.#newest);
    this.#unreported = 0;
    this.dueMs = Infinity;

    const runs: number[] = [];
    let number = this.#newest;
    while (number >= oldest && runs.length < mostRuns) {
      const [from, came] = [number, runs.length % 2 === 0];
      while (number >= oldest && this.#has(number) === came) number--;
      runs.push(from - number);
    }
    return {
      kind: 'ack',
      carrier,
      newest: this.#newest,
      heardTick: tickOf(this.#newestMs),
      heldTicks: Math.min(Math.round((nowMs - this.#newestMs) * TICKS_PER_MS), 2 ** 31),
      runs,
    };
  }

  #has(number: number): boolean {
    return this.#came[number % REMEMBERED] === 1;
  }
}
