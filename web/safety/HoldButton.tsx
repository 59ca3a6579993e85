import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { interrupted } from '../teleop/driving.ts';
import { isModified } from '../teleop/keys.ts';

const PRESSING = [' ', 'Enter'];

interface HoldButtonProps {
  label: string;
  className?: string;
  disabled?: boolean;
  children: ReactNode;
  /** Returns whether the press counts. */
  onHold: (device: 'touch' | 'keyboard') => boolean;
  /** At the release, and at whatever else ends the hold. */
  onEnd: () => void;
}

/** Acts for as long as a pointer, Space or Enter holds it. It has `data-held` meanwhile. */
export function HoldButton(props: HoldButtonProps): React.JSX.Element {
  const { label, className = '', disabled, children, onHold, onEnd } = props;
  const button = useRef<HTMLButtonElement>(null);
  const show = (held: boolean): void => void button.current?.toggleAttribute('data-held', held);
  const end = (): void => {
    onEnd();
    show(false);
  };
  const endNow = useEffectEvent(end);
  useEffect(() => {
    const stop = interrupted.add(() => endNow());
    return () => {
      stop();
      endNow();
    };
  }, []);
  return (
    <button
      ref={button}
      type="button"
      className={`button hold ${className}`}
      aria-label={label}
      disabled={disabled}
      onPointerDown={({ button: which, currentTarget, pointerId }) => {
        if (which !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        show(onHold('touch'));
      }}
      onKeyDown={(event) => {
        if (PRESSING.includes(event.key) && !event.repeat && !isModified(event))
          show(onHold('keyboard'));
      }}
      onKeyUp={({ key }) => PRESSING.includes(key) && end()}
      onPointerUp={end}
      onPointerCancel={end}
      onLostPointerCapture={end}
      onBlur={end}
      onContextMenu={(event) => event.preventDefault()}
    >
      {children}
    </button>
  );
}
