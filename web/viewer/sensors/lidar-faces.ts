// Sorts a lidar's rays among the faces of a cube, and frames a picture around those of each face.
import { Box2, Vector2, Vector3 } from 'three';
import { clamp } from '../../../worker/math/scalar.ts';
import type { RayWindow } from './depth-pass.ts';
import { facing } from './lens.ts';

/** +x, -x, +y, -y, +z and -z. */
const TURNS = [0, 1, 2].flatMap((axis) =>
  [1, -1].map((sign) =>
    facing(new Vector3().setComponent(axis, sign), new Vector3().setComponent(axis < 2 ? 2 : 0, 1)),
  ),
);
const INVERSES = TURNS.map((turn) => turn.clone().invert());

/** Pixels to a unit of u or v, which is about a radian. An edge is out by half a pixel at most. */
const DENSITY = { least: 256, most: 1000, perRay: 3 };

export interface Faces {
  /** By face. Nothing for one that no ray goes through. */
  windows: (RayWindow | undefined)[];
  /** For each ray: its place in its face's picture, in pixels; its length at a depth of 1; its face. */
  lookups: Float32Array;
}

function faceOf({ x, y, z }: Vector3): number {
  const [across, along, up] = [Math.abs(x), Math.abs(y), Math.abs(z)];
  if (across >= along && across >= up) return x > 0 ? 0 : 1;
  return along >= up ? (y > 0 ? 2 : 3) : z > 0 ? 4 : 5;
}

/** `directions` are unit vectors, flat, and neighbours are `spacing` radians apart. */
export function sortIntoFaces(directions: Float32Array, spacing: number): Faces {
  const density = clamp(DENSITY.perRay / spacing, DENSITY.least, DENSITY.most);
  const lookups = new Float32Array((4 * directions.length) / 3);
  const bounds = TURNS.map(() => new Box2());
  const [ray, spot] = [new Vector3(), new Vector2()];
  for (let i = 0; 4 * i < lookups.length; i++) {
    const face = faceOf(ray.fromArray(directions, 3 * i));
    ray.applyQuaternion(INVERSES[face]);
    bounds[face].expandByPoint(spot.set(ray.x, ray.y).multiplyScalar(density / -ray.z));
    spot.toArray(lookups, 4 * i);
    lookups[4 * i + 2] = 1 / -ray.z;
    lookups[4 * i + 3] = face;
  }

  // A border of a pixel and a half puts the first ray, and all of a level row, on a pixel's centre.
  for (const box of bounds) box.expandByScalar(1.5);
  for (let at = 0; at < lookups.length; at += 4)
    spot
      .fromArray(lookups, at)
      .sub(bounds[lookups[at + 3]].min)
      .toArray(lookups, at);
  const windows = bounds.map((box, face) => {
    if (box.isEmpty()) return undefined;
    const { width, height } = box.getSize(spot).ceil();
    const pixel = new Vector2().setScalar(1 / density);
    return { turn: TURNS[face], corner: box.min.multiply(pixel), pixel, width, height };
  });
  return { windows, lookups };
}
