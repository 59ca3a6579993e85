import { formatCount } from '../formats/limits.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { BadMessage, checkCounts, checkLimit } from './message.ts';

export interface Size {
  width: number;
  height: number;
}

export type Rgba = Uint8ClampedArray<ArrayBuffer>;

/** One number for each pixel. A depth is in metres, and is NaN where nothing was measured. */
export interface ScalarPicture extends Size {
  kind: 'depth' | 'level';
  values: Float32Array<ArrayBuffer>;
}

/** Row by row from the top left, with no padding. */
export type Picture = ScalarPicture | (Size & { kind: 'color'; rgba: Rgba });

export function checkSize({ width, height }: Size): void {
  checkCounts({ width, height });
  if (width * height === 0) throw new BadMessage(`it is ${width} × ${height} pixels`);
  checkLimit(width * height, PERCEPTION_LIMITS.imagePixels, 'pixels');
  checkLimit(Math.max(width, height), PERCEPTION_LIMITS.imageSide, 'pixels on one side');
}

export function describeSize({ width, height }: Size): string {
  return `${formatCount(width)} × ${formatCount(height)}`;
}

/** REP 118: whole numbers are millimetres, and 0 is no reading. */
export function fromMillimetres(millimetres: number): number {
  return millimetres === 0 ? NaN : millimetres / 1000;
}
