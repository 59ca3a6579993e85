import type { RosParameter } from './ros-peer.ts';

/** Nothing, for a value that no ROS 2 parameter can have. A null among numbers was not finite. */
export function parameterValue(
  given: unknown,
  isReal: boolean,
): Pick<RosParameter, 'value' | 'isReal'> | undefined {
  const isList = Array.isArray(given);
  const items = (isList ? (given as unknown[]) : [given]).map((item) =>
    item === null && (isReal || isList) ? NaN : item,
  );
  const kind = items.length === 0 ? 'number' : typeof items[0];
  if (!['boolean', 'number', 'string'].includes(kind)) return undefined;
  if (items.some((item) => typeof item !== kind)) return undefined;
  const value = (isList ? items : items[0]) as RosParameter['value'];
  const real = kind === 'number' && (isReal || !items.every(Number.isInteger));
  return real ? { value, isReal: true } : { value };
}
