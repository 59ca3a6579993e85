import { useEffect, useRef, useState } from 'react';
import { Icon } from '../controls/Icon.tsx';
import type { ConnectFailure } from '../store/dialing.ts';
import { useSource } from '../store/source.ts';
import { guessDeviceName, pair } from './pair.ts';

interface PairingProps {
  onPaired: (address: string) => void;
}

/** Asks for a code, when the robot that was dialed wants one. */
export function PairingForm({ onPaired }: PairingProps): React.JSX.Element | null {
  const failure = useSource((source) => source.failure);
  if (!failure?.pairWith) return null;
  return <CodeForm address={failure.pairWith} failure={failure} onPaired={onPaired} />;
}

function CodeForm({
  address,
  failure,
  onPaired,
}: PairingProps & { address: string; failure: ConnectFailure }): React.JSX.Element {
  const [code, setCode] = useState('');
  const [name, setName] = useState(() => guessDeviceName());
  const [busy, setBusy] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), [failure]);

  async function submit(): Promise<void> {
    setBusy(true);
    const refusal = await pair(address, code, name);
    setBusy(false);
    // The user may have left, or dialed another robot.
    if (useSource.getState().failure !== failure) return;
    if (refusal) useSource.setState({ failure: refusal });
    else onPaired(address);
  }

  return (
    <form
      className="pairing"
      aria-label="Pairing"
      onSubmit={(event) => {
        event.preventDefault();
        void submit();
      }}
    >
      <h3>
        <Icon name="link" /> Pair with {address}
      </h3>
      <p role="alert">
        <strong>{failure.cause}</strong> {failure.remedies.join(' ')}
      </p>
      <label className="field">
        <span className="name">Pairing code</span>
        <input
          ref={input}
          className="code"
          value={code}
          placeholder="XXXX-XXXX"
          required
          maxLength={16}
          autoCapitalize="characters"
          autoComplete="off"
          autoCorrect="off"
          spellCheck={false}
          onChange={({ target }) => setCode(target.value)}
        />
      </label>
      <label className="field">
        <span className="name">This device’s name</span>
        <input value={name} maxLength={48} onChange={({ target }) => setName(target.value)} />
      </label>
      <button type="submit" className="button" data-tone="primary" disabled={busy}>
        Pair
      </button>
    </form>
  );
}
