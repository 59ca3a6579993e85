import { Color, SRGBColorSpace } from 'three';
import { parseAppearance } from '../../worker/formats/appearance.ts';
import type { Rgba } from '../../worker/formats/mesh/mesh.ts';

export { EARTH, parseAppearance, UNPAINTED } from '../../worker/formats/appearance.ts';

export const HIDDEN = 'hidden';
export const HIGHLIGHT = new Color(0x2f7dff);
/** Of its own opacity, what a surface keeps when all are made transparent. */
export const SEE_THROUGH = 0.35;

export function toColor([red, green, blue]: Rgba): Color {
  return new Color().setRGB(red, green, blue, SRGBColorSpace);
}

/** Text that `parseAppearance` reads, or sRGB numbers from 0 to 1. If any is above 1, all run to 255. */
export type Paint = string | ArrayLike<number>;

export function checkPaint(what: string, paint: Paint): Rgba {
  const numbers = typeof paint === 'object' ? Array.from(paint ?? []) : [];
  const full = numbers.some((value) => value > 1) ? 255 : 1;
  const text = typeof paint === 'string' ? paint : numbers.map((value) => value / full).join(' ');
  const color = parseAppearance(text);
  if (color) return color;
  throw new RangeError(`${what} must be a colour's name, #rrggbb, or 3 or 4 numbers from 0 to 1.`);
}

export function paintColor(paint: Paint): Color {
  return toColor(checkPaint('A colour', paint));
}
