import { useEffect, useRef } from 'react';
import { Icon } from '../controls/Icon.tsx';
import { robotReadings, useRobot } from '../store/robot.ts';
import { interrupted, press, release, useCanDrive } from '../teleop/driving.ts';
import { isModified } from '../teleop/keys.ts';
import { Gauge } from './Gauge.tsx';
import { useDescription } from './use-description.ts';

/** In rad/s and m/s, at the full speed limit. */
const SPEED = { turning: 1, sliding: 0.1 };
const PRESSING = [' ', 'Enter'];

function JogButton({ joint, velocity }: { joint: string; velocity: number }): React.JSX.Element {
  const button = useRef<HTMLButtonElement>(null);
  const enabled = useCanDrive();
  const label = `Jog ${joint} ${velocity > 0 ? 'up' : 'down'}`;
  const show = (held: boolean): void => void button.current?.toggleAttribute('data-held', held);
  const end = (): void => {
    release(label);
    show(false);
  };
  useEffect(() => {
    const stop = interrupted.add(() => button.current?.removeAttribute('data-held'));
    return () => {
      stop();
      release(label);
    };
  }, [label]);
  return (
    <button
      ref={button}
      type="button"
      className="button"
      aria-label={label}
      disabled={!enabled}
      onPointerDown={({ button: which, currentTarget, pointerId }) => {
        if (which !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        show(press(label, 'touch', { joint, velocity }));
      }}
      onKeyDown={(event) => {
        if (PRESSING.includes(event.key) && !event.repeat && !isModified(event))
          show(press(label, 'keyboard', { joint, velocity }));
      }}
      onKeyUp={({ key }) => PRESSING.includes(key) && end()}
      onPointerUp={end}
      onPointerCancel={end}
      onLostPointerCapture={end}
      onBlur={end}
      onContextMenu={(event) => event.preventDefault()}
    >
      <Icon name={velocity > 0 ? 'add' : 'subtract'} />
    </button>
  );
}

export function JointJog(): React.JSX.Element | null {
  const actuators = useRobot(({ status }) => status?.actuators);
  const described = useDescription();
  // Until then, a sliding joint could be given a turning one's speed.
  if (!actuators || !described) return null;
  const { tree, sliding } = described;
  const followers = new Set(tree.bodies.map(({ joint }) => joint?.mimic && joint.name));
  return (
    <section aria-label="Jog">
      <h3>
        Jog <span className="note">A joint moves while you hold.</span>
      </h3>
      <ul className="jogs">
        {actuators.map((joint, i) => {
          if (followers.has(joint)) return null;
          const slides = sliding.includes(joint);
          const speed = slides ? SPEED.sliding : SPEED.turning;
          return (
            <li key={i}>
              <Gauge
                label={joint}
                unit={slides ? 'm' : 'rad'}
                decimals={3}
                feed={robotReadings}
                read={(now) => now.actuators[i]?.position}
              />
              <JogButton joint={joint} velocity={-speed} />
              <JogButton joint={joint} velocity={speed} />
            </li>
          );
        })}
      </ul>
    </section>
  );
}
