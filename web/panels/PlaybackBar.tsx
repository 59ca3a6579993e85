import { Button } from '../controls/Button.tsx';
import { Readout } from '../controls/Readout.tsx';
import { reset, setSpeed, step, togglePlay, usePlayback } from '../store/playback.ts';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

interface PlayButtonProps {
  playing: boolean;
  onClick: () => void;
}

export function PlayButton({ playing, onClick }: PlayButtonProps): React.JSX.Element {
  return (
    <Button
      icon={playing ? 'pause' : 'play'}
      label={playing ? 'Pause' : 'Play'}
      shortcut="Space"
      tone="primary"
      onClick={onClick}
    />
  );
}

interface SpeedMenuProps {
  speeds: readonly number[];
  speed: number;
  onChange: (speed: number) => void;
}

export function SpeedMenu({ speeds, speed, onChange }: SpeedMenuProps): React.JSX.Element {
  return (
    <label className="gauge speed">
      <span>Speed</span>
      <select
        aria-label="Speed"
        value={speed}
        onChange={(event) => onChange(Number(event.target.value))}
      >
        {speeds.map((option) => (
          <option key={option} value={option}>
            {option} ×
          </option>
        ))}
      </select>
    </label>
  );
}

export function PlaybackBar(): React.JSX.Element {
  const { running, speed } = usePlayback();
  return (
    <section className="playback floating" aria-label="Playback">
      <PlayButton playing={running} onClick={togglePlay} />
      <Button icon="step" label="Step" shortcut="." onClick={step} />
      <Button icon="reset" label="Reset" shortcut="R" onClick={reset} />
      <SpeedMenu speeds={SPEEDS} speed={speed} onChange={setSpeed} />
      <div className="gauge time">
        <span>Time</span>
        <Readout label="Simulated time" unit="s" decimals={3} read={(frame) => frame.time} />
      </div>
      <div className="gauge">
        <span>Real time</span>
        <Readout
          label="Real-time factor"
          unit="×"
          decimals={2}
          read={(frame) => frame.realTimeFactor}
        />
      </div>
    </section>
  );
}
