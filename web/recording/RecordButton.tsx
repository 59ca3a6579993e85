import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { formatSize } from '../network/format.ts';
import { toggleDialog } from '../store/view.ts';
import { formatDuration } from './format.ts';
import { useRecording } from './store.ts';

export function RecordButton(): React.JSX.Element {
  return (
    <Button
      icon="record"
      label="Recordings"
      hint="Record the source, or replay a recording"
      onClick={() => toggleDialog('recordings')}
    />
  );
}

/** Over the view, for as long as a recording runs. */
export function EndRecordingButton(): React.JSX.Element | null {
  const running = useRecording((state) => state.running);
  if (!running) return null;
  return (
    <button
      type="button"
      className="button recording"
      title="End the recording, and save it"
      aria-label="End recording"
      onClick={() => running.end()}
    >
      <Icon name="record" />
      <span className="gauge">
        <span>{running.dropped > 0 ? 'Dropping' : formatSize(running.bytes)}</span>
        <span className="readout">REC {formatDuration(running.seconds)}</span>
      </span>
      End
    </button>
  );
}
