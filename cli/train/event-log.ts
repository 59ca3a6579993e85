// A training's curves, for TensorBoard. Each run begins a file that holds the whole training so far
// and empties those before it, so that no reader finds a step twice, or one that a kill undid.
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Scalars } from '../../worker/learning/mpcnet/events.ts';
import type { Trainer } from '../../worker/learning/mpcnet/trainer.ts';
import { fileHead, pointRecord, readPoints, type Point } from './event-file.ts';

const OURS = /^events\.out\.tfevents\.(\d+\.\d{3})\.sultana$/;

const now = (): number => Date.now() / 1000;

const pointsOf = ({ iteration: step, values }: Scalars): Point[] =>
  Object.entries(values).map(([tag, value]) => ({ tag, step, value, time: now() }));

export class EventLog {
  readonly #file: string;
  readonly #lastSteps = new Map<string, number>();

  /** The training goes on from `iteration`, and `history` is what its checkpoint knows. */
  constructor(folder: string, iteration: number, history: readonly Scalars[]) {
    mkdirSync(folder, { recursive: true });
    const names = readdirSync(folder).filter((name) => OURS.test(name));
    const older = names.sort().map((name) => join(folder, name));
    // The last file has the times, and evaluations that ended after the checkpoint was saved.
    const logged = older.flatMap((file) => readPoints(readFileSync(file)));
    const past = [...logged, ...history.flatMap(pointsOf)]
      .filter(({ step }) => step <= iteration)
      .sort((a, b) => a.step - b.step);
    // Files are read in the order of their names, even if the clock was put back.
    const stamp = Math.max(now(), ...names.map((name) => Number(OURS.exec(name)![1]) + 0.001));
    this.#file = join(folder, `events.out.tfevents.${stamp.toFixed(3)}.sultana`);
    const head = fileHead(past[0]?.time ?? now());
    writeFileSync(this.#file, Buffer.concat([head, ...this.#records(past)]));
    // TensorBoard's loader in Python never gets past a file that is removed while it reads.
    for (const file of older) truncateSync(file);
  }

  add(scalars: Scalars): void {
    appendFileSync(this.#file, Buffer.concat(this.#records(pointsOf(scalars))));
  }

  #records(points: Point[]): Uint8Array[] {
    return points.flatMap((point) => {
      if (point.step <= (this.#lastSteps.get(point.tag) ?? -1)) return [];
      this.#lastSteps.set(point.tag, point.step);
      return [pointRecord(point)];
    });
  }
}

/** A file that cannot be written is worth a warning, but not the training. */
export function logEvents(trainer: Trainer, folder: string, warn: (message: string) => void): void {
  let log: EventLog | undefined;
  let failed = false;
  const { iteration } = trainer.progress;
  const history = [...trainer.history];
  trainer.events.add((event) => {
    if (failed) return;
    try {
      log ??= new EventLog(folder, iteration, history);
      if (event.type === 'scalars') log.add(event);
    } catch (error) {
      failed = true;
      const { code } = error as NodeJS.ErrnoException;
      warn(`${folder}: TensorBoard's event file cannot be written (${code}), so it ends here.`);
    }
  });
}
