// Which feet stand when. Legs are left front, right front, left hind and right hind.

/** A mode is the sum over standing feet of 8 for the first leg, 4, 2 and 1. */
export const ALL_FEET = 15;
export const stands = (mode: number, leg: number): boolean => (mode & (8 >> leg)) !== 0;

/** The modes of one cycle. A walk lifts each hind foot just before the front one on its side. */
export const GAITS = {
  stand: [ALL_FEET],
  trot: [9, 6],
  walk: [13, 7, 14, 11],
} as const satisfies Record<string, readonly number[]>;
export type Gait = keyof typeof GAITS;

/** The feet that do not stand swing from its start to its end. */
export interface Phase {
  start: number;
  end: number;
  mode: number;
}

/** A step that has begun is always finished. All that follows it is planned afresh each time. */
export class GaitSchedule {
  /** The first is under way. */
  phases: Phase[] = [{ start: 0, end: Infinity, mode: ALL_FEET }];
  #gait: Gait = 'stand';

  /** The phase that holds at `time`, by the last plan. */
  phaseAt(time: number): Phase {
    return this.phases.find(({ end }) => end > time) ?? this.phases.at(-1)!;
  }

  /**
   * Plans steps of `swing` seconds until `horizon` from now. Before a gait begins, all four feet stand
   * for `lead` seconds, in which the weight can shift.
   */
  plan(
    time: number,
    gait: Gait,
    { swing, lead, horizon }: Record<'swing' | 'lead' | 'horizon', number>,
  ): void {
    const cycle: readonly number[] = GAITS[gait];
    let last = { ...this.phaseAt(time) };
    if (last.mode === ALL_FEET && (gait !== this.#gait || gait === 'stand'))
      last.end = gait === 'stand' ? Infinity : time + lead;
    this.#gait = gait;
    this.phases = [last];
    while (last.end < time + horizon) {
      const place = cycle.indexOf(last.mode);
      const mode =
        place < 0 && last.mode !== ALL_FEET ? ALL_FEET : cycle[(place + 1) % cycle.length];
      const seconds = mode !== ALL_FEET ? swing : gait === 'stand' ? Infinity : lead;
      this.phases.push((last = { start: last.end, end: last.end + seconds, mode }));
    }
  }
}
