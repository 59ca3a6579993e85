import { lazy, Suspense } from 'react';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { askToPair } from '../pairing/serving-robot.ts';
import { isUnpaired } from '../pairing/tokens.ts';
import { useUpstream } from '../ros/upstream.ts';
import { useLink } from '../store/link.ts';
import { offers, usePeer } from '../store/network.ts';
import { useRemoteRobot } from '../store/remote-robot.ts';
import { connectToRobot, isRehearsing, isReplay, type Remote, useSource } from '../store/source.ts';
import { dismissStop, useStop } from '../store/stop.ts';

const RehearsalNotice = lazy(async () => ({
  default: (await import('../link/RehearsalNotice.tsx')).RehearsalNotice,
}));

function LinkAlarm({ remote }: { remote: Remote }): React.JSX.Element | null {
  const { status, silentSeconds } = useLink();
  const { dialing, failure } = useSource();
  const isOpen = usePeer((peer) => peer.open);
  const upstream = useUpstream(({ status }) => (status?.connected === false ? status : undefined));
  if (status === 'sound') return null;
  const isBehindBridge = upstream && isOpen && !remote.direct;
  const revoked = isUnpaired(remote.connection.error);
  const title = revoked
    ? 'Pairing revoked'
    : status === 'silent'
      ? 'The robot is silent'
      : isBehindBridge
        ? 'The bridge has lost its robot'
        : 'Link lost';
  return (
    <div className="alarm" data-level={status === 'silent' ? 'warning' : 'error'}>
      <Icon name="warning" />
      <div>
        <p role="alert">
          <strong>{title}</strong> The robot may still be moving.{' '}
          {status === 'lost' ? 'Reconnecting…' : failure?.cause}
        </p>
        {isBehindBridge && <p>{upstream.error}</p>}
        <p>This is its last pose, from {silentSeconds} s ago.</p>
      </div>
      {status === 'closed' && !remote.isRehearsal && (
        <Button
          icon="reset"
          label={revoked ? 'Pair again…' : 'Reconnect'}
          captioned
          disabled={dialing !== undefined}
          onClick={() =>
            revoked ? askToPair(remote.address) : void connectToRobot(remote.address, remote)
          }
        />
      )}
    </div>
  );
}

function StopAlarm(): React.JSX.Element | null {
  const report = useStop((stop) => stop.report);
  const remedy = useSource(isRehearsing)
    ? 'The simulation was stopped directly, as no real robot can be.'
    : 'Use the robot’s own emergency stop.';
  if (!report) return null;
  const { status, title, cause } = report;
  if (status !== 'failed') {
    return (
      <output className="notice floating">
        {status === 'sent' ? <span className="spinner" /> : <Icon name="check" />}
        {title}
      </output>
    );
  }
  return (
    <div className="alarm" data-level="error">
      <Icon name="stop" />
      <p role="alert">
        <strong>{title}</strong> {cause} {remedy}
      </p>
      <Button icon="close" label="Dismiss" onClick={dismissStop} />
    </div>
  );
}

const notice = (text: string): React.JSX.Element => (
  <output className="notice floating">{text}</output>
);

/** Why the view is empty, incomplete or still, while the link is sound. */
function LooksNotice(): React.JSX.Element | null {
  const { looks, awaitsMeshes, stale } = useRemoteRobot();
  const peer = usePeer();
  const replay = useSource(isReplay);
  const sound = useLink(({ status }) => status === 'sound');
  const publishes = (topic: string): boolean => offers(peer, 'publisher', topic);
  const receiving = awaitsMeshes && publishes('robot_meshes');
  if (!sound) return null;
  if (!looks && !publishes('robot_description'))
    return notice(
      replay
        ? 'No robot to draw: this recording has no robot_description.'
        : 'Nothing to draw: the robot publishes no robot_description.',
    );
  if (receiving) return notice(`Receiving meshes…${stale ? ' The pose waits behind them.' : ''}`);
  return stale ? notice('This pose is stale: nothing comes on odom or joint_states.') : null;
}

/** What an operator must know now, over the 3D view. */
export function RemoteNotices(): React.JSX.Element | null {
  const remote = useSource((source) => source.remote);
  if (!remote) return null;
  return (
    <>
      <LooksNotice />
      <StopAlarm />
      <LinkAlarm remote={remote} />
      <Suspense>{remote.isRehearsal && <RehearsalNotice />}</Suspense>
    </>
  );
}
