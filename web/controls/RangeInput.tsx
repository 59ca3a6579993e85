interface RangeInputProps {
  label: string;
  range: [least: number, most: number, step: number];
  value: number;
  /** The value as it is written beside the slider. */
  shown: string;
  unit: string;
  onChange: (value: number) => void;
}

export function RangeInput(props: RangeInputProps): React.JSX.Element {
  const { label, range, value, shown, unit, onChange } = props;
  const [min, max, step] = range;
  return (
    <div className="setting-slider">
      <span>{label}</span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${shown} ${unit}`}
        {...{ min, max, step, value }}
        onChange={({ target }) => onChange(target.valueAsNumber)}
      />
      <span className="readout">
        {shown} <span className="unit">{unit}</span>
      </span>
    </div>
  );
}
