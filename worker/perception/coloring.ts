import { matrixFromQuat, type Pose, type Vec3 } from '../math/spatial.ts';
import { type Cloud, countPoints } from './cloud.ts';
import type { Rgba } from './picture.ts';

export type Coloring = 'height' | 'range' | 'intensity' | 'own';

/** A cloud where it was seen. `eye`, which is what ranges are from, is in the same frame as `pose`. */
export interface PlacedCloud {
  cloud: Cloud;
  pose: Pose;
  eye: Vec3;
}

/** Those that its fields allow. The first suits it best. */
export function coloringsOf({ colors, intensities }: Cloud): Coloring[] {
  const all = [colors && 'own', 'height', 'range', intensities && 'intensity'] as const;
  return all.filter((coloring) => coloring !== undefined);
}

export function transformPoints(positions: Float32Array, pose: Pose): Float32Array {
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = matrixFromQuat(pose.orientation);
  const [dx, dy, dz] = pose.position;
  const moved = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const x = positions[at];
    const y = positions[at + 1];
    const z = positions[at + 2];
    moved[at] = xx * x + xy * y + xz * z + dx;
    moved[at + 1] = yx * x + yy * y + yz * z + dy;
    moved[at + 2] = zx * x + zy * y + zz * z + dz;
  }
  return moved;
}

/** What each point is coloured by. */
export function valuesOf(
  { cloud, pose, eye }: PlacedCloud,
  coloring: Exclude<Coloring, 'own'>,
): Float32Array {
  if (coloring === 'intensity' && cloud.intensities) return cloud.intensities;
  const placed = transformPoints(cloud.positions, pose);
  const values = new Float32Array(countPoints(cloud));
  for (let i = 0, at = 0; i < values.length; i++, at += 3) {
    values[i] =
      coloring === 'range'
        ? Math.sqrt(
            (placed[at] - eye[0]) ** 2 +
              (placed[at + 1] - eye[1]) ** 2 +
              (placed[at + 2] - eye[2]) ** 2,
          )
        : placed[at + 2];
  }
  return values;
}

export function opaque(rgb: Uint8Array): Rgba {
  const rgba = new Uint8ClampedArray((4 * rgb.length) / 3).fill(255);
  for (let at = 0, out = 0; at < rgb.length; at += 3, out += 4)
    for (let k = 0; k < 3; k++) rgba[out + k] = rgb[at + k];
  return rgba;
}
