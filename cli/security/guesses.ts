import { SECURITY_LIMITS } from './limits.ts';

const { windowMs, forEach, overall } = SECURITY_LIMITS.guesses;

/** The wrong guesses of the last minute. It never holds more than `overall`. */
export class Guesses {
  #wrong: { sender: string; atMs: number }[] = [];

  allows(sender: string): boolean {
    this.#wrong = this.#wrong.filter(({ atMs }) => performance.now() - atMs < windowMs);
    const own = this.#wrong.filter((guess) => guess.sender === sender);
    return own.length < forEach && this.#wrong.length < overall;
  }

  /** Only of a sender that it `allows`. */
  count(sender: string): void {
    this.#wrong.push({ sender, atMs: performance.now() });
  }
}
