import { Button } from '../controls/Button.tsx';
import { Empty } from '../controls/Empty.tsx';
import { deleteSelection, duplicateSelection } from '../store/edits.ts';
import { useScene } from '../store/scene.ts';
import { toggleDialog } from '../store/view.ts';
import { SceneTree } from './SceneTree.tsx';
import { SelectionDetails } from './SelectionDetails.tsx';

export function ScenePanel(): React.JSX.Element {
  const selection = useScene((scene) => scene.selection);
  const objects = useScene((scene) => scene.document.objects);
  return (
    <section className="panel" aria-label="Scene">
      <div className="toolbar">
        <Button icon="add" label="Add" shortcut="N" captioned onClick={() => toggleDialog('add')} />
        <Button
          icon="duplicate"
          label="Duplicate"
          shortcut="Control+D"
          disabled={!selection}
          onClick={duplicateSelection}
        />
        <Button
          icon="delete"
          label="Delete"
          shortcut="Delete"
          disabled={!selection}
          onClick={deleteSelection}
        />
      </div>
      <div className="scroller">
        {objects.size > 0 ? (
          <SceneTree />
        ) : (
          <Empty icon="drop" title="The scene is empty">
            Add an object, open the gallery, or drop a robot or a world anywhere on this page.
          </Empty>
        )}
      </div>
      {selection && objects.has(selection.id) && <SelectionDetails {...selection} />}
    </section>
  );
}
