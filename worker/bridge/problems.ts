import { SourceError } from '../formats/problem.ts';
import { toError } from '../network/errors.ts';
import { Signal } from '../network/signal.ts';
import { BRIDGE_LIMITS } from './limits.ts';

const MOST_CHARACTERS = 1000;

/** sultana_msgs/msg/BridgeProblem. */
export interface BridgeProblem {
  subject: string;
  cause: string;
  remedy: string;
}

/** An error whose remedy can be shown apart from its cause. Both are whole sentences. */
export class Fault extends Error {
  readonly reason: string;
  readonly remedy: string;

  constructor(reason: string, remedy: string) {
    super(`${reason} ${remedy}`);
    this.reason = reason;
    this.remedy = remedy;
  }
}

/** What is wrong now. Each part of the bridge has at most one problem with a subject. */
export class Problems {
  readonly changed = new Signal();
  readonly #all = new Map<string, BridgeProblem>();

  list(): BridgeProblem[] {
    return [...this.#all.values()];
  }

  /** `remedy` is for an error that has none of its own. */
  report(part: string, subject: string, thrown: unknown, remedy = ''): void {
    const key = `${part}\n${subject}`;
    const [cause, cure] = explain(toError(thrown), remedy).map((text) =>
      text.slice(0, MOST_CHARACTERS),
    );
    if (this.#all.get(key)?.cause === cause) return;
    if (!this.#all.has(key) && this.#keysOf(part).length >= BRIDGE_LIMITS.problems) return;
    this.#all.set(key, { subject: subject.slice(0, MOST_CHARACTERS), cause, remedy: cure });
    this.changed.emit();
  }

  /** Without a subject, all of that part's. */
  clear(part: string, subject?: string): void {
    const keys = subject === undefined ? this.#keysOf(part) : [`${part}\n${subject}`];
    if (keys.filter((key) => this.#all.delete(key)).length > 0) this.changed.emit();
  }

  #keysOf(part: string): string[] {
    return [...this.#all.keys()].filter((key) => key.startsWith(`${part}\n`));
  }
}

function explain(error: Error, remedy: string): [cause: string, remedy: string] {
  if (error instanceof Fault) return [error.reason, error.remedy];
  if (!(error instanceof SourceError)) return [error.message, remedy];
  const { file, line, cause } = error.problem;
  return [`${file}${line ? `:${line}` : ''}: ${cause}.`, remedy || error.problem.remedy];
}
