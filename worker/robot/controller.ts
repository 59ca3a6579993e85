import type { Vec3 } from '../math/spatial.ts';

/** Moves the joints by their position targets, through the robot's own gains. */
export interface Controller {
  /** New joint positions for this command and these present targets, or nothing to leave them be. */
  update(command: Vec3, targets: Float64Array, seconds: number): Float64Array | undefined;
  /** Something else has taken over the joints. */
  reset(): void;
}
