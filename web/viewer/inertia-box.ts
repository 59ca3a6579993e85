import { Matrix3, Matrix4, Quaternion, Vector3 } from 'three';

const SWEEPS = 6;
const PLANES = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** The box of uniform density that has this mass and inertia tensor: its sides, and how it is turned. */
export function inertiaBox(mass: number, inertia: ArrayLike<number>): [Vector3, Quaternion] {
  // Jacobi's method: each turn clears one product of inertia.
  const tensor = new Matrix3().fromArray(inertia);
  const [axes, turn] = [new Matrix3(), new Matrix3()];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [i, j] of PLANES) {
      const [ii, jj, ij] = [4 * i, 4 * j, 3 * j + i].map((at) => tensor.elements[at]);
      if (ij === 0) continue;
      const angle = Math.atan((2 * ij) / (ii - jj)) / 2;
      const { elements } = turn.identity();
      elements[4 * i] = elements[4 * j] = Math.cos(angle);
      elements[3 * j + i] = -(elements[3 * i + j] = Math.sin(angle));
      axes.multiply(turn);
      tensor.multiply(turn).premultiply(turn.transpose());
    }
  }
  // Ixx = m (y² + z²) / 12, and so x² = 6 (Iyy + Izz − Ixx) / m.
  const moments = [0, 4, 8].map((at) => tensor.elements[at]);
  const sum = moments[0] + moments[1] + moments[2];
  const sides = moments.map((moment) => Math.sqrt(Math.max((6 * (sum - 2 * moment)) / mass, 0)));
  const orientation = new Quaternion().setFromRotationMatrix(new Matrix4().setFromMatrix3(axes));
  return [new Vector3(...sides), orientation];
}
