// Controls that are each bound to one of the view's settings.
import { fixed } from '../controls/format.ts';
import { RangeInput } from '../controls/RangeInput.tsx';
import { Select } from '../controls/Select.tsx';
import { Switch } from '../controls/Switch.tsx';
import { changeView, useViewSettings } from '../store/view-settings.ts';
import type { ViewSettings } from '../viewer/settings.ts';

type NameOf<Value> = {
  [Name in keyof ViewSettings]: ViewSettings[Name] extends Value ? Name : never;
}[keyof ViewSettings];

export function Toggle({
  name,
  label,
}: {
  name: NameOf<boolean>;
  label: string;
}): React.JSX.Element {
  const checked = useViewSettings(({ view }) => view[name]);
  return <Switch label={label} checked={checked} onChange={(on) => changeView({ [name]: on })} />;
}

interface ChoiceProps<Name extends keyof ViewSettings> {
  name: Name;
  label: string;
  options: [ViewSettings[Name], string][];
}

export function Choice<Name extends keyof ViewSettings>({
  name,
  ...props
}: ChoiceProps<Name>): React.JSX.Element {
  const value = useViewSettings(({ view }) => view[name]);
  return <Select {...props} value={value} onChange={(chosen) => changeView({ [name]: chosen })} />;
}

interface SliderProps {
  name: NameOf<number>;
  label: string;
  /** In the unit that is shown. */
  range: [least: number, most: number, step: number];
  unit: string;
}

export function Slider({ name, label, range, unit }: SliderProps): React.JSX.Element {
  const perUnit = unit === '°' ? Math.PI / 180 : 1;
  const value = useViewSettings(({ view }) => view[name]) / perUnit;
  const shown = fixed(value, Math.max(0, Math.ceil(-Math.log10(range[2]))));
  return (
    <RangeInput
      {...{ label, range, value, shown, unit }}
      onChange={(to) => changeView({ [name]: to * perUnit })}
    />
  );
}
