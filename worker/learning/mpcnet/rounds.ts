// Data generation. Round k feeds the k-th stretch of steps, and is handed out one stretch before it,
// so that the workers and the learner are busy at the same time.
import type { OpenRound } from './checkpoint.ts';
import type { Dispatcher, Finished } from './dispatcher.ts';
import type { Totals } from './events.ts';
import type { Learner } from './learner.ts';
import type { TrainingSettings } from './settings.ts';

/** Task numbers go by round in strides of this, which is more than a round can have. */
const ROUND_STRIDE = 1024;

/** Which of `parts` even stretches of `iterations` steps comes after `iteration` of them. */
export const stretchAt = (iteration: number, iterations: number, parts: number): number =>
  Math.floor((iteration * parts) / iterations);

export class Rounds {
  /** How many were handed out. */
  count: number;
  open: OpenRound[];
  lastFailure = '';
  readonly #arrived = new Map<number, Finished>();
  readonly #settings: TrainingSettings;
  readonly #learner: Learner;
  readonly #totals: Totals;
  readonly #send: (round: OpenRound) => void;

  constructor(
    settings: TrainingSettings,
    learner: Learner,
    totals: Totals,
    dispatcher: Dispatcher,
    onArrival: () => void,
    { rounds = 0, open = [] }: { rounds?: number; open?: OpenRound[] } = {},
  ) {
    this.#settings = settings;
    this.#learner = learner;
    this.#totals = totals;
    this.#send = ({ blend, parameters, tasks }) => {
      for (const task of tasks)
        dispatcher.send({ kind: 'data', task, blend, parameters }, (result) => {
          this.#arrived.set(task, result);
          onArrival();
        });
    };
    // A finished training that is made longer has no samples, and begins with the present round.
    this.count = Math.min(rounds, this.#present + (learner.memory.count + open.length > 0 ? 2 : 0));
    this.open = open.filter(({ round }) => round < this.count).map((round) => ({ ...round }));
  }

  get #present(): number {
    const { iterations, rounds } = this.#settings;
    return stretchAt(this.#learner.iteration, iterations, rounds);
  }

  /** Hands out again what a checkpoint left open. */
  start(): void {
    this.open.forEach(this.#send);
  }

  /** Hands out what is due and stores what has come. Gives whether the learner may go on. */
  update(): boolean {
    const { rounds, tasks, synchronous } = this.#settings;
    const present = this.#present;
    while (this.count < Math.min(present + 2, rounds)) this.#handOut(this.count++);
    const owed = (): number[] =>
      this.open.filter(({ round }) => round <= present).flatMap((round) => round.tasks);
    if (synchronous && !owed().every((task) => this.#arrived.has(task))) return false;
    for (const round of this.open)
      if (!synchronous || round.round <= present)
        round.tasks = round.tasks.filter((task) => !this.#store(task));
    this.open = this.open.filter((round) => round.tasks.length > 0);
    if (this.#learner.memory.count > 0) return owed().length <= tasks / 2;
    if (owed().length > 0) return false;
    throw new Error(
      `There is nothing to learn from: every task of a round failed. ${this.lastFailure} Check that the MPC can control this robot.`,
    );
  }

  #handOut(number: number): void {
    const { blend, network } = this.#learner;
    const tasks = Array.from({ length: this.#settings.tasks }, (_, i) => number * ROUND_STRIDE + i);
    const round = { round: number, blend, parameters: network.read('parameters'), tasks };
    this.open.push(round);
    this.#send(round);
  }

  #store(task: number): boolean {
    const result = this.#arrived.get(task);
    if (!result) return false;
    const { memory, network } = this.#learner;
    const { samples, failure, seconds } = result;
    if (samples.length % network.sampleSize !== 0)
      throw new Error('A worker gave samples of another size. Run the same Sultana on each.');
    this.#arrived.delete(task);
    memory.add(samples);
    this.#totals.tasks++;
    this.#totals.taskSeconds += seconds;
    this.#totals.samples += samples.length / network.sampleSize;
    if (failure) this.#totals.discarded++;
    this.lastFailure = failure ?? this.lastFailure;
    return true;
  }
}
