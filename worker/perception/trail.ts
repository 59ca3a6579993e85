import { PERCEPTION_LIMITS } from './limits.ts';

/** The clouds of one topic that have not decayed. The newest never does. */
export class Trail<T> {
  decayMs = 0;
  /** Oldest first. */
  #kept: { item: T; timeMs: number; points: number }[] = [];
  readonly #drop: (item: T) => void;

  constructor(drop: (item: T) => void) {
    this.#drop = drop;
  }

  get items(): T[] {
    return this.#kept.map(({ item }) => item);
  }

  /** Where the limits allow too few clouds, those kept are spread over the whole decay time. */
  add(item: T, timeMs: number, points: number): void {
    const { trailClouds, trailPoints } = PERCEPTION_LIMITS;
    const room = Math.min(trailClouds, trailPoints / points);
    const [before, last] = [this.#kept.at(-2), this.#kept.at(-1)];
    if (before && last && last.timeMs - before.timeMs < this.decayMs / room)
      this.#drop(this.#kept.pop()!.item);
    this.#kept.push({ item, timeMs, points });
    this.expire(timeMs);
  }

  expire(nowMs: number): void {
    const { trailClouds, trailPoints } = PERCEPTION_LIMITS;
    const kept = this.#kept;
    let points = kept.reduce((sum, cloud) => sum + cloud.points, 0);
    const isOver = (): boolean => points > trailPoints || kept.length > trailClouds;
    while (kept.length > 1 && (isOver() || nowMs - kept[0].timeMs >= this.decayMs)) {
      points -= kept[0].points;
      this.#drop(kept.shift()!.item);
    }
  }

  clear(): void {
    for (const { item } of this.#kept.splice(0)) this.#drop(item);
  }
}
