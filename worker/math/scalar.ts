export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

// π/2 in two parts, the first with room in its mantissa for exact multiples.
const QUARTER_TURN = [1.5707963267341256, 6.077100506506192e-11];

/** 1 - x²/(n(n+1))·(1 - x²/((n+2)(n+3))·(…)): cos x for n = 1, and sin x / x for n = 2. */
function series(x: number, first: number): number {
  let sum = 1;
  for (let n = first + 16; n >= first; n -= 2) sum = 1 - (sum * x * x) / (n * (n + 1));
  return sum;
}

/**
 * Sine and cosine in plain arithmetic. `Math.sin` rounds differently from one JavaScript engine
 * to the next, and a model must load to the same bits everywhere.
 */
export function sinCos(angle: number): [sin: number, cos: number] {
  const quarters = Math.round(angle / (Math.PI / 2));
  const x = angle - quarters * QUARTER_TURN[0] - quarters * QUARTER_TURN[1];
  const [sin, cos] = [x * series(x, 2), series(x, 1)];
  const cycle = [sin, cos, -sin, -cos];
  return [cycle[quarters & 3], cycle[(quarters + 1) & 3]];
}

/** In m/s², for scales that must not change with a world's own gravity. */
export const STANDARD_GRAVITY = 9.81;
