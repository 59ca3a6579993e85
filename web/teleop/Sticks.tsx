import { type PointerEvent, useEffect, useRef } from 'react';
import type { Vec3 } from '../../worker/math/spatial.ts';
import { useUiScale } from '../store/ui-scale.ts';
import { interrupted, move, press, release } from './driving.ts';
import { beyondDeadZone } from './pad-mapping.ts';

const DEAD_ZONE = 0.12;
/** The knob's travel, as a share of the stick's width. */
const TRAVEL = 0.32;

interface StickProps {
  name: 'Move' | 'Turn';
  /** From how far it is pushed up and to the left. */
  axesOf: (up: number, left: number) => Vec3;
}

function Stick({ name, axesOf }: StickProps): React.JSX.Element {
  const knob = useRef<HTMLSpanElement>(null);
  /** The pointer that holds it. */
  const holder = useRef<number>(undefined);
  const id = `stick ${name}`;

  useEffect(() => {
    const element = knob.current!;
    const stop = interrupted.add(() => {
      holder.current = undefined;
      element.removeAttribute('style');
    });
    return () => {
      stop();
      release(id);
    };
  }, [id]);

  function steer(event: PointerEvent, apply: (axes: Vec3) => boolean): void {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    const reach = TRAVEL * width;
    const right = event.clientX - x - width / 2;
    const down = name === 'Turn' ? 0 : event.clientY - y - height / 2;
    const size = Math.max(Math.hypot(right, down), reach);
    const [up, left] = [down, right].map((offset) => beyondDeadZone(-offset / size, DEAD_ZONE));
    if (!apply(axesOf(up, left))) return;
    holder.current = event.pointerId;
    const share = reach / size / useUiScale.getState().applied;
    knob.current!.style.translate = `${right * share}px ${down * share}px`;
  }

  function onEnd({ pointerId }: PointerEvent): void {
    if (pointerId !== holder.current) return;
    holder.current = undefined;
    knob.current?.removeAttribute('style');
    release(id);
  }

  return (
    <div
      className="stick"
      data-stick={name}
      aria-label={`${name} stick`}
      onPointerDown={(event) => {
        if (event.button !== 0 || holder.current !== undefined) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        steer(event, (axes) => press(id, 'touch', { axes }));
      }}
      onPointerMove={(event) =>
        event.pointerId === holder.current && steer(event, (axes) => move(id, { axes }))
      }
      onPointerUp={onEnd}
      onPointerCancel={onEnd}
      onLostPointerCapture={onEnd}
      onContextMenu={(event) => event.preventDefault()}
    >
      <span ref={knob}>{name}</span>
    </div>
  );
}

/** One for each thumb. A mouse works them too. */
export function Sticks({ enabled }: { enabled: boolean }): React.JSX.Element {
  return (
    <div className="sticks" data-enabled={enabled}>
      <Stick name="Move" axesOf={(up, left) => [up, left, 0]} />
      <Stick name="Turn" axesOf={(_, left) => [0, 0, left]} />
    </div>
  );
}
