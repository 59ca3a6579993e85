import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Icon } from '../controls/Icon.tsx';

/** Buttons that are in the top bar where it has room, and otherwise in a list under one button. */
export function MoreMenu({ children }: { children: ReactNode }): React.JSX.Element {
  const [open, setOpen] = useState(false);
  const toggle = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    if (!open) return undefined;
    const listening = new AbortController();
    const options = { signal: listening.signal };
    function close({ type, target }: Event): void {
      const spared = type === 'click' ? toggle.current : toggle.current?.parentElement;
      if (!spared?.contains(target as Node)) setOpen(false);
    }
    addEventListener('pointerdown', close, { ...options, capture: true });
    addEventListener('click', close, options);
    addEventListener('keydown', ({ key }) => key === 'Escape' && setOpen(false), options);
    return () => listening.abort();
  }, [open]);

  return (
    <div className="more-menu">
      <button
        ref={toggle}
        type="button"
        className="button"
        title="Gallery, files and theme"
        aria-label="More"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <Icon name="more" />
      </button>
      <div>{children}</div>
    </div>
  );
}
