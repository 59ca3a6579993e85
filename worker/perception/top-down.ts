import { paint, type Range } from './color-map.ts';
import type { Rgba } from './picture.ts';

/**
 * Points from above on a clear square of `side` pixels, which reaches `radius` from the origin to
 * each edge. x is up and y is left. Each pixel takes the `values` of its highest point.
 */
export function projectTopDown(
  positions: Float32Array,
  values: Float32Array,
  range: Range,
  radius: number,
  side: number,
): Rgba {
  const tops = new Float32Array(side * side).fill(-Infinity);
  const shown = new Float32Array(side * side).fill(NaN);
  const perMetre = side / (2 * radius);
  for (let i = 0, at = 0; i < values.length; i++, at += 3) {
    const row = Math.floor((radius - positions[at]) * perMetre);
    const column = Math.floor((radius - positions[at + 1]) * perMetre);
    if (!(row >= 0 && row < side && column >= 0 && column < side)) continue;
    const pixel = row * side + column;
    if (positions[at + 2] < tops[pixel]) continue;
    tops[pixel] = positions[at + 2];
    shown[pixel] = values[i];
  }
  const rgba = paint(shown, range);
  for (let pixel = 0; pixel < tops.length; pixel++)
    if (tops[pixel] === -Infinity) rgba[4 * pixel + 3] = 0;
  return rgba;
}
