// A 3×3 matrix as its columns, which is how Jacobians and frames come.
import { add, cross, dot, scale, type Vec3 } from './spatial.ts';

export type Columns = readonly [Vec3, Vec3, Vec3];

export const UNIT_AXES: Columns = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function mapThree<T>(make: (index: number) => T): [T, T, T] {
  return [make(0), make(1), make(2)];
}

/** M·v */
export function applyColumns([a, b, c]: Columns, [x, y, z]: Vec3): Vec3 {
  return add(add(scale(a, x), scale(b, y)), scale(c, z));
}

/** M⁻¹·v, by Cramer's rule. */
export function solveColumns([a, b, c]: Columns, v: Vec3): Vec3 {
  const numerators: Vec3 = [dot(v, cross(b, c)), dot(v, cross(c, a)), dot(v, cross(a, b))];
  return scale(numerators, 1 / dot(a, cross(b, c)));
}

/** Damped least squares: Jᵀ (J Jᵀ + λ² I)⁻¹ e, for J's `columns`. */
export function solveDamped(columns: readonly Vec3[], lambda: number, error: Vec3): number[] {
  const gram = mapThree((row) =>
    columns.reduce<Vec3>(
      (sum, column) => add(sum, scale(column, column[row])),
      scale(UNIT_AXES[row], lambda ** 2),
    ),
  );
  const pull = solveColumns(gram, error);
  return columns.map((column) => dot(column, pull));
}
