// What a page knows of a replay, without the code that reads one.

export const REPLAY_DEVICE = 'replay';

export interface ReplayState {
  /** From the start, in seconds. */
  time: number;
  /** The recording's length. */
  seconds: number;
  playing: boolean;
  speed: number;
  /** How often time has jumped. */
  seeks: number;
}
