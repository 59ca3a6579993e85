// Arrays of f32, and the few operations on them that a network needs. Lengths are multiples of eight.
import { addressOf, allocate } from '../../memory';

@unmanaged
export class Floats {
  @inline @operator('[]') get(index: i32): f32 {
    return load<f32>(addressOf(this.from(index)));
  }

  @inline @operator('[]=') set(index: i32, value: f32): void {
    store<f32>(addressOf(this.from(index)), value);
  }

  @inline from(index: i32): Floats {
    return changetype<Floats>(addressOf(this) + ((<usize>index) << 2));
  }

  @inline quad(index: i32): v128 {
    return v128.load(addressOf(this.from(index)));
  }

  @inline setQuad(index: i32, quad: v128): void {
    v128.store(addressOf(this.from(index)), quad);
  }

  @inline splat(index: i32): v128 {
    return v128.load32_splat(addressOf(this.from(index)));
  }
}

export function createFloats(count: i32): Floats {
  return changetype<Floats>(allocate((<usize>count) << 2));
}

@inline
export function padded(count: i32): i32 {
  return (count + 7) & ~7;
}

@inline
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

@inline
export function sumOfLanes(quad: v128): f32 {
  const low = f32x4.extract_lane(quad, 0) + f32x4.extract_lane(quad, 1);
  return low + f32x4.extract_lane(quad, 2) + f32x4.extract_lane(quad, 3);
}

/**
 * Each row of `out` becomes `start` plus that row of A B. A's entry (i, k) is at i · `down` + k · `across`,
 * which lets it be read transposed. Four rows by eight columns are summed in registers.
 */
export function multiply(
  out: Floats,
  start: Floats,
  a: Floats,
  down: i32,
  across: i32,
  b: Floats,
  rows: i32,
  inner: i32,
  width: i32,
): void {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    for (let j = 0; j < width; j += 8) {
      let left0 = start.quad(j);
      let right0 = start.quad(j + 4);
      let left1 = left0;
      let left2 = left0;
      let left3 = left0;
      let right1 = right0;
      let right2 = right0;
      let right3 = right0;
      let column = a.from(i * down);
      let row = b.from(j);
      for (let k = 0; k < inner; k++, column = column.from(across), row = row.from(width)) {
        const left = row.quad(0);
        const right = row.quad(4);
        let factor = column.splat(0);
        left0 = addProduct(left0, factor, left);
        right0 = addProduct(right0, factor, right);
        factor = column.splat(down);
        left1 = addProduct(left1, factor, left);
        right1 = addProduct(right1, factor, right);
        factor = column.splat(2 * down);
        left2 = addProduct(left2, factor, left);
        right2 = addProduct(right2, factor, right);
        factor = column.splat(3 * down);
        left3 = addProduct(left3, factor, left);
        right3 = addProduct(right3, factor, right);
      }
      setEight(out.from(i * width + j), left0, right0);
      setEight(out.from((i + 1) * width + j), left1, right1);
      setEight(out.from((i + 2) * width + j), left2, right2);
      setEight(out.from((i + 3) * width + j), left3, right3);
    }
  }
  for (; i < rows; i++) {
    for (let j = 0; j < width; j += 8) {
      let left = start.quad(j);
      let right = start.quad(j + 4);
      let column = a.from(i * down);
      let row = b.from(j);
      for (let k = 0; k < inner; k++, column = column.from(across), row = row.from(width)) {
        left = addProduct(left, column.splat(0), row.quad(0));
        right = addProduct(right, column.splat(0), row.quad(4));
      }
      setEight(out.from(i * width + j), left, right);
    }
  }
}

@inline
function setEight(out: Floats, left: v128, right: v128): void {
  out.setQuad(0, left);
  out.setQuad(4, right);
}

/** tanh x = 1 − 2 / (2ʸ + 1) for y = 2x / ln 2, with 2ʸ = 2ⁿ eʳ and a Taylor series for |r| ≤ ½ ln 2. */
export function applyTanh(values: Floats, count: i32): void {
  const one = f32x4.splat(1);
  const most = f32x4.splat(30);
  for (let i = 0; i < count; i += 4) {
    const unbounded = f32x4.mul(values.quad(i), f32x4.splat(2 / Mathf.LN2));
    const y = f32x4.pmax(f32x4.pmin(unbounded, most), f32x4.neg(most));
    const n = f32x4.nearest(y);
    const r = f32x4.mul(f32x4.sub(y, n), f32x4.splat(Mathf.LN2));
    let series = addProduct(f32x4.splat(1.0 / 120), r, f32x4.splat(1.0 / 720));
    series = addProduct(f32x4.splat(1.0 / 24), r, series);
    series = addProduct(f32x4.splat(1.0 / 6), r, series);
    series = addProduct(f32x4.splat(0.5), r, series);
    series = addProduct(one, r, addProduct(one, r, series));
    // Adding 2²³ leaves a whole number in the low bits, from where it moves into the exponent.
    const power = i32x4.shl(f32x4.add(n, f32x4.splat(8388608 + 127)), 23);
    values.setQuad(i, f32x4.sub(one, f32x4.div(f32x4.splat(2), addProduct(one, power, series))));
  }
}

export function applySoftmax(values: Floats, count: i32): void {
  let largest = values[0];
  let sum: f32 = 0;
  for (let i = 1; i < count; i++) largest = max(largest, values[i]);
  for (let i = 0; i < count; i++) {
    // The floor keeps a slope from becoming a subnormal number, which is slow to multiply.
    values[i] = Mathf.exp(max(values[i] - largest, -40));
    sum += values[i];
  }
  for (let i = 0; i < count; i++) values[i] /= sum;
}
