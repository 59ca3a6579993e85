// A visual's material as its caller gives it, checked and with its defaults.
import { checkChoice, type Vector } from '../../../worker/simulation/arguments.ts';
import { checkColor, checkFraction, checkObject } from './arguments.ts';

export const MaterialType = {
  SIMPLE_COLOR: 'SIMPLE_COLOR',
  TEXTURED: 'TEXTURED',
  PBR: 'PBR',
} as const;
export type MaterialType = keyof typeof MaterialType;

/** RGBA bytes, top row first. `ImageData` is one. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

export type MapImage =
  Pixels | ImageBitmap | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas;

/** Each map multiplies its number. The channels are glTF's, so one packed image can serve three. */
export interface VisualMaterial {
  type: MaterialType;
  /** Becomes the visual's colour. */
  baseColor?: Vector | string;
  baseColorMap?: MapImage;
  /** 0 by default, or 1 with a map, whose blue channel is read. */
  metallic?: number;
  metallicMap?: MapImage;
  /** 0.8 by default, or 1 with a map, whose green channel is read. */
  roughness?: number;
  roughnessMap?: MapImage;
  /** The share of ambient light that arrives: 1 unless given. Its map's red channel is read. */
  occlusion?: number;
  occlusionMap?: MapImage;
  /** In tangent space, with green up the image. */
  normalMap?: MapImage;
}

export const MAPS = [
  'baseColorMap',
  'metallicMap',
  'roughnessMap',
  'occlusionMap',
  'normalMap',
] as const;

const SETTINGS: Record<MaterialType, readonly string[]> = {
  SIMPLE_COLOR: ['baseColor'],
  TEXTURED: ['baseColor', 'baseColorMap'],
  PBR: ['baseColor', 'metallic', 'roughness', 'occlusion', ...MAPS],
};

function checkImage(what: string, image: MapImage): void {
  if (!(image?.width > 0 && image.height > 0))
    throw new TypeError(`${what} must be a loaded image, a canvas or { width, height, data }.`);
  const bytes = 4 * image.width * image.height;
  if ('data' in image && !(image.data.BYTES_PER_ELEMENT === 1 && image.data.length === bytes))
    throw new RangeError(`${what}.data must be a Uint8Array of ${bytes} bytes, 4 for each pixel.`);
}

/** Returns a copy. */
export function checkMaterial(material: VisualMaterial): VisualMaterial {
  const { type, ...settings } = checkObject(
    "A material is an object, such as { type: 'PBR' }.",
    material,
  );
  const allowed = checkChoice("A material's type", type, SETTINGS);
  for (const [name, value] of Object.entries(settings)) {
    if (value !== undefined && !allowed.includes(name))
      throw new RangeError(`A ${type} material has no ${name}. It takes ${allowed.join(', ')}.`);
  }
  if (type === 'TEXTURED' && !material.baseColorMap)
    throw new TypeError('A TEXTURED material needs a baseColorMap.');
  for (const name of MAPS) if (material[name] !== undefined) checkImage(name, material[name]);
  for (const name of ['metallic', 'roughness', 'occlusion'] as const)
    checkFraction(name, material[name] ?? 0);
  if (material.baseColor) checkColor('baseColor', material.baseColor);
  return { ...material };
}
