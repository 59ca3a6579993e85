import { useEffect, useState } from 'react';
import { stem } from '../../worker/formats/paths.ts';
import type { RobotOutline } from '../../worker/learning/policy/fit.ts';
import { writeManifest } from '../../worker/learning/policy/manifest.ts';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { saveFile } from '../files/save.ts';
import { offers, usePeer } from '../store/network.ts';
import { isRemote, useSource } from '../store/source.ts';
import { faultsOf, useDrafts } from './drafts.ts';
import type { Draft } from './read-drafts.ts';
import { runPolicy } from './run.ts';
import { useOtherStep } from './Timing.tsx';

function download({ manifest }: Draft): void {
  saveFile(`${stem(manifest.model)}.yaml`, writeManifest(manifest), 'application/yaml');
}

/** Whether the policy fits, and what can be done with it. */
export function Verdict({
  draft,
  robot,
}: {
  draft: Draft;
  robot?: RobotOutline & { name: string };
}): React.JSX.Element {
  const { unread, refusal } = useDrafts();
  const remote = useSource(isRemote);
  const loadable = usePeer((peer) => offers(peer, 'service', 'load_policy'));
  const step = useOtherStep();
  const [loading, setLoading] = useState<{ draft: Draft; giveUp: AbortController }>();
  // Closing the editor, or an edit, keeps what was sent from starting.
  useEffect(() => {
    if (loading?.draft !== draft) loading?.giveUp.abort();
    return () => loading?.giveUp.abort();
  }, [loading, draft]);

  const faults = unread ? [unread.fault] : faultsOf(draft, robot);
  if (!loadable)
    faults.push(
      remote
        ? 'This robot offers no “load_policy” service.'
        : 'There is no robot to run it. Drop one.',
    );
  if (step && step.scene > draft.manifest.period)
    faults.push(
      'The scene’s time step is longer than the policy’s period. Change it under Timing.',
    );
  const shown = refusal ? [refusal, ...faults] : faults;

  async function run(): Promise<void> {
    const giveUp = new AbortController();
    setLoading({ draft, giveUp });
    useDrafts.setState({ refusal: undefined });
    useDrafts.setState({ refusal: await runPolicy(draft, giveUp.signal) });
    setLoading(undefined);
  }

  return (
    <footer>
      <ul aria-label="Fit" aria-live="polite">
        {shown.map((fault) => (
          <li key={fault}>
            <Icon name="error" />
            {fault}
          </li>
        ))}
        {shown.length === 0 && (
          <li>
            {loading ? <span className="spinner" /> : <Icon name={remote ? 'warning' : 'check'} />}
            {loading ? 'Loading the policy…' : `It fits ${robot?.name ?? 'its network'}.`}
            {remote && ' Run moves the robot on the network. Keep clear of it.'}
          </li>
        )}
      </ul>
      <Button
        icon="drop"
        label="Download manifest"
        captioned
        disabled={unread !== undefined}
        onClick={() => download(draft)}
      />
      <Button
        icon="play"
        label={remote ? 'Run on the robot' : 'Run'}
        tone="primary"
        captioned
        disabled={faults.length > 0 || loading !== undefined}
        onClick={() => void run()}
      />
    </footer>
  );
}
