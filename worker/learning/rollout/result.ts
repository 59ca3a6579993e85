// What a rollout gives back, as plain data.
import type { Roughness } from './rough-ground.ts';
import type { Push } from './settings.ts';
import type { CallTimes, Tracking } from './statistics.ts';
import type { Trace } from './trace.ts';

export interface Fall {
  time: number;
  cause: 'tilt' | 'ground' | 'controller' | 'divergence';
  /** A sentence for a person. */
  reason: string;
}

export interface RolloutSummary extends Tracking {
  fell: boolean;
  falls: Fall[];
  /** Simulated. Fewer than were asked for if a fall ended the run. */
  seconds: number;
  /** The time from which the means count: 2 s, or 0 if the run was no longer than that. */
  meansFrom: number;
  /** From the start to the end as the crow flies, in metres. */
  distance: number;
  /** In rad. */
  maxTilt: number;
  pushes: Push[];
  calls: CallTimes;
  /** Simulated time over that of the wall clock, physics and recording included. */
  realTimeFactor: number;
  timeStep: number;
  /** Of the world at the end. */
  stateHash: string;
}

export interface Rollout {
  summary: RolloutSummary;
  trace: Trace;
  roughness?: Roughness;
}
