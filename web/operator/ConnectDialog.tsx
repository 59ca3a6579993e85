import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Select } from '../controls/Select.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { PairedRobots } from '../pairing/PairedRobots.tsx';
import { PairingForm } from '../pairing/PairingForm.tsx';
import { servingRobot } from '../pairing/serving-robot.ts';
import { DEFAULT_ADDRESS } from '../store/dialing.ts';
import { TIMEOUT_MS } from '../store/network.ts';
import {
  CONNECT_TIMEOUTS_MS,
  forgetRobot,
  type RecentRobot,
  recentRobots,
} from '../store/recent-robots.ts';
import { cancelDialing, connectToRobot, returnToSimulation, useSource } from '../store/source.ts';
import { closeDialog, openLinkPanel, toggleDialog } from '../store/view.ts';

const FIRST: RecentRobot = {
  address: DEFAULT_ADDRESS,
  name: '',
  reconnect: true,
  compression: false,
};
const TIMEOUTS = CONNECT_TIMEOUTS_MS.map((ms) => [ms, `${ms / 1000} s`] as const);
const PROTOCOLS = [
  [undefined, 'Automatic: Sultana, Foxglove or rosbridge'],
  ['foxglove', 'Foxglove, directly'],
  ['rosbridge', 'rosbridge, directly'],
] as const;
const SWITCHES = [
  { key: 'reconnect', label: 'Reconnect automatically', note: 'No command is sent again.' },
  { key: 'compression', label: 'Compress', note: 'Helps on a slow link.' },
] as const;

export function ConnectDialog(): React.JSX.Element {
  const { remote, dialing, failure } = useSource();
  const [recent, setRecent] = useState(recentRobots);
  const [form, setForm] = useState(() => ({ ...(recent.at(0) ?? FIRST), ...servingRobot() }));
  const [keepTrying, setKeepTrying] = useState(false);
  useEffect(() => cancelDialing, []);

  function connect(robot: RecentRobot): void {
    setForm(robot);
    void connectToRobot(robot.address.trim() || DEFAULT_ADDRESS, robot, keepTrying);
  }

  function forget(address: string): void {
    forgetRobot(address);
    setRecent(recentRobots());
  }

  return (
    <Dialog
      title="Connect to a robot"
      summary={
        remote && !remote.isRehearsal && !remote.isReplay
          ? `The source is the robot at ${remote.address}. Leaving it is not a Stop.`
          : 'The simulation pauses while another robot is the source.'
      }
      onClose={closeDialog}
    >
      <PairingForm onPaired={(address) => connect({ ...form, address })} />
      <form
        className="connect"
        onSubmit={(event) => {
          event.preventDefault();
          connect(form);
        }}
      >
        <div className="address">
          <label className="field">
            <span className="name">Address</span>
            <input
              value={form.address}
              placeholder={DEFAULT_ADDRESS}
              inputMode="url"
              autoCapitalize="off"
              autoComplete="off"
              spellCheck={false}
              onChange={({ target }) => setForm({ ...form, address: target.value })}
            />
          </label>
          <Select
            label="Timeout"
            value={form.connectTimeoutMs ?? TIMEOUT_MS}
            options={TIMEOUTS}
            onChange={(connectTimeoutMs) => setForm({ ...form, connectTimeoutMs })}
          />
          <button type="submit" className="button" data-tone="primary">
            Connect
          </button>
        </div>
        <Select
          label="Protocol"
          value={form.protocol}
          options={PROTOCOLS}
          onChange={(protocol) => setForm({ ...form, protocol })}
        />
        {dialing && (
          <output className="dialing">
            <span className="spinner" />
            Connecting to {dialing.address}…
          </output>
        )}
        {failure && !failure.pairWith && (
          <div className="failure" role="alert">
            <Icon name="error" />
            <strong>{failure.cause}</strong>
            {failure.remedies.map((remedy) => (
              <p key={remedy}>{remedy}</p>
            ))}
            {failure.trustPage && (
              <a href={failure.trustPage} target="_blank" rel="noreferrer">
                How to trust this robot
              </a>
            )}
          </div>
        )}
        {failure && !remote && servingRobot() && (
          <div className="leave">
            <Button icon="simulate" label="Simulate instead" captioned onClick={closeDialog} />
          </div>
        )}
        {SWITCHES.map(({ key, label, note }) => (
          <label key={key} className="switch">
            {label}
            <span className="note">{note}</span>
            <input
              type="checkbox"
              aria-label={label}
              checked={form[key]}
              onChange={({ target }) => setForm({ ...form, [key]: target.checked })}
            />
          </label>
        ))}
        <label className="switch">
          Keep trying
          <span className="note">Every 3 s, until it answers.</span>
          <input
            type="checkbox"
            aria-label="Keep trying"
            checked={keepTrying}
            onChange={({ target }) => {
              setKeepTrying(target.checked);
              if (!target.checked) cancelDialing();
            }}
          />
        </label>
      </form>
      {recent.length > 0 && (
        <section className="recent" aria-label="Recent robots">
          <h3>Recent robots</h3>
          <ul>
            {recent.map((robot) => (
              <li key={robot.address}>
                <button type="button" onClick={() => connect(robot)}>
                  <Icon name="robot" />
                  <strong className="name">{robot.name}</strong>{' '}
                  <span className="name note">{robot.address}</span>
                </button>
                <Button
                  icon="close"
                  label={`Forget ${robot.address}`}
                  onClick={() => forget(robot.address)}
                />
              </li>
            ))}
          </ul>
        </section>
      )}
      <PairedRobots />
      <div className="leave">
        <Button
          icon="record"
          label="Record or replay…"
          captioned
          onClick={() => toggleDialog('recordings')}
        />
      </div>
      {!remote && (
        <div className="leave">
          <Button icon="pulse" label="Rehearse a bad link…" captioned onClick={openLinkPanel} />
        </div>
      )}
      {remote && (
        <div className="leave">
          <Button
            icon="simulate"
            label="Back to the simulation"
            captioned
            onClick={returnToSimulation}
          />
        </div>
      )}
    </Dialog>
  );
}
