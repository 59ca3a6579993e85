// Sensors see layer 0 alone.
import type { Object3D } from 'three';

/** What is in the scene only for people, such as a visual that is not detectable. It can be picked. */
export const OVERLAY = 1;
/** The view's own aids, such as the grid, handles and markers. A pick goes through them. */
export const HELPER = 2;

/** Moves an object, with what it holds now, to the overlay layer. */
export function asOverlay<T extends Object3D>(object: T): T {
  object.traverse(({ layers }) => layers.set(OVERLAY));
  return object;
}

/** The same, to the helpers' layer. */
export function asHelper<T extends Object3D>(object: T): T {
  object.traverse(({ layers }) => layers.set(HELPER));
  return object;
}
