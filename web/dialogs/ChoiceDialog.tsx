import { fileName } from '../../worker/formats/paths.ts';
import { Icon } from '../controls/Icon.tsx';
import { answer, dismissQuestion } from '../store/imports.ts';
import { Dialog } from './Dialog.tsx';

/** Asks which file to load when a drop holds several. */
export function ChoiceDialog({ choices }: { choices: string[] }): React.JSX.Element {
  const summary = `There are ${choices.length} that could be loaded.`;
  return (
    <Dialog title="Choose a file" summary={summary} onClose={dismissQuestion}>
      <ul className="choices">
        {choices.map((path) => (
          <li key={path}>
            <button type="button" onClick={() => void answer(path)}>
              <Icon name="file" />
              <strong>{fileName(path)}</strong> <code>{path}</code>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
