import { toVec3, type Vec3 } from '../math/spatial.ts';

/** Points in their own frame, all finite. */
export interface Cloud {
  /** x, y and z of each. */
  positions: Float32Array;
  intensities?: Float32Array;
  /** Red, green and blue of each, from 0 to 255. */
  colors?: Uint8Array;
  /** For a surface: three points each, anticlockwise from above. */
  triangles?: Uint32Array;
}

export function countPoints({ positions }: Pick<Cloud, 'positions'>): number {
  return positions.length / 3;
}

/** The first `count` points. */
export function shorten({ positions, intensities, colors }: Cloud, count: number): Cloud {
  return {
    positions: positions.subarray(0, 3 * count),
    intensities: intensities?.subarray(0, count),
    colors: colors?.subarray(0, 3 * count),
  };
}

/** In single precision, as the GPU will have it. */
export function isFinitePoint(x: number, y: number, z: number): boolean {
  return Number.isFinite(Math.fround(Math.abs(x) + Math.abs(y) + Math.abs(z)));
}

/** Absent if there are no points. */
export function boundsOf({ positions }: Cloud): { min: Vec3; max: Vec3 } | undefined {
  if (positions.length === 0) return undefined;
  const [min, max] = [positions.slice(0, 3), positions.slice(0, 3)];
  positions.forEach((value, at) => {
    min[at % 3] = Math.min(min[at % 3], value);
    max[at % 3] = Math.max(max[at % 3], value);
  });
  return { min: toVec3(min), max: toVec3(max) };
}
