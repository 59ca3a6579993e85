import { ControlBar } from '../safety/ControlBar.tsx';
import { RealFrame } from '../safety/RealFrame.tsx';
import { DialogHost } from './DialogHost.tsx';
import { Dock } from './Dock.tsx';
import { DropZone } from './DropZone.tsx';
import { useShortcuts } from './shortcuts.ts';
import { TopBar } from './TopBar.tsx';
import { TouchHint } from './TouchHint.tsx';

export function Studio(): React.JSX.Element {
  useShortcuts();
  return (
    <>
      <TopBar />
      <ControlBar />
      <Dock />
      <DialogHost />
      <DropZone />
      <RealFrame />
      <TouchHint />
    </>
  );
}
