import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { toggleDialog } from '../store/view.ts';
import { announce, useProject } from './store.ts';

async function tryAgain(id: string): Promise<void> {
  const [{ switchTo }, { explain }] = await Promise.all([
    import('./opening.ts'),
    import('./autosave.ts'),
  ]);
  await switchTo(id).catch((error: unknown) =>
    announce(`It was not opened. ${explain(error)}`, id),
  );
}

export function ProjectNotices(): React.JSX.Element {
  const { status, fault, heard, notice } = useProject();
  const retry = notice?.retry;
  return (
    <>
      {fault && !heard && (
        <div className="notice floating project-notice" role="alert">
          <Icon name="error" />
          <p>
            {status === 'off' ? 'Nothing is being saved.' : 'Your last changes are not saved.'}{' '}
            {fault}{' '}
            {status === 'off'
              ? 'Export the project to keep it.'
              : 'What was saved before is whole.'}
          </p>
          <Button
            icon="project"
            label="Manage"
            captioned
            onClick={() => toggleDialog('projects')}
          />
          <Button
            icon="close"
            label="Dismiss"
            onClick={() => useProject.setState({ heard: true })}
          />
        </div>
      )}
      {notice && (
        <div className="notice floating project-notice">
          <Icon name={retry ? 'warning' : 'project'} />
          <output aria-label="About the project">{notice.text}</output>
          {retry && (
            <Button icon="reset" label="Try again" captioned onClick={() => void tryAgain(retry)} />
          )}
          <Button
            icon="close"
            label="Dismiss"
            onClick={() => useProject.setState({ notice: undefined })}
          />
        </div>
      )}
    </>
  );
}
