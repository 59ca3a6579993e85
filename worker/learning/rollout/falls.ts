import { DivergenceError } from '../../simulation/divergence.ts';
import { ControlFailure } from '../controller.ts';
import type { Fall } from './result.ts';
import type { Trunk } from './trunk.ts';

const FALLEN_DEGREES = 60;
/** Of the standing height. Folded legs keep a body off the ground, and in some models only the feet collide. */
const SUNKEN_SHARE = 0.45;

export type Cause = Omit<Fall, 'time'>;

/** `share` is the trunk's height above the ground over the height at which it stood. */
export function findFall(trunk: Trunk, share: number): Cause | undefined {
  if (trunk.tilt() > (FALLEN_DEGREES * Math.PI) / 180)
    return { cause: 'tilt', reason: `The body tilted by more than ${FALLEN_DEGREES}°.` };
  if (trunk.touchesSomething()) return { cause: 'ground', reason: 'The body hit the ground.' };
  if (share < SUNKEN_SHARE) return { cause: 'ground', reason: 'The body sank to the ground.' };
  return undefined;
}

/** Any other error is thrown again. */
export function causeOf(error: unknown): Cause {
  if (error instanceof ControlFailure) return { cause: 'controller', reason: error.message };
  if (error instanceof DivergenceError) return { cause: 'divergence', reason: error.message };
  throw error;
}
