import { useEffect, useState } from 'react';
import { Icon } from '../controls/Icon.tsx';
import { gatherDropped, takeDropped } from '../files/gather.ts';
import { importFiles } from '../store/imports.ts';
import { isRemote, useSource } from '../store/source.ts';

/** Makes the whole window take files, and says so while some are held over it. */
export function DropZone(): React.JSX.Element | null {
  // Entering a child comes before leaving its parent, so only zero means outside the window.
  const [depth, setDepth] = useState(0);
  const remote = useSource(isRemote);

  useEffect(() => {
    const listening = new AbortController();
    function on(
      type: `drag${'enter' | 'over' | 'leave'}` | 'drop',
      handle: (data: DataTransfer) => void,
    ): void {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        handle(event.dataTransfer);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    }
    on('dragenter', () => setDepth((n) => n + 1));
    on('dragleave', () => setDepth((n) => Math.max(n - 1, 0)));
    on('dragover', (data) => (data.dropEffect = 'copy'));
    on('drop', (data) => {
      setDepth(0);
      const dropped = takeDropped(data);
      void importFiles(() => gatherDropped(dropped));
    });
    return () => listening.abort();
  }, []);

  if (depth === 0) return null;
  return (
    <div className="drop-zone">
      <Icon name="drop" />
      <strong>{remote ? 'Drop a policy, definitions or parameters' : 'Drop to simulate'}</strong>
      <p>
        {remote
          ? 'Robots and worlds load only while the simulation is the source.'
          : 'A robot, a world, a height map, a mesh, a policy or a recording, as files, a folder or a zip. Nothing leaves this device.'}
      </p>
    </div>
  );
}
