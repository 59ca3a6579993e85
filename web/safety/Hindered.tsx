import { Icon } from '../controls/Icon.tsx';
import { takeControl } from '../teleop/driving.ts';
import { ArmButton } from './ArmButton.tsx';
import { hindranceOf, needsDeadman, operate, useStanding } from './standing.ts';

/** In a panel that writes: why the robot would refuse, and the step that is missing. */
export function Hindered({ commands = false }: { commands?: boolean }): React.JSX.Element | null {
  const now = useStanding();
  const deadman =
    commands && needsDeadman(now)
      ? 'Messages pass only while you hold Shift or “Hold to move”.'
      : '';
  const { reason = deadman, step } = hindranceOf(now) ?? {};
  if (!reason) return null;
  const isFree = now.standing?.state.holder_seat === 0;
  return (
    <div className="hindered">
      <Icon name="warning" />
      <p>{reason}</p>
      {step === 'arm' && <ArmButton label="Hold to arm first" />}
      {step === 'take' && (
        <button type="button" className="button" onClick={takeControl}>
          {isFree ? 'Take control first' : 'Ask for it first'}
        </button>
      )}
      {step === 'clear' && (
        <button type="button" className="button" onClick={() => void operate('clear')}>
          Clear it first
        </button>
      )}
    </div>
  );
}
