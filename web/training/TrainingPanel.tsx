import { Fault } from '../controls/TextBox.tsx';
import { NewTraining, WatchFields } from './NewTraining.tsx';
import { PolicyActions } from './PolicyActions.tsx';
import { RunBar, RunStatus } from './RunStatus.tsx';
import { SavedTrainings } from './SavedTrainings.tsx';
import { isBusy } from './session.ts';
import { useSetUp } from './set-up.ts';
import { useWatched } from './watched.ts';

export function TrainingPanel(): React.JSX.Element {
  const watching = useWatched(({ connection }) => connection !== undefined);
  const busy = useWatched(isBusy);
  const fault = useSetUp((setUp) => setUp.fault);
  return (
    <section className="panel training" aria-label="Training">
      {watching && <RunBar />}
      <Fault text={fault} />
      <div className="scroller">
        {watching && <RunStatus />}
        {watching && <PolicyActions />}
        {!busy && <NewTraining again={watching} />}
        <SavedTrainings busy={busy} />
        {!busy && <WatchFields />}
      </div>
    </section>
  );
}
