// Small dense matrices. Every product skips the zeros of its left factor, which is often sparse.
import { addressOf, allocate, Reals } from '../memory';
import { addProduct } from '../math/scalar';
import { Vec3 } from '../math/vec3';

/** The most rows that a matrix may have. */
@inline const MOST_ROWS = 128;

/** Row-major, with each row padded by zeros to an even length. @shared */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  stride: i32;
  values: Reals;

  @inline @operator('[]') row(index: i32): Reals {
    return this.values.view<Reals>(index * this.stride);
  }

  /** Adds `v` down a column, from `row` on. */
  @inline addColumn(row: i32, column: i32, v: Vec3): void {
    for (let i = 0; i < 3; i++) this[row + i][column] += v[i];
  }

  clear(): void {
    memory.fill(addressOf(this.values), 0, this.bytes);
  }

  /** Takes the rows of a matrix of the same width. */
  copy(source: Matrix): Matrix {
    this.rows = source.rows;
    memory.copy(addressOf(this.values), addressOf(source.values), this.bytes);
    return this;
  }

  /** this += s·m, for a matrix of the same width. */
  addScaled(m: Matrix, s: f64): void {
    const to = this.values;
    const from = m.values;
    for (let i = 0, count = this.rows * this.stride; i < count; i += 2)
      to.setPair(i, addProduct(to.pair(i), from.pair(i), f64x2.splat(s)));
  }

  /** The first `columns` columns become mᵀ's, and the others stay. */
  setTransposed(m: Matrix, columns: i32): void {
    for (let i = 0; i < this.rows; i++) {
      const row = this[i];
      for (let j = 0; j < columns; j++) row[j] = m[j][i];
    }
  }

  /** this += s·aᵀb, where `a` may have columns to spare. */
  addTransposedProduct(a: Matrix, b: Matrix, s: f64): void {
    for (let i = 0; i < this.rows; i++)
      addRows(this[i], b, 0, a.rows, a.values.view<Reals>(i), a.stride, s);
  }

  /** this += s·ab */
  addProduct(a: Matrix, b: Matrix, s: f64): void {
    for (let i = 0; i < this.rows; i++) addRows(this[i], b, 0, b.rows, a[i], 1, s);
  }

  /** out += M·v, over the first `count` columns. */
  addApplied(out: Reals, v: Reals, count: i32): void {
    for (let i = 0; i < this.rows; i++) out[i] += dot(this[i], v, count);
  }

  /** out += Mᵀ·v, for `out` as long as a padded row. */
  addAppliedTransposed(out: Reals, v: Reals): void {
    addRows(out, this, 0, this.rows, v, 1, 1);
  }

  /** Makes the lower triangle L, for M = LLᵀ. Returns false unless M is positive definite. */
  factor(): bool {
    for (let i = 0; i < this.rows; i++) {
      const row = this[i];
      for (let j = 0; j < i; j++) row[j] = (row[j] - dot(row, this[j], j)) / this[j][j];
      const pivot = row[i] - dot(row, row, i);
      if (!(pivot > 0)) return false;
      row[i] = sqrt(pivot);
    }
    return true;
  }

  /** b ← L⁻¹b, after `factor`. */
  solveLower(b: Matrix): void {
    for (let i = 0; i < this.rows; i++) {
      addRows(b[i], b, 0, i, this[i], 1, -1);
      scaleRow(b[i], b.stride, 1 / this[i][i]);
    }
  }

  /** b ← L⁻ᵀb, after `factor`. */
  solveUpper(b: Matrix): void {
    for (let i = this.rows - 1; i >= 0; i--) {
      addRows(b[i], b, i + 1, this.rows, this.values.view<Reals>(i), this.stride, -1);
      scaleRow(b[i], b.stride, 1 / this[i][i]);
    }
  }

  @inline private get bytes(): usize {
    return (<usize>(this.rows * this.stride)) << 3;
  }
}

export function createMatrix(rows: i32, columns: i32): Matrix {
  const matrix = changetype<Matrix>(allocate(offsetof<Matrix>()));
  matrix.rows = rows;
  matrix.columns = columns;
  matrix.stride = (columns + 1) & ~1;
  matrix.values = createReals(rows * matrix.stride);
  return matrix;
}

/** With room for one more, and for its padding. */
export function createReals(count: i32): Reals {
  return changetype<Reals>(allocate((<usize>(count + 2)) << 3));
}

export function dot(a: Reals, b: Reals, count: i32): f64 {
  let sum: f64 = 0;
  for (let i = 0; i < count; i++) sum += a[i] * b[i];
  return sum;
}

@inline
function scaleRow(row: Reals, count: i32, s: f64): void {
  for (let j = 0; j < count; j += 2) row.setPair(j, f64x2.mul(row.pair(j), f64x2.splat(s)));
}

/** A row that takes part in a sum. */
@unmanaged
class Term {
  weight: f64;
  row: Reals;
}

const TERMS = memory.data(16 * MOST_ROWS, 16);

/** out += s Σ weights[k·step]·m[k], for k from `first` to below `end`. */
function addRows(
  out: Reals,
  m: Matrix,
  first: i32,
  end: i32,
  weights: Reals,
  step: i32,
  s: f64,
): void {
  let last = TERMS;
  for (let k = first; k < end; k++) {
    const weight = weights[k * step];
    changetype<Term>(last).weight = s * weight;
    changetype<Term>(last).row = m[k];
    last += weight != 0 ? 16 : 0;
  }
  if (last == TERMS) return;

  // Eight columns at a time stay in registers.
  const width = m.stride;
  let j = 0;
  for (; j + 8 <= width; j += 8) {
    let a = out.pair(j);
    let b = out.pair(j + 2);
    let c = out.pair(j + 4);
    let d = out.pair(j + 6);
    for (let term = TERMS; term < last; term += 16) {
      const weight = v128.load64_splat(term);
      const row = addressOf(changetype<Term>(term).row.view<Reals>(j));
      a = addProduct(a, weight, v128.load(row));
      b = addProduct(b, weight, v128.load(row, 16));
      c = addProduct(c, weight, v128.load(row, 32));
      d = addProduct(d, weight, v128.load(row, 48));
    }
    out.setPair(j, a);
    out.setPair(j + 2, b);
    out.setPair(j + 4, c);
    out.setPair(j + 6, d);
  }
  for (; j < width; j += 2) {
    let sum = out.pair(j);
    for (let term = TERMS; term < last; term += 16)
      sum = addProduct(sum, v128.load64_splat(term), changetype<Term>(term).row.pair(j));
    out.setPair(j, sum);
  }
}
