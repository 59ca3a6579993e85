import type { Edit } from '../store/history.ts';
import { report } from '../store/problems.ts';

interface SwitchProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => Edit | void;
}

/** If it makes an edit that is refused it stays as it was, and the reason is listed as a problem. */
export function Switch({ label, checked, onChange }: SwitchProps): React.JSX.Element {
  return (
    <label className="switch">
      {label}
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => void onChange(target.checked)?.then(report)}
      />
    </label>
  );
}
