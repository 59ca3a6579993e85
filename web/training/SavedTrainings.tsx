import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { Section } from '../editor/fields.tsx';
import { formatSize, formatWhen } from '../network/format.ts';
import { useProject } from '../projects/store.ts';
import type { SavedTraining } from '../storage/checkpoints.ts';
import { deleteSaved, refreshSaved, useSaved } from './saved.ts';
import { resumeFile, resumeSaved, useOpening } from './session.ts';
import { attempt } from './set-up.ts';
import { share } from './words.ts';

function Row({ saved, busy }: { saved: SavedTraining; busy: boolean }): React.JSX.Element {
  const [doubting, setDoubting] = useState(false);
  const { key, robot, iteration, iterations, savedAt, checkpoint } = saved;
  const isOthers = useProject(({ id }) => saved.project !== undefined && saved.project !== id);
  const finished = iteration >= iterations;
  const title = `${robot}, ${finished ? 'finished' : `at ${share(saved)}`}`;
  return (
    <li>
      <div className="gauge">
        <span className="name">
          {formatWhen(savedAt)}, {formatSize(checkpoint.size)}
          {isOthers && ', another project’s'}
        </span>
        <span className="name">{doubting ? 'Delete for good?' : title}</span>
      </div>
      {doubting ? (
        <Button
          icon="delete"
          label="Delete"
          captioned
          onClick={() => void attempt(() => deleteSaved(key))}
        />
      ) : (
        <Button
          icon={finished ? 'folder' : 'play'}
          label={finished ? 'Open' : 'Resume'}
          captioned
          disabled={busy}
          onClick={() => void resumeSaved(saved)}
        />
      )}
      <Button
        icon={doubting ? 'close' : 'delete'}
        label={`${doubting ? 'Keep' : 'Delete'} ${title}`}
        onClick={() => setDoubting(!doubting)}
      />
    </li>
  );
}

/** While the page is `busy` with a training, they can only be deleted, which makes room for it. */
export function SavedTrainings({ busy }: { busy: boolean }): React.JSX.Element | null {
  const { trainings, key } = useSaved();
  const { opening } = useOpening();
  const stored = useProject((project) => project.stored);
  useEffect(() => {
    const refresh = (): void => void refreshSaved();
    refresh();
    addEventListener('focus', refresh);
    return () => removeEventListener('focus', refresh);
  }, [stored]);

  const others = trainings.filter((saved) => saved.key !== key);
  if (busy && others.length === 0) return null;
  const action = !busy && (
    <OpenButton icon="file" label="Open a checkpoint" disabled={opening} onOpen={resumeFile} />
  );
  return (
    <Section title="Saved in this browser" columns={1} action={action}>
      {others.length === 0 ? (
        <p className="remark">A training is saved as it goes, and is offered here next time.</p>
      ) : (
        <ul className="saved-trainings">
          {others.map((saved) => (
            <Row key={saved.key} saved={saved} busy={busy || opening} />
          ))}
        </ul>
      )}
    </Section>
  );
}
