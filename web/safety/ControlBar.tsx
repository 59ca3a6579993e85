// Under the top bar, for a robot that has `control/*`: who may move it, and the next step.
import { asks, holds, type Operation, type Standing } from '../../worker/safety/messages.ts';
import { Icon, type IconName } from '../controls/Icon.tsx';
import { WatchingBar } from '../ros/WatchingBar.tsx';
import { grip, releaseControl, takeControl, ungrip } from '../teleop/driving.ts';
import { ArmButton } from './ArmButton.tsx';
import { HoldButton } from './HoldButton.tsx';
import { operate, useStanding } from './standing.ts';

const GRIP = 'bar';

function Step(props: {
  label: string;
  primary?: boolean;
  does: Operation | (() => void);
}): React.JSX.Element {
  const { label, primary, does } = props;
  return (
    <button
      type="button"
      className="button"
      data-tone={primary ? 'primary' : undefined}
      onClick={() => (typeof does === 'string' ? void operate(does) : does())}
    >
      {label}
    </button>
  );
}

function describe(standing: Standing): [icon: IconName, words: string] {
  const { holder, real, armed } = standing.state;
  const arming = real ? (armed ? ' Armed.' : ' Disarmed.') : '';
  const whose = holds(standing) ? 'You have' : `${holder || 'Nobody'} has`;
  const words = `${whose} control.${arming}`;
  if (!standing.may_drive) return ['camera', `Watching only. ${words}`];
  return [armed ? 'warning' : 'drive', asks(standing) ? `${words} You have asked for it.` : words];
}

/** Each step has its own key, so that the focus never passes from one to the next. */
function Steps({ standing }: { standing: Standing }): React.JSX.Element | null {
  const { holder_seat, real, armed, stopped } = standing.state;
  if (!standing.may_drive) return null;
  if (asks(standing)) return <Step key="withdraw" label="Withdraw the request" does="release" />;
  if (!holds(standing)) {
    const label = holder_seat === 0 ? 'Take control' : 'Ask for control';
    return <Step key={label} label={label} primary does={takeControl} />;
  }
  return (
    <>
      {real && !armed && !stopped && <ArmButton label="Hold to arm" />}
      {armed && (
        <HoldButton
          label="Hold to move"
          className="deadman"
          onHold={() => grip(GRIP)}
          onEnd={() => ungrip(GRIP)}
        >
          Hold to move
        </HoldButton>
      )}
      {armed && <Step label="Disarm" does="disarm" />}
      <Step label="Release control" does={releaseControl} />
    </>
  );
}

function Known({ standing }: { standing: Standing }): React.JSX.Element {
  const refusal = useStanding((now) => now.refusal);
  const { stopped, stopped_by, asker, holder_seat, deadman, news } = standing.state;
  const [icon, words] = describe(standing);
  const mayClear = holds(standing) || (standing.may_drive && holder_seat === 0);
  return (
    <>
      <div className="control-part" data-part="lease" data-deadman={deadman}>
        <Icon name={icon} />
        <output aria-label="Control">{words}</output>
        <Steps standing={standing} />
        {refusal ? <p role="alert">{refusal}</p> : <p className="name">{news}</p>}
      </div>
      {asker && !asks(standing) && (
        <div className="control-part" data-part="request">
          <p role="alert">{asker} asks for control.</p>
          {holds(standing) && <Step label="Hand over" does="grant" />}
          {holds(standing) && <Step label="Refuse" does="refuse" />}
        </div>
      )}
      {stopped && (
        <div className="control-part" data-part="stop">
          <Icon name="stop" />
          <p role="alert">Stopped by {stopped_by}</p>
          {mayClear && <Step label="Clear Stop" does="clear" />}
        </div>
      )}
    </>
  );
}

export function ControlBar(): React.JSX.Element | null {
  const { guarded, standing, watches } = useStanding();
  if (watches) return <WatchingBar />;
  if (!guarded) return null;
  return (
    <section className="control-bar" aria-label="Who has control">
      {standing ? (
        <Known standing={standing} />
      ) : (
        <div className="control-part" data-part="lease">
          <Icon name="link" />
          <output aria-label="Control">You do not have control. Waiting for the robot…</output>
        </div>
      )}
    </section>
  );
}
