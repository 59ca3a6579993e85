import { norm, toVec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';

/** In m/s and rad/s. */
const [BASE_SPEED, BASE_SPIN, JOINT_SPEED] = [0.1, 0.3, 1];
/** Seen from above the centre of mass, a gap of π between contacts is an edge to tip over. */
const WIDEST_GAP = 0.92 * Math.PI;

/** Whether a robot is slow, and its centre of mass lies well within its contacts. */
export function standsStill(system: ArticulatedSystem, axes: readonly number[]): boolean {
  const u = system.getGeneralizedVelocity();
  if (axes.some((axis) => Math.abs(u[axis]) > JOINT_SPEED)) return false;
  if (!system.tree.floating) return true;
  if (norm(toVec3(u)) > BASE_SPEED || norm(toVec3(u, 3)) > BASE_SPIN) return false;
  const com = system.getCOM();
  const bearings = system
    .getContacts()
    .filter((contact) => !contact.isSelfCollision())
    .map((contact) => contact.getPosition())
    .map(([x, y]) => Math.atan2(y - com[1], x - com[0]))
    .sort((a, b) => a - b);
  const next = (i: number): number => bearings[i + 1] ?? bearings[0] + 2 * Math.PI;
  return bearings.length > 0 && bearings.every((bearing, i) => next(i) - bearing < WIDEST_GAP);
}
