import { useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { counted } from '../controls/format.ts';
import { saveFile } from '../files/save.ts';
import { formatSize } from '../network/format.ts';
import { formatDuration } from './format.ts';
import {
  changeRecording,
  deleteRecording,
  readRecording,
  type StoredRecording,
} from './library.ts';

const NAME_CHARACTERS = 120;

interface RecordingRowProps {
  recording: StoredRecording;
  onPlay: () => void;
  /** Runs work on storage, says if it fails, and lists the recordings anew. */
  run: (work: () => Promise<unknown>) => void;
}

export function RecordingRow({ recording, onPlay, run }: RecordingRowProps): React.JSX.Element {
  const { id, name, seconds, bytes, dropped, isFinished, isRunning } = recording;
  const [deleting, setDeleting] = useState(false);
  const facts = [
    formatDuration(seconds),
    formatSize(bytes),
    isRunning ? 'still being recorded' : !isFinished && 'cut short',
    dropped > 0 && `${counted(dropped, 'message')} dropped`,
  ];

  function rename(input: HTMLInputElement): void {
    input.value = input.value.trim() || name;
    if (input.value !== name) run(() => changeRecording(id, { name: input.value }));
  }

  async function download(): Promise<void> {
    saveFile(`${name}.mcap`, await readRecording(id), 'application/octet-stream');
  }

  return (
    <li aria-label={name}>
      <Button icon="play" label="Play" hint={`Play ${name}`} onClick={onPlay} />
      <label className="field">
        <span className="name">{facts.filter(Boolean).join(' · ')}</span>
        <input
          aria-label="Recording’s name"
          defaultValue={name}
          maxLength={NAME_CHARACTERS}
          data-typing
          autoComplete="off"
          spellCheck={false}
          onBlur={({ target }) => rename(target)}
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && rename(currentTarget)}
        />
      </label>
      {deleting && (
        <button
          type="button"
          className="button"
          data-tone="primary"
          onClick={() => run(() => deleteRecording(id))}
        >
          Delete for good
        </button>
      )}
      {!deleting && <Button icon="drop" label="Download" onClick={() => run(download)} />}
      <Button
        icon={deleting ? 'close' : 'delete'}
        label={deleting ? 'Keep' : 'Delete'}
        disabled={isRunning}
        onClick={() => setDeleting(!deleting)}
      />
    </li>
  );
}
