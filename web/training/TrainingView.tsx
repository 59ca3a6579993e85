import { useEffect, useMemo } from 'react';
import type { RolloutMessage } from '../../worker/learning/training/messages.ts';
import { significant } from '../network/format.ts';
import { Notices } from '../panels/Notices.tsx';
import { ViewerGuard } from '../panels/ViewerGuard.tsx';
import { usePlayhead } from '../rollouts/playhead.ts';
import { ReplayBar, ReplayHead } from '../rollouts/Replay.tsx';
import { ReplayScene } from '../rollouts/ReplayScene.tsx';
import { ViewerCanvas } from '../viewport/ViewerCanvas.tsx';
import { type Looks, replayOf } from './recordings.ts';
import { useWatched } from './watched.ts';
import { count } from './words.ts';

const NAMES = { policy: 'Policy', mpc: 'MPC' };

interface SideProps {
  looks: Looks;
  rollout: RolloutMessage;
  controller: keyof typeof NAMES;
}

function Side({ looks, rollout, controller }: SideProps): React.JSX.Element {
  const run = useMemo(() => replayOf(looks, rollout, controller), [looks, rollout, controller]);
  const { survival, cost, period } = rollout[controller];
  const failed = survival < rollout.duration - period / 2;
  const name = NAMES[controller];
  return (
    <div className="side">
      <ViewerGuard>
        <ViewerCanvas label={`${name} in 3D. Shift and the arrow keys orbit.`}>
          {run && <ReplayScene run={run} />}
        </ViewerCanvas>
      </ViewerGuard>
      <p className="floating">
        <strong>{name}</strong>
        <output aria-label={`${name} outcome`} aria-live="off" data-failed={failed}>
          {failed
            ? `Failed at ${survival.toFixed(2)} s`
            : `Stayed up, cost ${significant(cost, 3)}`}
        </output>
      </p>
    </div>
  );
}

/** The policy and the MPC on the same task, in place of the live scene. */
export function TrainingView(): React.JSX.Element | null {
  const looks = useWatched((watched) => watched.looks);
  const rollout = useWatched((watched) => watched.rollout);
  useEffect(() => {
    const playing = !matchMedia('(prefers-reduced-motion: reduce)').matches;
    usePlayhead.setState({ time: 0, playing });
  }, []);
  if (!looks || !rollout) return null;
  return (
    <section className="viewport training-view" aria-label="Viewport">
      <div className="sides">
        <Side looks={looks} rollout={rollout} controller="policy" />
        <Side looks={looks} rollout={rollout} controller="mpc" />
      </div>
      <ReplayHead caption="Rollout" title={`Iteration ${count(rollout.iteration)}`} />
      <Notices />
      <ReplayBar seconds={rollout.duration} repeats />
    </section>
  );
}
