import { useEffect } from 'react';
import { Button } from '../controls/Button.tsx';
import { Notices } from '../panels/Notices.tsx';
import { ViewerGuard } from '../panels/ViewerGuard.tsx';
import { togglePanels, useView } from '../store/view.ts';
import { ViewerCanvas } from '../viewport/ViewerCanvas.tsx';
import { advancePlayhead, seek, toggleReplay, usePlayhead } from './playhead.ts';
import { ReplayScene } from './ReplayScene.tsx';
import { type Run, titleOf, useRuns, watchRun } from './runs.ts';

function ReplayBar({ seconds }: { seconds: number }): React.JSX.Element {
  const { time, playing } = usePlayhead();
  useEffect(() => (playing ? advancePlayhead(seconds) : undefined), [playing, seconds]);
  return (
    <section className="replay-bar floating" aria-label="Replay">
      <Button
        icon={playing ? 'pause' : 'play'}
        label={playing ? 'Pause the replay' : 'Play the replay'}
        tone="primary"
        onClick={toggleReplay}
      />
      <input
        type="range"
        aria-label="Replay position"
        max={seconds}
        step={0.02}
        value={time}
        onChange={({ target }) => seek(target.valueAsNumber)}
      />
      <output className="readout" aria-label="Replay time" aria-live="off">
        {Math.min(time, seconds).toFixed(2)} <span className="unit">s</span>
      </output>
    </section>
  );
}

/** The 3D view of a recorded run, which takes the place of the live scene. */
export function Replay({ run }: { run: Run }): React.JSX.Element {
  const other = useRuns(({ shown, compared }) => (run === shown ? compared : shown));
  const panels = useView((view) => view.panels);
  return (
    <section className="viewport" aria-label="Viewport">
      <ViewerGuard>
        <ViewerCanvas label="Replay in 3D. Shift and the arrow keys orbit.">
          <ReplayScene run={run} />
        </ViewerCanvas>
      </ViewerGuard>
      <header className="replay-head floating">
        <div className="gauge">
          <span>Replay</span>
          <span className="name">{titleOf(run)}</span>
        </div>
        {other && (
          <Button
            icon="repeat"
            label={`Replay run ${other.number}`}
            onClick={() => watchRun(other)}
          />
        )}
        <Button
          icon="panels"
          label={panels ? 'Hide panels' : 'Show panels'}
          shortcut="P"
          onClick={togglePanels}
        />
        <Button icon="close" label="Back to the live scene" onClick={() => watchRun(undefined)} />
      </header>
      <Notices />
      <ReplayBar seconds={run.summary.seconds} />
    </section>
  );
}
