// Tells the learner's user of the workers that come and go.
import { quote } from '../../worker/formats/problem.ts';
import type { Report } from './connection.ts';
import { readPresence } from './wire.ts';

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;

export class Roster {
  readonly #url: string;
  readonly #report: Report;
  #said = new Set<string>();

  constructor(url: string, report: Report) {
    this.#url = url;
    this.#report = report;
  }

  /** `tasks` are those of a round. Only what has changed is said. */
  update(notes: string[], tasks: number): void {
    const workers = notes.flatMap((note) => readPresence(note) ?? []);
    const willing = workers.filter(({ refusal }) => refusal === undefined);
    const threads = willing.reduce((sum, worker) => sum + worker.threads, 0);
    const lines = workers.flatMap(({ name, refusal }) =>
      refusal === undefined ? [] : [`The worker ${quote(name)} takes no jobs: ${refusal}`],
    );
    lines.push(
      willing.length === 0
        ? `Waiting for a worker. Start one with "sultana worker --redis ${this.#url}".`
        : `Training with ${counted(willing.length, 'worker')}, on ${counted(threads, 'thread')}.`,
    );
    // The trainer has two rounds in flight.
    if (threads > 2 * tasks)
      lines.push(
        `Rounds of ${counted(tasks, 'task')} keep at most ${2 * tasks} threads busy. To have the others gather more data, train with --set tasks=${Math.min(threads, 1000)}.`,
      );
    for (const line of lines) if (!this.#said.has(line)) this.#report(line);
    this.#said = new Set(lines);
  }
}
