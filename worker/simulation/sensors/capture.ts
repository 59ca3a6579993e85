import type { Snapshot } from './snapshot.ts';

/** Work on a reading, which pauses after each few thousand rays. */
export type Work<Result> = Generator<undefined, Result, undefined>;

/** Does the work until it is finished, which gives its result, or until `mustPause`. */
export function advance<Result>(work: Work<Result>, mustPause = () => false): Result | undefined {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (mustPause()) return undefined;
  }
}

/** One reading, worked out a piece at a time while the world runs on. */
export interface Capture<Reading> {
  time: number;
  /** An object was added, removed or changed, so that it can never be finished. */
  isSpoilt(): boolean;
  advance(mustPause: () => boolean): Reading | undefined;
}

export function captureOf<Reading>(
  time: number,
  snapshot: Snapshot,
  work: Work<Reading>,
  isMounted: () => boolean,
): Capture<Reading> {
  return {
    time,
    isSpoilt: () => !isMounted() || !snapshot.plan.holds(),
    advance: (mustPause) => snapshot.visit(() => advance(work, mustPause)),
  };
}

export function finishedCapture<Reading>(time: number, reading: Reading): Capture<Reading> {
  return { time, isSpoilt: () => false, advance: () => reading };
}
