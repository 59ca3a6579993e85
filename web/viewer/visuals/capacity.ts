import type { BufferAttribute } from 'three';

/** A quarter more than is needed, so that a count that wavers does not make new buffers. */
export function roomFor(count: number): number {
  return Math.ceil(1.25 * count);
}

/** Sends the first `count` items to the GPU before the next draw. */
export function upload(attribute: BufferAttribute, count: number): void {
  if (count === 0) return;
  attribute.clearUpdateRanges();
  attribute.addUpdateRange(0, count * attribute.itemSize);
  attribute.needsUpdate = true;
}
