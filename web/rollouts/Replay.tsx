import { useEffect } from 'react';
import { Button } from '../controls/Button.tsx';
import { Notices } from '../panels/Notices.tsx';
import { ViewerGuard } from '../panels/ViewerGuard.tsx';
import { togglePanels, useView } from '../store/view.ts';
import { ViewerCanvas } from '../viewport/ViewerCanvas.tsx';
import { advancePlayhead, seek, toggleReplay, usePlayhead } from './playhead.ts';
import { ReplayScene } from './ReplayScene.tsx';
import { type Run, titleOf, useRuns, watchRun } from './runs.ts';

interface ReplayBarProps {
  seconds: number;
  repeats?: boolean;
}

export function ReplayBar({ seconds, repeats }: ReplayBarProps): React.JSX.Element {
  const { time, playing } = usePlayhead();
  useEffect(
    () => (playing ? advancePlayhead(seconds, repeats) : undefined),
    [playing, seconds, repeats],
  );
  return (
    <section className="replay-bar floating" aria-label="Replay">
      <Button
        icon={playing ? 'pause' : 'play'}
        label={playing ? 'Pause the replay' : 'Play the replay'}
        tone="primary"
        onClick={() => toggleReplay(seconds)}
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

interface ReplayHeadProps {
  caption: string;
  title: string;
  children?: React.ReactNode;
}

export function ReplayHead({ caption, title, children }: ReplayHeadProps): React.JSX.Element {
  const panels = useView((view) => view.panels);
  return (
    <header className="replay-head floating">
      <div className="gauge">
        <span>{caption}</span>
        <span className="name">{title}</span>
      </div>
      {children}
      <Button
        icon="panels"
        label={panels ? 'Hide panels' : 'Show panels'}
        shortcut="P"
        onClick={togglePanels}
      />
      <Button icon="close" label="Back to the live scene" onClick={() => watchRun(undefined)} />
    </header>
  );
}

/** The 3D view of a recorded run, which takes the place of the live scene. */
export function Replay({ run }: { run: Run }): React.JSX.Element {
  const other = useRuns(({ shown, compared }) => (run === shown ? compared : shown));
  return (
    <section className="viewport" aria-label="Viewport">
      <ViewerGuard>
        <ViewerCanvas label="Replay in 3D. Shift and the arrow keys orbit.">
          <ReplayScene run={run} />
        </ViewerCanvas>
      </ViewerGuard>
      <ReplayHead caption="Replay" title={titleOf(run)}>
        {other && (
          <Button
            icon="repeat"
            label={`Replay run ${other.number}`}
            onClick={() => watchRun(other)}
          />
        )}
      </ReplayHead>
      <Notices />
      <ReplayBar seconds={run.summary.seconds} />
    </section>
  );
}
