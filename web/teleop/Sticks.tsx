import { type PointerEvent, useEffect, useRef } from 'react';
import type { Vec3 } from '../../worker/math/spatial.ts';
import { needsDeadman } from '../safety/standing.ts';
import { useUiScale } from '../store/ui-scale.ts';
import { grip, interrupted, move, press, release, ungrip } from './driving.ts';
import { beyondDeadZone } from './pad-mapping.ts';

const DEAD_ZONE = 0.12;
/** The knob's travel, as a share of the stick's width. */
const TRAVEL = 0.32;
/** Its radius, with a little to spare. */
const KNOB = 0.28;

interface StickProps {
  name: 'Move' | 'Turn';
  /** From how far it is pushed up and to the left. */
  axesOf: (up: number, left: number) => Vec3;
}

function Stick({ name, axesOf }: StickProps): React.JSX.Element {
  const knob = useRef<HTMLSpanElement>(null);
  /** The pointer that holds it. */
  const holder = useRef<number>(undefined);
  /** The place that counts as the centre, from the true one. */
  const origin = useRef({ right: 0, down: 0 });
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
      ungrip(id);
    };
  }, [id]);

  /** A thumb on the knob is a real robot's deadman. A touch beside it, which would move at once, is not. */
  function begin(event: PointerEvent): void {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    const [right, down] = [event.clientX - x - width / 2, event.clientY - y - height / 2];
    const isReal = needsDeadman();
    if (isReal && Math.hypot(right, down) > KNOB * width) return;
    origin.current = isReal ? { right, down } : { right: 0, down: 0 };
    event.currentTarget.setPointerCapture(event.pointerId);
    steer(event, (axes) => press(id, 'touch', { axes }));
    if (holder.current !== undefined) grip(id);
  }

  function steer(event: PointerEvent, apply: (axes: Vec3) => boolean): void {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    const reach = TRAVEL * width;
    const right = event.clientX - x - width / 2 - origin.current.right;
    const down = name === 'Turn' ? 0 : event.clientY - y - height / 2 - origin.current.down;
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
    ungrip(id);
  }

  return (
    <div
      className="stick"
      data-stick={name}
      aria-label={`${name} stick`}
      onPointerDown={(event) => {
        if (event.button === 0 && holder.current === undefined) begin(event);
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
