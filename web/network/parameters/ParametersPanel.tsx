import { useDeferredValue, useEffect } from 'react';
import { create, useStore } from 'zustand';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { OpenButton } from '../../controls/OpenButton.tsx';
import { Hindered } from '../../safety/Hindered.tsx';
import { usePeer } from '../../store/network.ts';
import { useParameterFile } from '../../store/parameter-file.ts';
import { useParameters } from '../../store/parameters.ts';
import { SearchInput } from '../inputs.tsx';
import { NoRobot } from '../NoRobot.tsx';
import type { ParameterEditor } from './editor.ts';
import { ImportReview } from './ImportReview.tsx';
import type { Filter } from './parameter-rows.ts';
import { ParameterList } from './ParameterList.tsx';
import { pickYaml, saveYaml } from './yaml-files.ts';

const useFilter = create<Filter>(() => ({ query: '', changedOnly: false }));

/** Within the panel, the keys that undo a change to the scene undo one to a parameter. */
function takeUndoKeys(panel: HTMLElement, editor: ParameterEditor): () => void {
  function onKeyDown(event: KeyboardEvent): void {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(key)) return;
    if (event.target instanceof Element && event.target.matches('[data-typing=true]')) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) void (key === 'y' || event.shiftKey ? editor.redo() : editor.undo());
  }
  panel.addEventListener('keydown', onKeyDown);
  return () => panel.removeEventListener('keydown', onKeyDown);
}

function Editor({ editor }: { editor: ParameterEditor }): React.JSX.Element {
  const { parameters, undos, redos } = useStore(editor.store);
  const { query, changedOnly } = useFilter();
  const sought = useDeferredValue(query);
  const offered = useParameterFile((file) => file.offered);
  useEffect(() => editor.watch(), [editor]);

  if (!parameters) return <p className="remark">Reading the robot’s parameters…</p>;
  if (offered) return <ImportReview file={offered} editor={editor} parameters={parameters} />;
  return (
    <section
      ref={(panel) => (panel ? takeUndoKeys(panel, editor) : undefined)}
      className="panel"
      aria-label="Parameters"
      tabIndex={-1}
    >
      <header className="bar">
        <SearchInput
          label="Search parameters"
          value={query}
          onChange={(text) => useFilter.setState({ query: text })}
        />
        <Button
          icon="filter"
          label="Changed"
          hint="List only what differs from its default"
          captioned
          pressed={changedOnly}
          onClick={() => useFilter.setState({ changedOnly: !changedOnly })}
        />
      </header>
      <Hindered />
      <ParameterList editor={editor} query={sought} changedOnly={changedOnly} />
      <footer className="bar parameter-tools">
        <Button
          icon="undo"
          label="Undo parameter change"
          disabled={undos.length === 0}
          onClick={() => void editor.undo()}
        />
        <Button
          icon="redo"
          label="Redo parameter change"
          disabled={redos.length === 0}
          onClick={() => void editor.redo()}
        />
        <OpenButton icon="drop" label="Import YAML" captioned onOpen={pickYaml} />
        <Button
          icon="export"
          label="Export YAML"
          captioned
          onClick={() => saveYaml([...parameters.values()])}
        />
      </footer>
    </section>
  );
}

export function ParametersPanel(): React.JSX.Element {
  const open = usePeer((peer) => peer.open);
  const editor = useParameters((state) => state.editor);
  if (editor) return <Editor editor={editor} />;
  if (!open) return <NoRobot />;
  return (
    <Empty icon="list" title="This robot serves no parameters">
      Call serveParameters on one of its nodes to edit them here.
    </Empty>
  );
}
