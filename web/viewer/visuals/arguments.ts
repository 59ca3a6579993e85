// Checks for what only drawing takes. The engine's own cover numbers, vectors and rotations.
import type { Rgba } from '../../../worker/formats/mesh/mesh.ts';
import type { SensorType } from '../../../worker/formats/sensors/sensor-model.ts';
import { checkEach, checkNumber, type Vector } from '../../../worker/simulation/arguments.ts';
import { checkPaint } from '../appearance.ts';

export const WHITE: Rgba = [1, 1, 1, 1];

export function checkFraction(what: string, value: number): number {
  if (checkNumber(what, value) >= 0 && value <= 1) return value;
  throw new RangeError(`${what} must be from 0 to 1, not ${value}.`);
}

/** Red, green and blue in sRGB, with an optional alpha; or a CSS name or `#rrggbb`. */
export function checkColor(what: string, color: Vector | string): Rgba {
  if (typeof color === 'string') return checkPaint(what, color);
  checkEach(what, color, color?.length === 3 ? 3 : 4, checkFraction);
  return [color[0], color[1], color[2], color[3] ?? 1];
}

export function checkSwitch(what: string, value: boolean): boolean {
  if (typeof value === 'boolean') return value;
  throw new TypeError(`${what} must be true or false.`);
}

/** How many groups of `size` numbers a flat array holds. */
export function checkGroups(what: string, values: Vector, size: number): number {
  if (typeof values?.length !== 'number' || (values.length > 0 && typeof values[0] !== 'number'))
    throw new TypeError(`${what} must be one flat array of numbers, ${size} for each.`);
  if (values.length % size === 0) return values.length / size;
  throw new RangeError(`${what} must have a multiple of ${size} entries, not ${values.length}.`);
}

/** `advice` is the error for anything else, such as an array. */
export function checkObject<Value extends object>(advice: string, value: Value): Value {
  if (typeof value === 'object' && value !== null && !('length' in value)) return value;
  throw new TypeError(advice);
}

export function checkSensorType(
  sensor: { getType(): SensorType },
  types: SensorType[],
): SensorType {
  const type = sensor?.getType?.();
  if (types.includes(type)) return type;
  const found = type ? `one of type ${type}` : 'something else';
  throw new TypeError(`This takes a sensor of type ${types.join(' or ')}, not ${found}.`);
}
