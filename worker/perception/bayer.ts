import type { Rgba, Size } from './picture.ts';

/**
 * Bilinear demosaicing. `pattern` names the top left 2 × 2 filters row by row, as in `rggb`, and
 * `stride` is the bytes from one pixel to the next. The edges are mirrored, which keeps the pattern.
 */
export function demosaic(
  data: Uint8Array,
  { width, height }: Size,
  step: number,
  stride: number,
  pattern: string,
): Rgba {
  const rgba = new Uint8ClampedArray(4 * width * height);
  const channels = [0, 1, 2, 3].map((at) => 'rgb'.indexOf(pattern[at]));
  for (let y = 0, out = 0; y < height; y++) {
    const row = y * step;
    const above = (y > 0 ? y - 1 : 1) * step;
    const below = (y < height - 1 ? y + 1 : y - 1) * step;
    for (let x = 0; x < width; x++, out += 4) {
      const here = x * stride;
      const left = (x > 0 ? x - 1 : 1) * stride;
      const right = (x < width - 1 ? x + 1 : x - 1) * stride;
      const filter = 2 * (y & 1) + (x & 1);
      const own = channels[filter];
      const across = data[row + left] + data[row + right];
      const along = data[above + here] + data[below + here];
      if (own === 1) {
        rgba[out + channels[filter ^ 1]] = across / 2;
        rgba[out + channels[filter ^ 2]] = along / 2;
      } else {
        rgba[out + 1] = (across + along) / 4;
        rgba[out + 2 - own] =
          (data[above + left] + data[above + right] + data[below + left] + data[below + right]) / 4;
      }
      rgba[out + own] = data[row + here];
      rgba[out + 3] = 255;
    }
  }
  return rgba;
}
