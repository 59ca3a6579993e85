import { useEffect, useState } from 'react';
import { useUiScale } from '../store/ui-scale.ts';

const HOLD_MS = 550;
const STAY_MS = 2500;
const SLOP_PX = 8;
/** A long press on these means something, or may be an urgent one that must count. */
const BARRED = '[data-tone=stop], .hold, .control-bar, .operator, input, select';

interface Hint {
  text: string;
  x: number;
  y: number;
}

type Press = Hint & { isShown: boolean };

/** A finger cannot hover, so a long press shows an element's `title`, and presses nothing. */
export function TouchHint(): React.JSX.Element | null {
  const [hint, setHint] = useState<Hint>();
  const scale = useUiScale(({ applied }) => applied);

  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    let timer: ReturnType<typeof setTimeout> | undefined;
    let press: Press | undefined;

    function begin({ pointerType, isPrimary, target, x, y }: PointerEvent): void {
      clearTimeout(timer);
      setHint((press = undefined));
      const element = target as Element;
      const text = element.closest('[title]')?.getAttribute('title');
      if (pointerType !== 'touch' || !isPrimary || !text || element.closest(BARRED)) return;
      // Its key is of no use to a finger.
      const mine: Press = (press = {
        text: text.replace(/ \((\w|\S+\+\S+)\)$/, ''),
        x,
        y,
        isShown: false,
      });
      timer = setTimeout(() => {
        mine.isShown = true;
        setHint(mine);
      }, HOLD_MS);
    }
    function end(): void {
      clearTimeout(timer);
      timer = setTimeout(() => setHint((press = undefined)), STAY_MS);
    }
    function move({ x, y }: PointerEvent): void {
      if (press && !press.isShown && Math.hypot(x - press.x, y - press.y) > SLOP_PX) end();
    }
    addEventListener('pointerdown', begin, options);
    addEventListener('pointermove', move, options);
    addEventListener('pointerup', end, options);
    addEventListener('pointercancel', end, options);
    addEventListener('contextmenu', (event) => press && event.preventDefault(), options);
    // By the finger's own times: a slow page may see a short tap begin long before it sees it end.
    let downMs = 0;
    addEventListener('touchstart', ({ timeStamp }) => (downMs = timeStamp), options);
    addEventListener(
      'touchend',
      (event) => {
        if (!press?.isShown) return;
        if (event.timeStamp - downMs < HOLD_MS) setHint(undefined);
        else if (event.cancelable) event.preventDefault();
      },
      options,
    );
    return () => {
      clearTimeout(timer);
      listening.abort();
    };
  }, []);

  if (!hint) return null;
  const style = { '--x': `${hint.x / scale}px`, '--y': `${hint.y / scale}px` };
  return (
    <div className="touch-hint" data-below={hint.y < 140} style={style as React.CSSProperties}>
      <output>{hint.text}</output>
    </div>
  );
}
