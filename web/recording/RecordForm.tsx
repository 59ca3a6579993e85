import { useState } from 'react';
import { ALWAYS_RECORDED, type Choice, usualChoice } from '../../worker/recording/choice.ts';
import { Button } from '../controls/Button.tsx';
import { Switch } from '../controls/Switch.tsx';
import { byName } from '../network/search.ts';
import { usePeer } from '../store/network.ts';
import { isRemote, isReplay, useSource } from '../store/source.ts';
import { closeDialog } from '../store/view.ts';
import { record } from './record.ts';
import { isRecording, useRecording } from './store.ts';

/** What was switched by hand, for as long as the page is open. */
let remembered: ReadonlyMap<string, boolean> = new Map();

export function RecordForm(): React.JSX.Element | null {
  const { open, endpoints } = usePeer();
  const remote = useSource(isRemote);
  const replay = useSource(isReplay);
  const running = useRecording(isRecording);
  const [switched, setSwitched] = useState(remembered);
  const [choosing, setChoosing] = useState(false);
  if (replay || running) return null;
  if (!open) return <p className="hint">To record, load a robot or connect to one.</p>;

  const usual = usualChoice(remote);
  const choice: Choice = (name, all) => switched.get(name) ?? usual(name, all);
  const topics = endpoints.filter(({ kind }) => kind === 'publisher');
  const offered = new Map(topics.map((topic) => [topic.name, topic]));
  const names = [...offered.keys()].sort(byName);
  return (
    <section className="record-form" aria-label="New recording">
      <Button
        icon="record"
        label="Record"
        tone="primary"
        captioned
        onClick={() => {
          closeDialog();
          void record(choice);
        }}
      />
      <button
        type="button"
        className="button"
        aria-expanded={choosing}
        onClick={() => setChoosing(!choosing)}
      >
        {names.filter((name) => choice(name, offered)).length} of {names.length} topics…
      </button>
      {choosing && (
        <fieldset aria-label="Topics">
          <p className="hint">
            The robot’s description is always recorded.
            {remote && ' Each topic shares the link with driving.'}
          </p>
          {names
            .filter((name) => !ALWAYS_RECORDED.includes(name))
            .map((name) => (
              <Switch
                key={name}
                label={name}
                checked={choice(name, offered)}
                onChange={(on) => setSwitched((remembered = new Map(switched).set(name, on)))}
              />
            ))}
        </fieldset>
      )}
    </section>
  );
}
