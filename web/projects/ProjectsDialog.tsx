import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { Fault } from '../controls/TextBox.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { inTurn } from '../store/imports.ts';
import { closeDialog } from '../store/view.ts';
import { discardChanges, explain, flush } from './autosave.ts';
import { Contents } from './Contents.tsx';
import { createProject, UnsavedChanges } from './opening.ts';
import { ProjectRow } from './ProjectRow.tsx';
import type { Attempt } from './Row.tsx';
import { measureSpace, type ProjectSummary, type Space } from './space.ts';
import { SpaceUsed } from './SpaceUsed.tsx';
import { useProject } from './store.ts';
import { takeProjects } from './transfer.ts';

function useSpace(): Space | undefined {
  const [space, setSpace] = useState<Space>();
  const stored = useProject((project) => project.stored);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const measure = (): void => void measureSpace().then((now) => signal.aborted || setSpace(now));
    measure();
    // Another tab may have changed it.
    addEventListener('focus', measure, { signal });
    return () => listening.abort();
  }, [stored]);
  return space;
}

async function importZip(file: File): Promise<void> {
  // A browser may have saved it under any name.
  const path = /\.zip$/i.test(file.name) ? file.name : `${file.name}.zip`;
  const rest = await inTurn(() => takeProjects([{ path, content: file }], true));
  if (rest.length > 0)
    throw new Error(
      `“${file.name}” is not a whole project zip. Robots and worlds load by Open files.`,
    );
  closeDialog();
}

export function ProjectsDialog(): React.JSX.Element {
  const { id, name, status, fault: unsaved } = useProject();
  const space = useSpace();
  const [fault, setFault] = useState<{ text: string; work: () => unknown; isUnsaved: boolean }>();
  const [working, setWorking] = useState(0);
  const attempt: Attempt = (work) => {
    setFault(undefined);
    setWorking((jobs) => jobs + 1);
    void Promise.resolve()
      .then(work)
      .catch((error: unknown) =>
        setFault({ text: explain(error), work, isUnsaved: error instanceof UnsavedChanges }),
      )
      .finally(() => setWorking((jobs) => jobs - 1));
  };

  const stored = space?.projects ?? [];
  const projects: ProjectSummary[] = [
    { ...stored.find((one) => one.id === id), id, name },
    ...stored.filter((one) => one.id !== id),
  ];
  const summary = 'Work is saved in this browser as you go. Export it for a backup.';
  return (
    <Dialog title="Projects" summary={summary} onClose={closeDialog}>
      <div className="projects" aria-busy={working > 0}>
        <div className="actions">
          <Button
            icon="add"
            label="New project"
            captioned
            onClick={() => attempt(() => createProject().then(closeDialog))}
          />
          <OpenButton
            icon="drop"
            label="Import a project"
            captioned
            onOpen={(file) => attempt(() => importZip(file))}
          />
          {working > 0 && <span className="spinner" />}
        </div>
        <Fault text={fault?.text} />
        {unsaved && (
          <div className="actions">
            <p className="fault">Not saved. {unsaved}</p>
            {status === 'failed' && (
              <Button
                icon="reset"
                label="Save again"
                captioned
                onClick={() => attempt(() => flush(true))}
              />
            )}
            {fault?.isUnsaved && (
              <Button
                icon="delete"
                label="Discard changes"
                captioned
                onClick={() =>
                  attempt(() => {
                    discardChanges();
                    return fault.work();
                  })
                }
              />
            )}
          </div>
        )}
        <ul aria-label="Projects in this browser">
          {projects.map((project) => (
            <ProjectRow
              key={project.id ?? ''}
              project={project}
              checkpoints={
                space?.checkpoints.filter((one) => project.id && one.project === project.id) ?? []
              }
              attempt={attempt}
            />
          ))}
        </ul>
        <Contents />
        {space && status !== 'off' && <SpaceUsed space={space} attempt={attempt} />}
      </div>
    </Dialog>
  );
}
