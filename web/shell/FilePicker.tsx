import { type ChangeEvent, useRef } from 'react';
import { Button } from '../controls/Button.tsx';
import type { IconName } from '../controls/Icon.tsx';
import { gatherPicked } from '../files/gather.ts';
import type { Intent } from '../store/arrivals.ts';
import { importFiles } from '../store/imports.ts';

interface FilePickerProps {
  icon: IconName;
  label: string;
  folder?: boolean;
  intent?: Intent;
  /** What is done with the files, if they are not loaded as a drop is. */
  take?: typeof importFiles;
}

function onPicked(
  { target }: ChangeEvent<HTMLInputElement>,
  take: typeof importFiles,
  intent?: Intent,
): void {
  const files = [...(target.files ?? [])];
  // Cleared, so that picking the same file again after correcting it counts as a change.
  target.value = '';
  if (files.length > 0) void take(() => gatherPicked(files), intent);
}

export function FilePicker({
  icon,
  label,
  folder,
  intent,
  take = importFiles,
}: FilePickerProps): React.JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon={icon} label={label} captioned onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        multiple
        onChange={(event) => onPicked(event, take, intent)}
        {...(folder && { webkitdirectory: '' })}
      />
    </>
  );
}
