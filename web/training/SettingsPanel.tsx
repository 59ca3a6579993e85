import { useEffect, useState } from 'react';
import { exportYaml } from '../../worker/parameters/yaml-export.ts';
import { Button } from '../controls/Button.tsx';
import { Empty } from '../controls/Empty.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { saveFile } from '../files/save.ts';
import { SearchInput } from '../network/inputs.tsx';
import type { ParameterEditor } from '../network/parameters/editor.ts';
import { ParameterList } from '../network/parameters/ParameterList.tsx';
import { pickYaml } from '../network/parameters/yaml-files.ts';
import { isBusy } from './session.ts';
import { chosenForm, chosenKind, useSetUp } from './set-up.ts';
import { useWatched } from './watched.ts';

function saveSettings(editor: ParameterEditor): void {
  const text = exportYaml([...editor.store.getState().parameters!.values()]);
  saveFile('training.yaml', text, 'application/yaml');
}

export function SettingsPanel(): React.JSX.Element {
  const editor = useSetUp(chosenForm)?.editor;
  const kind = useSetUp(chosenKind);
  const unfit = useSetUp(({ choice, verdict }) => choice === 'scene' && verdict.unfit);
  const busy = useWatched(isBusy);
  const [query, setQuery] = useState('');
  useEffect(() => editor?.watch(), [editor]);

  if (unfit)
    return (
      <Empty icon="sliders" title="No settings">
        Choose a robot that can be trained, under Training.
      </Empty>
    );
  if (!editor) return <p className="remark">Reading the settings…</p>;
  return (
    <section className="panel training-settings" aria-label="Settings">
      <header className="bar">
        <SearchInput label="Search settings" value={query} onChange={setQuery} />
        <OpenButton icon="file" label="Open settings" hint="Open a YAML file" onOpen={pickYaml} />
        <Button
          icon="export"
          label="Save the settings"
          hint="Save them, for sultana train --settings"
          onClick={() => saveSettings(editor)}
        />
      </header>
      <p className="remark">
        {busy
          ? 'For a change to count, stop the training and resume it.'
          : `For training a ${kind} in this page.`}
      </p>
      <ParameterList key={kind} editor={editor} query={query} changedOnly={false} />
    </section>
  );
}
