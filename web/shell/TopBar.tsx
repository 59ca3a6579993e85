import { Button } from '../controls/Button.tsx';
import { LinkHealth } from '../link/LinkHealth.tsx';
import { OfflineButton } from '../offline/OfflineButton.tsx';
import { ProjectButton } from '../projects/ProjectButton.tsx';
import { useIsReal } from '../safety/RealFrame.tsx';
import { redo, undo, useHistory } from '../store/history.ts';
import { exportScene } from '../store/imports.ts';
import { isRehearsing, isRemote, isReplay, useSource } from '../store/source.ts';
import { stop } from '../store/stop.ts';
import {
  type Layout,
  needsSimulation,
  setLayout,
  toggleDialog,
  toggleTheme,
  useView,
} from '../store/view.ts';
import { FilePicker } from './FilePicker.tsx';
import { MoreMenu } from './MoreMenu.tsx';
import { Battery, SourceButton } from './SourceStatus.tsx';

const LAYOUTS: Record<Layout, string> = {
  simulate: 'Simulate',
  drive: 'Drive',
  train: 'Train',
  network: 'Network',
};

function Layouts({ remote }: { remote: boolean }): React.JSX.Element {
  const shown = useView((view) => view.layout);
  return (
    <nav className="layouts" aria-label="Layout">
      {(Object.keys(LAYOUTS) as Layout[]).map((layout) => {
        const barred = remote && needsSimulation(layout);
        return (
          <Button
            key={layout}
            icon={layout}
            label={LAYOUTS[layout]}
            hint={barred ? 'Make the simulation the source first' : `${LAYOUTS[layout]} layout`}
            captioned
            pressed={layout === shown}
            disabled={barred}
            onClick={() => setLayout(layout)}
          />
        );
      })}
    </nav>
  );
}

function History(): React.JSX.Element {
  const { past, future } = useHistory();
  return (
    <>
      <Button
        icon="undo"
        label="Undo"
        hint={`Undo ${past.at(-1)?.label ?? ''}`}
        shortcut="Control+Z"
        disabled={past.length === 0}
        onClick={undo}
      />
      <Button
        icon="redo"
        label="Redo"
        hint={`Redo ${future.at(-1)?.label ?? ''}`}
        shortcut="Control+Shift+Z"
        disabled={future.length === 0}
        onClick={redo}
      />
      <span className="divider" />
    </>
  );
}

export function TopBar(): React.JSX.Element {
  const remote = useSource(isRemote);
  const replay = useSource(isReplay);
  const real = useIsReal();
  const kind = useSource(isRehearsing) ? 'rehearsal' : replay ? 'replay' : real ? 'real' : 'remote';
  const dark = useView((view) => view.theme === 'dark');
  return (
    <header className="top-bar" data-source={remote ? kind : 'simulation'}>
      <h1>
        <img src={`${import.meta.env.BASE_URL}icon.svg`} alt="" />
        <span className="caption">Sultana</span>
      </h1>
      <SourceButton />
      {remote && !replay && <LinkHealth />}
      <Battery />
      <Layouts remote={remote} />
      {!remote && <History />}
      <MoreMenu>
        {!remote && (
          <Button
            icon="gallery"
            label="Gallery"
            captioned
            onClick={() => toggleDialog('gallery')}
          />
        )}
        <FilePicker icon="file" label="Open files" />
        <FilePicker icon="folder" label="Open folder" folder />
        {!remote && (
          <Button
            icon="export"
            label="Export"
            hint="Export the starting scene as a zip"
            captioned
            onClick={() => void exportScene()}
          />
        )}
        <Button
          icon={dark ? 'sun' : 'moon'}
          label={dark ? 'Daylight theme' : 'Dark theme'}
          captioned
          onClick={toggleTheme}
        />
      </MoreMenu>
      <span className="divider" />
      <ProjectButton />
      <OfflineButton />
      <Button icon="stop" label="Stop" shortcut="Escape" tone="stop" captioned onClick={stop} />
    </header>
  );
}
