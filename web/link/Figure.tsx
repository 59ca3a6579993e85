import { fixed } from '../controls/format.ts';

export function scaled(value: number, unit: string): [value: number, unit: string] {
  return unit === 'kbit/s' && value >= 1000 ? [value / 1000, 'Mbit/s'] : [value, unit];
}

/** A number with its unit, or a dash where it is not known. */
export function Figure(props: { value?: number; unit: string }): React.ReactNode {
  const [value, unit] = scaled(props.value ?? NaN, props.unit);
  if (Number.isNaN(value)) return '–';
  return (
    <>
      {fixed(value, value > 0 && value < 9.95 ? 1 : 0)} <span className="unit">{unit}</span>
    </>
  );
}
