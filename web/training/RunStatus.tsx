import { hasEnded } from '../../worker/learning/training/messages.ts';
import { Button } from '../controls/Button.tsx';
import { Fault } from '../controls/TextBox.tsx';
import { useSaved } from './saved.ts';
import { closeTraining, resumeLatest, useOpening } from './session.ts';
import { attempt } from './set-up.ts';
import { tell, useWatched } from './watched.ts';
import { count, duration, share, stateOf } from './words.ts';

/** The watched training's state, and the buttons that change it. */
export function RunBar(): React.JSX.Element {
  const { progress, address, open } = useWatched();
  const resumable = useSaved(({ latest }) => latest !== undefined);
  const { opening } = useOpening();
  const state = progress?.state ?? 'waiting';
  const [ended, paused] = [hasEnded(state), state === 'paused'];
  const words = progress ? stateOf(progress) : 'Starting';
  return (
    <header className="run-bar">
      <div className="gauge">
        <span className="name">{[progress?.robot, address].filter(Boolean).join(' at ')}</span>
        <output aria-label="Training state">{open || ended ? words : 'Link lost'}</output>
      </div>
      <span>
        {!ended && (
          <>
            <Button
              icon={paused ? 'play' : 'pause'}
              label={paused ? 'Resume training' : 'Pause training'}
              tone="primary"
              disabled={!open}
              onClick={() => void attempt(() => tell(paused ? 'resume' : 'pause'))}
            />
            <Button
              icon="stop"
              label="Stop training"
              hint="Stop training, at a checkpoint"
              disabled={!open}
              onClick={() => void attempt(() => tell('stop'))}
            />
          </>
        )}
        {ended && resumable && state !== 'finished' && (
          <Button
            icon="play"
            label="Resume training"
            hint="Go on from the last checkpoint, with the settings as they are now"
            tone="primary"
            disabled={opening}
            onClick={() => void resumeLatest()}
          />
        )}
        {(ended || address) && (
          <Button
            icon="close"
            label={address ? 'Stop watching' : 'Close the training'}
            onClick={closeTraining}
          />
        )}
      </span>
      <progress
        aria-label="Training progress"
        max={progress?.iterations}
        value={progress?.iteration ?? 0}
      />
    </header>
  );
}

export function RunStatus(): React.JSX.Element | null {
  const { progress, open } = useWatched();
  const { latest, warning } = useSaved();
  if (!progress) return null;
  const { state, iteration, iterations, seconds, seconds_left: left, tasks, discarded } = progress;
  const ended = hasEnded(state);
  const rows = [
    ['Iteration', `${count(iteration)} of ${count(iterations)} (${share(progress)})`],
    ['Time spent', duration(seconds)],
    ...(ended ? [] : [['Time left', Number.isNaN(left) ? '–' : duration(left)]]),
    ['Failed rollouts', `${count(discarded)} of ${count(tasks)}`],
    ['Samples', count(progress.samples)],
    ...(latest ? [['Last checkpoint', `iteration ${count(latest.iteration)}`]] : []),
  ];
  return (
    <div className="run-status">
      <Fault text={progress.reason} />
      {state === 'failed' && latest && (
        <p className="remark">Change the settings, then resume from that checkpoint.</p>
      )}
      {warning && (
        <p className="caution" role="alert">
          {warning}
        </p>
      )}
      {!open && (
        <p className="remark">
          {ended
            ? 'Its process has ended. Its files are in the folder that --out named.'
            : 'This is what it last said. The studio keeps dialing it.'}
        </p>
      )}
      <dl>
        {rows.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd className="readout" aria-label={name}>
              {value}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
