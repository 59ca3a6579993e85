// An object's `appearance` as a colour, for the viewer and for the engine's cameras.
import { Color } from 'three/src/math/Color.js';
import type { Mesh, Rgba } from './mesh/mesh.ts';
import type { Link } from './robot-model.ts';

export const UNPAINTED: Rgba = [0.7, 0.72, 0.75, 1];
export const EARTH: Rgba = [0.6, 0.62, 0.52, 1];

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

/** Of its part with the most triangles. */
export function meshColor(mesh?: Mesh): Rgba | undefined {
  return mesh?.parts.toSorted((a, b) => b.indices.length - a.indices.length)[0]?.material?.color;
}

/** Of its first visual that has one. */
export function linkColor({ visuals }: Link, meshes: ReadonlyMap<string, Mesh>): Rgba | undefined {
  const colors = visuals.map(
    ({ geometry, color }) =>
      meshColor(geometry.type === 'mesh' ? meshes.get(geometry.uri) : undefined) ?? color,
  );
  return colors.find((color) => color);
}
