import { Icon } from '../controls/Icon.tsx';
import { toggleDialog } from '../store/view.ts';
import { useProject } from './store.ts';

export const STATUSES = {
  new: 'No changes yet',
  saving: 'Saving…',
  saved: 'Saved',
  failed: 'Not saved',
  off: 'Not saved',
};

/** Says whether the work is saved, and opens the list of projects. */
export function ProjectButton(): React.JSX.Element {
  const name = useProject((project) => project.name);
  const status = useProject((project) => project.status);
  return (
    <button
      type="button"
      className="button project-button"
      title={`Projects. ${name}: ${STATUSES[status]}`}
      aria-label={`Projects: ${name} ${STATUSES[status]}`}
      aria-haspopup="dialog"
      data-status={status}
      onClick={() => toggleDialog('projects')}
    >
      <Icon name={status === 'failed' || status === 'off' ? 'error' : 'project'} />
      <span className="gauge">
        <strong className="name">{name}</strong> <span className="name">{STATUSES[status]}</span>
      </span>
    </button>
  );
}
