import { Icon } from '../controls/Icon.tsx';
import { HoldButton } from '../safety/HoldButton.tsx';
import { needsDeadman, useStanding } from '../safety/standing.ts';
import { robotReadings, useRobot } from '../store/robot.ts';
import { press, release, useCanDrive } from '../teleop/driving.ts';
import { Gauge } from './Gauge.tsx';
import { useDescription } from './use-description.ts';

/** In rad/s and m/s, at the full speed limit. */
const SPEED = { turning: 1, sliding: 0.1 };

function JogButton({ joint, velocity }: { joint: string; velocity: number }): React.JSX.Element {
  const label = `Jog ${joint} ${velocity > 0 ? 'up' : 'down'}`;
  return (
    <HoldButton
      key={label}
      label={label}
      disabled={!useCanDrive()}
      onHold={(device) => press(label, device, { joint, velocity })}
      onEnd={() => release(label)}
    >
      <Icon name={velocity > 0 ? 'add' : 'subtract'} />
    </HoldButton>
  );
}

export function JointJog(): React.JSX.Element | null {
  const actuators = useRobot(({ status }) => status?.actuators);
  const described = useDescription();
  const real = useStanding(needsDeadman);
  // Until then, a sliding joint could be given a turning one's speed.
  if (!actuators || !described) return null;
  const { tree, sliding } = described;
  const followers = new Set(tree.bodies.map(({ joint }) => joint?.mimic && joint.name));
  return (
    <section aria-label="Jog">
      <h3>
        Jog{' '}
        <span className="note">
          {real ? 'Hold the deadman too.' : 'A joint moves while you hold.'}
        </span>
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
