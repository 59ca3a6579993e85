import { useEffect } from 'react';
import { Button } from '../controls/Button.tsx';
import { PlayButton, SpeedMenu } from '../panels/PlaybackBar.tsx';
import { returnToSimulation } from '../store/source.ts';
import { stopPressed } from '../store/stop.ts';
import { focusOf } from '../teleop/keys.ts';
import { useReplay } from './clock.ts';
import { formatDuration } from './format.ts';
import { seek, setPlaying, setReplaySpeed } from './replay.ts';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 10];
/** In seconds. */
const STEP = 0.1;
const SKIP = 5;

const togglePlay = (): void => setPlaying(!useReplay.getState().replay?.playing);
const skip = (seconds: number): void => seek((useReplay.getState().replay?.time ?? 0) + seconds);

function step(seconds: number): void {
  setPlaying(false);
  skip(seconds);
}

const KEYS = new Map<string, () => void>([
  [' ', togglePlay],
  ['.', () => step(STEP)],
  [',', () => step(-STEP)],
  ['r', () => seek(0)],
  ['arrowleft', () => skip(-SKIP)],
  ['arrowright', () => skip(SKIP)],
]);

function onKeyDown(event: KeyboardEvent): void {
  const { key, repeat, shiftKey, ctrlKey, metaKey, altKey } = event;
  // Picking from a list of suggestions sends an event with no key.
  const action = key && KEYS.get(key.toLowerCase());
  const focusIn = focusOf(event);
  if (!action || shiftKey || ctrlKey || metaKey || altKey) return;
  if (focusIn('input:not(.timeline *), textarea, select, dialog *, [role=tab], [role=treeitem]'))
    return;
  if (key === ' ' && (repeat || focusIn('button'))) return;
  event.preventDefault();
  action();
}

export function Timeline(): React.JSX.Element | null {
  const replay = useReplay((state) => state.replay);
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    const stop = stopPressed.add(() => setPlaying(false));
    return () => {
      removeEventListener('keydown', onKeyDown);
      stop();
    };
  }, []);
  if (!replay) return null;
  const { time, seconds, playing, speed } = replay;
  const [now, whole] = [time, seconds].map((one) => formatDuration(one, 1));
  return (
    <section className="playback timeline floating" aria-label="Replay">
      <PlayButton playing={playing} onClick={togglePlay} />
      <Button icon="step" label="Step" hint="Step 0.1 s" shortcut="." onClick={() => step(STEP)} />
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={`${now} of ${whole}`}
        min={0}
        max={seconds}
        step="any"
        value={time}
        onChange={({ target }) => seek(target.valueAsNumber)}
      />
      <div className="gauge">
        <span>Time</span>
        <output className="readout" aria-label="Replay time" aria-live="off">
          {now} <span className="unit">/ {whole}</span>
        </output>
      </div>
      <SpeedMenu speeds={SPEEDS} speed={speed} onChange={setReplaySpeed} />
      <Button icon="close" label="Close the replay" onClick={returnToSimulation} />
    </section>
  );
}
