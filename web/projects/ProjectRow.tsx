import { useState } from 'react';
import { PROJECT_LIMITS } from '../../worker/formats/project/project.ts';
import { Button } from '../controls/Button.tsx';
import { counted } from '../controls/format.ts';
import { TextBox } from '../controls/TextBox.tsx';
import { formatSize, formatWhen } from '../network/format.ts';
import type { SavedTraining } from '../storage/checkpoints.ts';
import { closeDialog } from '../store/view.ts';
import { remove, rename } from './manage.ts';
import { switchTo } from './opening.ts';
import { STATUSES } from './ProjectButton.tsx';
import { type Attempt, Caption, Row } from './Row.tsx';
import { type ProjectSummary, sizeOf } from './space.ts';
import { useProject } from './store.ts';
import { duplicateProject, exportProject } from './transfer.ts';

function NameField({
  name,
  onDone,
}: {
  name: string;
  onDone: (typed?: string) => void;
}): React.JSX.Element {
  return (
    <TextBox
      label="Project name"
      typing
      input={{
        defaultValue: name,
        autoFocus: true,
        maxLength: PROJECT_LIMITS.nameCharacters,
        onFocus: ({ target }) => target.select(),
        onBlur: ({ target }) =>
          onDone(target.value.trim() && target.value !== name ? target.value : undefined),
        onKeyDown: ({ key, currentTarget }) => key === 'Enter' && currentTarget.blur(),
      }}
    />
  );
}

interface ProjectRowProps {
  project: ProjectSummary;
  checkpoints: SavedTraining[];
  attempt: Attempt;
}

export function ProjectRow({ project, checkpoints, attempt }: ProjectRowProps): React.JSX.Element {
  const { id, name, savedAt, bytes, fault } = project;
  const isOpen = useProject((open) => open.id === id);
  const status = useProject((open) => open.status);
  const [naming, setNaming] = useState(false);
  const trained = counted(checkpoints.length, 'checkpoint');
  const facts = [
    isOpen ? `Open · ${STATUSES[status]}` : savedAt && formatWhen(savedAt),
    bytes !== undefined && formatSize(checkpoints.reduce((sum, one) => sum + sizeOf(one), bytes)),
    checkpoints.length > 0 && trained,
  ];
  const detail = fault ?? facts.filter(Boolean).join(' · ');
  const opener = (
    <button
      type="button"
      aria-label={`Open ${name}: ${detail}`}
      disabled={fault !== undefined}
      onClick={() => attempt(() => (isOpen ? closeDialog() : switchTo(id!).then(closeDialog)))}
    >
      <Caption title={name} detail={detail} />
    </button>
  );
  function named(typed?: string): void {
    setNaming(false);
    if (typed) attempt(() => rename(id, typed));
  }
  return (
    <Row
      title={name}
      detail={detail}
      warning={checkpoints.length > 0 ? `, with its ${trained}` : ''}
      current={isOpen}
      lead={naming ? <NameField name={name} onDone={named} /> : opener}
      onDelete={id ? () => attempt(() => remove(id)) : undefined}
    >
      {!fault && (
        <>
          <Button icon="rename" label={`Rename ${name}`} onClick={() => setNaming(true)} />
          <Button
            icon="duplicate"
            label={`Duplicate ${name}`}
            disabled={status === 'off'}
            onClick={() => attempt(() => duplicateProject(id))}
          />
          <Button
            icon="export"
            label={`Export ${name}`}
            onClick={() => attempt(() => exportProject(id))}
          />
        </>
      )}
    </Row>
  );
}
