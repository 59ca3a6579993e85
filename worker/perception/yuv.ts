// BT.601 with luma from 16 to 235, which is how ROS's own conversions read these encodings.
import type { Rgba, Size } from './picture.ts';

function put(rgba: Rgba, at: number, y: number, u: number, v: number): void {
  const luma = 1.164 * Math.max(y - 16, 0);
  rgba[at] = luma + 1.596 * (v - 128);
  rgba[at + 1] = luma - 0.813 * (v - 128) - 0.391 * (u - 128);
  rgba[at + 2] = luma + 2.018 * (u - 128);
  rgba[at + 3] = 255;
}

/** 4:2:2. Each pair of pixels is four bytes: Y U Y V if `lumaFirst`, and otherwise U Y V Y. */
export function fromPackedYuv(
  data: Uint8Array,
  { width, height }: Size,
  step: number,
  lumaFirst: boolean,
): Rgba {
  const rgba = new Uint8ClampedArray(4 * width * height);
  const [luma, chroma] = lumaFirst ? [0, 1] : [1, 0];
  for (let y = 0, out = 0; y < height; y++) {
    for (let x = 0, row = y * step; x < width; x++, out += 4) {
      const pair = row + 2 * (x & ~1) + chroma;
      put(rgba, out, data[row + 2 * x + luma], data[pair], data[pair + 2]);
    }
  }
  return rgba;
}

/** 4:2:0. A plane of luma, then U and V for each 2 × 2 pixels, in that order if `uFirst`. */
export function fromPlanarYuv(
  data: Uint8Array,
  { width, height }: Size,
  step: number,
  uFirst: boolean,
): Rgba {
  const rgba = new Uint8ClampedArray(4 * width * height);
  const [u, v] = uFirst ? [0, 1] : [1, 0];
  for (let y = 0, out = 0; y < height; y++) {
    const chroma = (height + (y >> 1)) * step;
    for (let x = 0; x < width; x++, out += 4) {
      const pair = chroma + (x & ~1);
      put(rgba, out, data[y * step + x], data[pair + u], data[pair + v]);
    }
  }
  return rgba;
}
