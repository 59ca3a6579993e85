import type { Object3D } from 'three';

/** What is drawn only for people: the grid, handles and markers. Sensors see layer 0 alone. */
export const OVERLAY = 1;

/** Moves an object, with what it holds now, to the overlay layer. */
export function asOverlay<T extends Object3D>(object: T): T {
  object.traverse(({ layers }) => layers.set(OVERLAY));
  return object;
}
