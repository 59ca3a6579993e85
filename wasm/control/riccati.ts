// One step of the Riccati recursion for x⁺ = x + h f, with equality constraints.
// Every term is per unit of time, so that it tends to the continuous equations as h does to zero.
import { Reals } from '../memory';
import { createMatrix, dot, Matrix } from './matrix';
import { Problem, Terms } from './problem';
import { Expansion } from './trajectory';

/** Relative to their diagonal. Constraints that repeat each other, as a straight leg's do, then give way. */
@inline const CONSTRAINT_SHIFT: f64 = 1e-10;

export class Riccati {
  private readonly nx: i32;
  private readonly AtS: Matrix;
  private readonly BtS: Matrix;
  private readonly SB: Matrix;
  private readonly Z: Matrix;
  private readonly ZtZ: Matrix;

  constructor(problem: Problem) {
    const nx = problem.stateSize;
    const nu = problem.inputSize;
    const nc = problem.mostConstraints;
    this.nx = nx;
    this.AtS = createMatrix(nx, nx + 1);
    this.BtS = createMatrix(nu, nx + 1);
    this.SB = createMatrix(nx, nu);
    this.Z = createMatrix(nu, nc);
    this.ZtZ = createMatrix(nc, nc);
  }

  /** Spoils `terms`. Returns false if the cost does not curve upward in u. */
  step(terms: Terms, h: f64, next: Matrix, out: Expansion): bool {
    const nx = this.nx;
    const value = out.value;
    setLastColumn(terms.Q, terms.q);
    setLastColumn(terms.P, terms.r);
    setLastColumn(terms.C, terms.constraints);

    // M = S⁺[I + hA, gap] + [0, s⁺] is the next costate, if the input stays as it is.
    const M = this.AtS;
    M.copy(next).addTransposedProduct(terms.A, next, h);
    value.setTransposed(M, nx);
    for (let i = 0; i < nx; i++) value[i][nx] = next[i][nx] + dot(next[i], out.gap, nx);
    M.copy(value);

    // [G g] = [P r] + BᵀM, and R gains h BᵀS⁺B.
    const G = terms.P;
    G.addTransposedProduct(terms.B, M, 1);
    this.BtS.clear();
    this.BtS.addTransposedProduct(terms.B, next, 1);
    this.SB.setTransposed(this.BtS, this.BtS.rows);
    terms.R.addTransposedProduct(terms.B, this.SB, h);
    if (!this.minimize(terms, out)) return false;

    // [S s] = M + h ([Q q] + AᵀM + Gᵀ[K k] + Cᵀ[N n])
    value.addScaled(terms.Q, h);
    value.addTransposedProduct(terms.A, M, h);
    value.addTransposedProduct(G, out.gain, h);
    value.addTransposedProduct(terms.C, out.multipliers, h);
    symmetrize(value);
    return true;
  }

  /** With R = LLᵀ, Y = −L⁻¹G and Z = L⁻¹Dᵀ: N = (ZᵀZ)⁻¹(C + ZᵀY), and K = L⁻ᵀ(Y − ZN). */
  private minimize(terms: Terms, out: Expansion): bool {
    const L = terms.R;
    if (!L.factor()) return false;
    const Y = out.gain;
    Y.clear();
    Y.addScaled(terms.P, -1);
    L.solveLower(Y);

    const N = out.multipliers.copy(terms.C);
    const Z = this.Z;
    const ZtZ = this.ZtZ;
    Z.setTransposed(terms.D, N.rows);
    for (let i = 0; i < Z.rows; i++) Z[i].view<Reals>(N.rows).clear(Z.columns - N.rows);
    L.solveLower(Z);
    ZtZ.rows = N.rows;
    ZtZ.clear();
    ZtZ.addTransposedProduct(Z, Z, 1);
    for (let i = 0; i < N.rows; i++) ZtZ[i][i] *= 1 + CONSTRAINT_SHIFT;
    if (!ZtZ.factor()) return false;
    N.addTransposedProduct(Z, Y, 1);
    ZtZ.solveLower(N);
    ZtZ.solveUpper(N);

    Y.addProduct(Z, N, -1);
    L.solveUpper(Y);
    return true;
  }
}

function setLastColumn(matrix: Matrix, values: Reals): void {
  for (let i = 0; i < matrix.rows; i++) matrix[i][matrix.columns - 1] = values[i];
}

function symmetrize(matrix: Matrix): void {
  for (let i = 0; i < matrix.rows; i++) {
    for (let j = 0; j < i; j++) {
      const mean = 0.5 * (matrix[i][j] + matrix[j][i]);
      matrix[i][j] = mean;
      matrix[j][i] = mean;
    }
  }
}
