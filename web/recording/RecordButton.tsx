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
  const size = running.dropped > 0 ? 'Dropping' : formatSize(running.bytes);
  const time = `REC ${formatDuration(running.seconds)}`;
  return (
    <button
      type="button"
      className="button recording"
      title="End the recording, and save it"
      aria-label={`End recording: ${size} ${time} End`}
      onClick={() => running.end()}
    >
      <Icon name="record" />
      <span className="gauge">
        <span>{size}</span> <span className="readout">{time}</span>
      </span>{' '}
      End
    </button>
  );
}
