import { useEffect, useState } from 'react';
import { Icon } from '../controls/Icon.tsx';
import { useReplay } from '../recording/clock.ts';
import { isRecording, useRecording } from '../recording/store.ts';
import { useLink, useLive } from '../store/link.ts';
import { usePlayback } from '../store/playback.ts';
import { robotReadings, useFresh } from '../store/robot.ts';
import { isRehearsing, useSource } from '../store/source.ts';
import { toggleDialog } from '../store/view.ts';

const NATURES = { real: 'Real robot', simulated: 'Simulated robot', unknown: 'Assumed real' };
const LOW_PERCENT = 20;

/** Says what is being driven, and opens the dialog that changes it. */
export function SourceButton(): React.JSX.Element {
  const address = useSource(({ remote }) => remote?.address);
  const nature = useLink((link) => link.nature ?? 'unknown');
  const rehearsing = useSource(isRehearsing);
  const running = usePlayback((playback) => playback.running);
  const replaying = useReplay(({ replay }) => replay?.playing);
  const recording = useRecording(isRecording);
  const live = useLive();
  const kind = rehearsing ? 'Rehearsal' : address ? NATURES[nature] : 'Simulation';
  const title = replaying === undefined ? kind : 'Replay';
  const detail = address ?? (running ? 'running' : 'paused');
  return (
    <button
      type="button"
      className="source"
      title="Connect to a robot, or change the source"
      aria-label={`Source: ${title} ${detail}`}
      aria-haspopup="dialog"
      data-recording={recording}
      data-running={replaying ?? (address ? live : running)}
      onClick={() => toggleDialog('connect')}
    >
      <span className="gauge">
        <strong>{title}</strong> <span className="name">{detail}</span>
      </span>
      <Icon name="expand" />
    </button>
  );
}

export function Battery(): React.JSX.Element {
  const [percent, setPercent] = useState(NaN);
  const known = useFresh() && !Number.isNaN(percent);
  useEffect(
    () => robotReadings.watch((now) => setPercent(Math.round(100 * (now?.charge ?? NaN)))),
    [],
  );
  return (
    <div className="gauge vital" data-level={known && percent <= LOW_PERCENT ? 'error' : 'good'}>
      <span>Battery</span>
      <output className="readout" aria-label="Battery" aria-live="off">
        <svg className="battery" viewBox="0 0 20 10" aria-hidden>
          <path d="M.5.5h17v9H.5zM19.2 3.5v3" />
          <rect x="2" y="2" height="6" width={known ? 0.14 * percent : 0} />
        </svg>
        {known ? `${percent} %` : '–'}
      </output>
    </div>
  );
}
