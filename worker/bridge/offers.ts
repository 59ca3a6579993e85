import type { Problems } from './problems.ts';

export interface Offer {
  /** What a problem with it is about. */
  subject: string;
  /** It is opened anew when one of these is another than before. */
  basis: readonly unknown[];
  /** Returns the function that closes it. */
  open(): () => void;
}

/** Keeps open what is wanted now. One that fails is a problem, and spoils no other. */
export class Offers {
  readonly #part: string;
  readonly #problems: Problems;
  readonly #remedy: string;
  readonly #open = new Map<string, Offer & { close?: () => void }>();

  constructor(part: string, problems: Problems, remedy: string) {
    this.#part = part;
    this.#problems = problems;
    this.#remedy = remedy;
  }

  sync(wanted: ReadonlyMap<string, Offer>): void {
    for (const [key, { subject, basis, close }] of this.#open) {
      if (wanted.get(key)?.basis.every((item, i) => item === basis[i])) continue;
      this.#open.delete(key);
      if (close) close();
      else this.#problems.clear(this.#part, subject);
    }
    for (const [key, offer] of wanted) {
      if (this.#open.has(key)) continue;
      try {
        this.#open.set(key, { ...offer, close: offer.open() });
      } catch (error) {
        this.#open.set(key, offer);
        this.#problems.report(this.#part, offer.subject, error, this.#remedy);
      }
    }
  }

  close(): void {
    this.sync(new Map());
  }
}
