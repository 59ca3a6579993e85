import { Icon } from '../controls/Icon.tsx';
import { NoRobot } from '../network/NoRobot.tsx';
import { UpstreamSummary } from '../ros/UpstreamSummary.tsx';
import { Hindered } from '../safety/Hindered.tsx';
import { useLive } from '../store/link.ts';
import { usePeer } from '../store/network.ts';
import { robotReadings, useFresh, useRobot } from '../store/robot.ts';
import { isReplay, useSource } from '../store/source.ts';
import { isJogged } from '../teleop/readiness.ts';
import { CommandSources } from './CommandSources.tsx';
import { Controllers } from './Controllers.tsx';
import { Gauge } from './Gauge.tsx';
import { Inputs } from './Inputs.tsx';
import { JointJog } from './JointJog.tsx';
import { PowerSequence } from './PowerSequence.tsx';
import { describeState } from './words.ts';

function Answers(): React.JSX.Element {
  const answers = useRobot((robot) => robot.answers);
  return (
    <ul className="answers" aria-label="Answers" aria-live="polite">
      {answers.map(({ id, label, outcome }) => (
        <li key={id}>
          {outcome ? (
            <Icon name={outcome.success ? 'check' : 'error'} />
          ) : (
            <span className="spinner" />
          )}
          <p>
            <strong>{label}:</strong>{' '}
            {outcome ? outcome.message || (outcome.success ? 'Done.' : 'Refused.') : 'Waiting…'}
          </p>
        </li>
      ))}
    </ul>
  );
}

export function OperatorPanel(): React.JSX.Element {
  const connected = usePeer((peer) => peer.connection !== undefined);
  const status = useRobot((robot) => robot.status);
  const untested = useRobot((robot) => robot.untested);
  const jogged = useRobot(({ modules }) => isJogged(modules));
  const holding = useRobot(({ modules }) => modules.loaded === 'hold');
  const replay = useSource(isReplay);
  const live = useLive();
  const fresh = useFresh();
  if (!connected) return <NoRobot />;

  const { name, meaning, level, next } = describeState(status?.state, untested, holding);
  const doubt = live
    ? 'Nothing comes on robot_state.'
    : 'The controls are off until the link is back.';
  return (
    <section className="panel operator" aria-label="Operator" data-stale={!fresh}>
      <header data-level={fresh ? level : 'idle'}>
        <output aria-label="Robot state">{fresh || !status ? name : `Last known: ${name}`}</output>
        <p>{fresh ? status?.reason || (replay ? 'As recorded.' : meaning) : doubt}</p>
      </header>
      <Hindered />
      <div className="scroller">
        <div className="gauges" data-columns="4">
          <Gauge
            label="Charge"
            unit="%"
            decimals={0}
            feed={robotReadings}
            read={(now) => 100 * now.charge}
          />
          <Gauge
            label="Voltage"
            unit="V"
            decimals={1}
            feed={robotReadings}
            read={(now) => now.voltage}
          />
          <Gauge
            label="Current"
            unit="A"
            decimals={1}
            feed={robotReadings}
            read={(now) => now.current}
          />
          <Gauge
            label="Base height"
            unit="m"
            decimals={3}
            feed={robotReadings}
            read={(now) => now.height}
          />
        </div>
        {replay ? (
          <p className="replay-remark">This is a replay, so there is nothing to command.</p>
        ) : (
          <fieldset disabled={!live}>
            <PowerSequence next={fresh ? next : undefined} />
            <Controllers />
            {jogged && <JointJog />}
            <Inputs jogged={jogged} />
            {status && status.sources.length > 0 && <CommandSources sources={status.sources} />}
          </fieldset>
        )}
        <UpstreamSummary />
      </div>
      <Answers />
    </section>
  );
}
