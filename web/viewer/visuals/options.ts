// The settings that a visual can be given as it is added.
import { checkChoice, type Vector } from '../../../worker/simulation/arguments.ts';
import { checkObject } from './arguments.ts';
import type { VisualMaterial } from './material.ts';
import type { Visual } from './visual.ts';

/** Each has a setter of its own. */
export interface VisualOptions {
  position?: Vector;
  orientation?: Vector;
  color?: Vector | string;
  material?: VisualMaterial;
  flatShading?: boolean;
  useMeshColor?: boolean;
  category?: number;
  detectable?: boolean;
}

export interface MeshOptions extends VisualOptions {
  /** One number or three; 1 by default. */
  scale?: number | Vector;
}

const SETTERS = {
  position: 'setPosition',
  orientation: 'setOrientation',
  color: 'setColor',
  material: 'setMaterial',
  flatShading: 'setFlatShading',
  useMeshColor: 'setUseMeshColor',
  category: 'setCategory',
  detectable: 'setDetectable',
} as const satisfies Record<keyof VisualOptions, keyof Visual>;

const OPTIONS = 'The last argument is an options object, such as { color: [1, 0, 0] }.';

export function applyOptions(visual: Visual, options: VisualOptions | undefined): void {
  for (const [name, value] of Object.entries(checkObject(OPTIONS, options ?? {}))) {
    const setter = checkChoice('An option', name as keyof VisualOptions, SETTERS);
    if (value !== undefined) visual[setter](value as never);
  }
}

export function scaleOption(options: MeshOptions | undefined): [size: Vector, VisualOptions] {
  const { scale = 1, ...rest } = checkObject(OPTIONS, options ?? {});
  return [typeof scale === 'number' ? [scale, scale, scale] : scale, rest];
}
