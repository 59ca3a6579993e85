import { UnfitError } from '../learning/controller.ts';
import { quatFromAxisAngle } from '../math/spatial.ts';
import type { Controller } from './controller.ts';
import type { Legs } from './legs.ts';

/** For each m/s, a shift by this share of the robot's height. For each rad/s, a twist in rad. */
const LEAN = { shift: 0.2, twist: 0.25 };
/** As a share of the height: a leaning leg has further to reach, and may already be straight. */
const CROUCH = 0.5;

/** Shifts and twists the base over its feet, as far as the command is from zero. */
export function lean(legs: Legs): Controller {
  if (legs.count === 0) throw new UnfitError('Leaning needs a free base on three legs or more.');
  let leaning = false;
  return {
    reset: () => (leaning = false),
    update([forward, left, yawRate], targets) {
      const was = leaning;
      leaning = forward !== 0 || left !== 0 || yawRate !== 0;
      if (!leaning) return was ? legs.sitPath[0] : undefined;
      const [x, y] = [forward, left].map((speed) => speed * LEAN.shift * legs.height);
      const twist = yawRate * LEAN.twist;
      const z = (-CROUCH * (x * x + y * y + (twist * legs.height) ** 2)) / legs.height;
      const shift = {
        position: [x, y, z] as const,
        orientation: quatFromAxisAngle([0, 0, 1], twist),
      };
      return legs.moveBase(shift, targets) ? targets : undefined;
    },
  };
}
