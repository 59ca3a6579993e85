import type { JointDrives } from './joint-drives.ts';
import { refused, type Outcome } from './messages.ts';
import { largestGap, Motion } from './motion.ts';

/** Joint positions to pass through, from those that a controller leaves the joints in. */
export type Path = (here: Float64Array) => Float64Array[];

/** A motion of the joints that someone waits for. */
export class Activity {
  readonly outcome: Promise<Outcome>;
  readonly #path: Path;
  readonly #seconds: number;
  readonly #finish: () => Outcome;
  #settle!: (outcome: Outcome) => void;
  #motion?: Motion;

  /** `finish` is called when the motion has run to its end. */
  constructor(path: Path, seconds: number, finish: () => Outcome) {
    this.#path = path;
    this.#seconds = seconds;
    this.#finish = finish;
    this.outcome = new Promise((settle) => (this.#settle = settle));
  }

  /** From 0 to 1. */
  get progress(): number {
    return this.#motion?.progress ?? 0;
  }

  advance(drives: JointDrives, seconds: number, speed: number): void {
    this.#motion ??= new Motion(
      this.#path(Float64Array.from(drives.targets)),
      this.#seconds,
      speed,
    );
    drives.aim(this.#motion.advance(seconds));
  }

  finish(): void {
    this.#settle(this.#finish());
  }

  interrupt(): void {
    this.#settle(refused('It was interrupted.'));
  }
}

/** Joins `points` where they are nearest, and moves only the joints that are posed. */
export function joining(points: Float64Array[], isPosed: (axis: number) => boolean): Path {
  return (here) => {
    const posed = points.map((point) =>
      here.map((value, axis) => (isPosed(axis) ? point[axis] : value)),
    );
    const gaps = posed.map((point) => largestGap(here, point));
    return [here, ...posed.slice(gaps.indexOf(Math.min(...gaps)))];
  };
}
