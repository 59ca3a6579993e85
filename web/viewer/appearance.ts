import { Color, SRGBColorSpace } from 'three';
import type { Rgba } from '../../worker/formats/mesh/mesh.ts';

export const HIDDEN = 'hidden';
export const UNPAINTED: Rgba = [0.7, 0.72, 0.75, 1];
export const HIGHLIGHT = new Color(0x2f7dff);
/** Of its own opacity, what a surface keeps when all are made transparent. */
export const SEE_THROUGH = 0.35;

const NAMES = new Map<string, number>(Object.entries(Color.NAMES));

/** From a CSS colour name, `#rrggbb`, or `r g b` with an optional opacity. Nothing for any other text. */
export function parseAppearance(appearance = ''): Rgba | undefined {
  const text = appearance.trim().toLowerCase();
  const hex = /^#[\da-f]{6}$/.test(text) ? parseInt(text.slice(1), 16) : NAMES.get(text);
  if (hex !== undefined) return [(hex >> 16) / 255, ((hex >> 8) & 255) / 255, (hex & 255) / 255, 1];
  const numbers = text.split(/[\s,]+/).map(Number);
  if (![3, 4].includes(numbers.length) || !numbers.every((n) => n >= 0 && n <= 1)) return undefined;
  const [red, green, blue, opacity = 1] = numbers;
  return [red, green, blue, opacity];
}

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
