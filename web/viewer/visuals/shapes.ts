// The primitives, as scaled copies of unit solids.
import { type BufferGeometry, PlaneGeometry } from 'three';
import type { Vec3 } from '../../../worker/math/spatial.ts';
import {
  checkEach,
  checkNonNegative,
  checkNumber,
  checkPositive,
  type Vector,
} from '../../../worker/simulation/arguments.ts';
import { primitiveGeometry } from '../geometry.ts';

export const VisualShape = {
  SPHERE: 'SPHERE',
  BOX: 'BOX',
  CYLINDER: 'CYLINDER',
  CAPSULE: 'CAPSULE',
  PLANE: 'PLANE',
  MESH: 'MESH',
} as const;
export type VisualShape = keyof typeof VisualShape;

const SIZES: Record<VisualShape, string[]> = {
  SPHERE: ['radius'],
  BOX: ['x', 'y', 'z'],
  CYLINDER: ['radius', 'height'],
  CAPSULE: ['radius', 'height'],
  PLANE: ['x', 'y'],
  MESH: ['x scale', 'y scale', 'z scale'],
};

/** A mesh's scale may be negative, which mirrors it. */
function checkScale(what: string, value: number): number {
  if (checkNumber(what, value) !== 0) return value;
  throw new RangeError(`${what} must not be zero.`);
}

export function checkSize(shape: VisualShape, size: Vector): number[] {
  const names = SIZES[shape];
  const owner = `A ${shape.toLowerCase()}'s`;
  checkEach(`${owner} size (${names.join(', ')})`, size, names.length, (_, value) => value);
  return names.map((name, i) => {
    const mayBeZero = shape === 'CAPSULE' && name === 'height';
    const check = shape === 'MESH' ? checkScale : mayBeZero ? checkNonNegative : checkPositive;
    return check(`${owner} ${name}`, size[i]);
  });
}

/** What takes the unit solid to this size. */
export function scaleOf(shape: VisualShape, [a, b, c]: number[]): Vec3 {
  if (shape === 'SPHERE' || shape === 'CAPSULE') return [a, a, a];
  return shape === 'CYLINDER' ? [a, a, b] : [a, b, c ?? 1];
}

/** Sizes with the same key have the same unit solid. A capsule's caps must not stretch. */
export function unitKey(shape: VisualShape, [radius, height]: number[]): string {
  return shape === 'CAPSULE' ? `${shape} ${height / radius}` : shape;
}

export function unitGeometry(shape: Exclude<VisualShape, 'MESH'>, size: number[]): BufferGeometry {
  const geometry = {
    SPHERE: () => primitiveGeometry({ type: 'sphere', radius: 1 }).rotateX(Math.PI / 2),
    BOX: () => primitiveGeometry({ type: 'box', size: [1, 1, 1] }),
    CYLINDER: () => primitiveGeometry({ type: 'cylinder', radius: 1, height: 1 }),
    CAPSULE: () => primitiveGeometry({ type: 'capsule', radius: 1, height: size[1] / size[0] }),
    PLANE: (): BufferGeometry => new PlaneGeometry(),
  }[shape]();
  // As in mesh files, (0, 0) is an image's top left corner.
  const { uv } = geometry.attributes;
  for (let i = 0; i < uv.count; i++) uv.setY(i, 1 - uv.getY(i));
  return geometry;
}
