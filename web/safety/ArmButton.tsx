import { useRef } from 'react';
import { HoldButton } from './HoldButton.tsx';
import { operate } from './standing.ts';

/** Counted in ticks, so that a tap does not become a hold because the page stalled. */
const HOLD = { ticks: 10, tickMs: 100 };

/** A tap or a keystroke does nothing: it has to be held for a second. */
export function ArmButton({ label }: { label: string }): React.JSX.Element {
  const timer = useRef<ReturnType<typeof setInterval>>(undefined);
  const end = (): void => clearInterval(timer.current);
  function begin(): boolean {
    let ticks = 0;
    end();
    timer.current = setInterval(() => {
      if (++ticks < HOLD.ticks) return;
      end();
      void operate('arm');
    }, HOLD.tickMs);
    return true;
  }
  return (
    <HoldButton label={label} className="arm" onHold={begin} onEnd={end}>
      {label}
    </HoldButton>
  );
}
