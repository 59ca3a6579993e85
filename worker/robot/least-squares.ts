import { add, cross, dot, scale, type Vec3 } from '../math/spatial.ts';

/** Damped least squares: Δq = Jᵀ (J Jᵀ + λ² I)⁻¹ e, by Cramer's rule, for J's `columns`. */
export function solveDamped(columns: Vec3[], lambda: number, error: Vec3): number[] {
  const diagonal: Vec3[] = [
    [lambda ** 2, 0, 0],
    [0, lambda ** 2, 0],
    [0, 0, lambda ** 2],
  ];
  const [a, b, c] = diagonal.map((start, row) =>
    columns.reduce((sum, column) => add(sum, scale(column, column[row])), start),
  );
  const solution: Vec3 = [
    dot(error, cross(b, c)),
    dot(error, cross(c, a)),
    dot(error, cross(a, b)),
  ];
  const pull = scale(solution, 1 / dot(a, cross(b, c)));
  return columns.map((column) => dot(column, pull));
}
