import { Icon, type IconName } from './Icon.tsx';

interface ButtonProps {
  icon: IconName;
  label: string;
  /** Whether the label is written beside the icon, and not only announced. */
  captioned?: boolean;
  /** The key that does the same, as `KeyboardEvent.key` names it. */
  shortcut?: string;
  /** For a button that toggles. */
  pressed?: boolean;
  disabled?: boolean;
  /** Says more than the label, on hover. */
  hint?: string;
  tone?: 'primary' | 'stop';
  onClick: () => void;
}

export function Button(props: ButtonProps): React.JSX.Element {
  const {
    icon,
    label,
    captioned,
    shortcut,
    pressed,
    disabled,
    hint = label,
    tone,
    onClick,
  } = props;
  return (
    <button
      type="button"
      className="button"
      data-tone={tone}
      title={shortcut ? `${hint} (${shortcut})` : hint}
      aria-label={label}
      aria-keyshortcuts={shortcut}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={onClick}
      // A browser makes no click of a tap while another finger is down, as on a stick.
      onPointerDown={({ pointerType }) => tone === 'stop' && pointerType === 'touch' && onClick()}
    >
      <Icon name={icon} />
      {captioned && <span className="caption">{label}</span>}
    </button>
  );
}
