// What a rollout asks of the robot, as time goes by.
import { add, scale, subtract, ZERO, type Vec3 } from '../../math/spatial.ts';

export interface CommandSegment {
  seconds: number;
  /** Forward and left in m/s, and yaw rate in rad/s. */
  command: Vec3;
  /** The first seconds of the segment, over which the command before it changes into its own. */
  ramp?: number;
}

export type CommandScript = readonly CommandSegment[];

/** Times are sums of steps, which miss a segment's end by rounding. */
export const TIME_TOLERANCE = 1e-9;

export function scriptSeconds(script: CommandScript): number {
  return script.reduce((sum, { seconds }) => sum + seconds, 0);
}

/** The command is zero before the first segment, and the last one's holds after it. */
export function commandAt(script: CommandScript, time: number): Vec3 {
  let previous = ZERO;
  let start = 0;
  for (const { seconds, command, ramp = 0 } of script) {
    const elapsed = time - start;
    if (elapsed < seconds - TIME_TOLERANCE) {
      if (ramp === 0 || elapsed >= ramp) return command;
      return add(previous, scale(subtract(command, previous), Math.max(elapsed, 0) / ramp));
    }
    previous = command;
    start += seconds;
  }
  return previous;
}
