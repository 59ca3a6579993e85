import { mapThree } from '../math/columns.ts';
import type { Vec3 } from '../math/spatial.ts';
import { type Cloud, countPoints } from './cloud.ts';
import { rangeOf } from './color-map.ts';

/** The box around most of each cloud, since one stray point may be kilometres from the rest. */
export function bulkOf(clouds: readonly Cloud[]): { min: Vec3; max: Vec3 } | undefined {
  const boxes = clouds
    .filter((cloud) => countPoints(cloud) > 0)
    .map(({ positions }) => [0, 1, 2].map((axis) => rangeOf(coordinates(positions, axis))!));
  if (boxes.length === 0) return undefined;
  return {
    min: mapThree((axis) => Math.min(...boxes.map((box) => box[axis][0]))),
    max: mapThree((axis) => Math.max(...boxes.map((box) => box[axis][1]))),
  };
}

function coordinates(positions: Float32Array, axis: number): Float32Array {
  const values = new Float32Array(positions.length / 3);
  for (let i = 0; i < values.length; i++) values[i] = positions[3 * i + axis];
  return values;
}
