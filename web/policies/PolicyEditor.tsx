import { useEffect, useState } from 'react';
import type { RobotOutline } from '../../worker/learning/policy/fit.ts';
import { guessManifest, prefillFromPreset } from '../../worker/learning/policy/prefill.ts';
import { PRESET_NAMES, type PresetName } from '../../worker/learning/policy/presets.ts';
import { Icon } from '../controls/Icon.tsx';
import { PageButtons } from '../controls/PageButtons.tsx';
import { Select } from '../controls/Select.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { FilePicker } from '../shell/FilePicker.tsx';
import { closePolicyEditor, usePolicies } from '../store/policies.ts';
import { reportFailure } from '../store/problems.ts';
import { useRemoteRobot } from '../store/remote-robot.ts';
import { useScene } from '../store/scene.ts';
import { Action } from './Action.tsx';
import {
  changeDraft,
  robotOutline,
  showDraft,
  shownDraft,
  takeDropped,
  useDrafts,
} from './drafts.ts';
import { Joints } from './Joints.tsx';
import { ManifestText } from './ManifestText.tsx';
import { Observations } from './Observations.tsx';
import type { Draft } from './read-drafts.ts';
import { Sizes } from './Sizes.tsx';
import { Tensors } from './Tensors.tsx';
import { Timing } from './Timing.tsx';
import { Verdict } from './Verdict.tsx';

const PAGES = ['Observations', 'Joints', 'Action', 'Timing', 'Tensors', 'Text'] as const;

function startAgain(from: PresetName | 'guess' | undefined, robot?: RobotOutline): void {
  if (from === undefined) return;
  changeDraft(({ info, manifest: { model } }) =>
    from === 'guess' ? guessManifest(info, model, robot) : prefillFromPreset(from, model),
  );
}

function Editor({ draft }: { draft: Draft }): React.JSX.Element {
  const [page, setPage] = useState<(typeof PAGES)[number]>('Observations');
  const drafts = useDrafts((state) => state.drafts);
  // Either of these changes the outline.
  useScene(({ document }) => document);
  useRemoteRobot(({ looks }) => looks);
  const robot = robotOutline();
  return (
    <div className="policy">
      <Sizes {...draft} />
      <nav aria-label="Parts of the manifest">
        <PageButtons pages={PAGES} page={page} onChange={setPage} />
        {drafts.length > 1 && (
          <Select
            label="Policy"
            value={draft.name}
            options={drafts.map(({ name }) => [name, name] as const)}
            onChange={showDraft}
          />
        )}
        <Select<PresetName | 'guess' | undefined>
          label="Start again from"
          value={undefined}
          options={[
            [undefined, 'Choose…'],
            ...PRESET_NAMES.map((name) => [name, name] as const),
            ['guess', 'A guess by size'],
          ]}
          onChange={(from) => startAgain(from, robot)}
        />
      </nav>
      <div key={`${draft.name} ${page}`} className="scroller">
        {draft.notes.length > 0 && page === 'Observations' && (
          <ul className="notes" aria-label="Notes">
            {draft.notes.map((note, i) => (
              <li key={i}>
                <Icon name={draft.complete ? 'list' : 'warning'} />
                {note}
              </li>
            ))}
          </ul>
        )}
        {page === 'Observations' && <Observations />}
        {page === 'Joints' && <Joints robot={robot} />}
        {page === 'Action' && <Action />}
        {page === 'Timing' && <Timing />}
        {page === 'Tensors' && <Tensors {...draft.info} />}
        {page === 'Text' && <ManifestText />}
      </div>
      <Verdict draft={draft} robot={robot} />
    </div>
  );
}

export function PolicyEditor(): React.JSX.Element | null {
  const dropped = usePolicies((state) => state.dropped);
  const draft = useDrafts(shownDraft);
  useEffect(() => {
    takeDropped().catch((error: unknown) => reportFailure('Reading the policy', error));
  }, [dropped]);
  if (dropped) return null;
  return draft ? (
    <Dialog
      title={draft.name === 'policy' ? 'Policy' : `Policy ${draft.name}`}
      summary="Its manifest says what the network observes and drives. Make it match the training."
      wide
      onClose={closePolicyEditor}
    >
      <Editor draft={draft} />
    </Dialog>
  ) : (
    <Dialog
      title="Policy"
      summary="Drop or open an .onnx file, with its weights and its manifest or deploy.yaml if it has them."
      onClose={closePolicyEditor}
    >
      <FilePicker icon="file" label="Open a policy" />
    </Dialog>
  );
}
