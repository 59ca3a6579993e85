import { lazy, Suspense } from 'react';
import { ViewportPanel } from '../panels/ViewportPanel.tsx';
import { useReplayed } from './runs.ts';

const Replay = lazy(async () => ({ default: (await import('./Replay.tsx')).Replay }));
const TrainingView = lazy(async () => ({
  default: (await import('../training/TrainingView.tsx')).TrainingView,
}));

export function ViewportOrReplay(): React.JSX.Element {
  const run = useReplayed();
  const replay = run === 'training' ? <TrainingView /> : run && <Replay run={run} />;
  return <Suspense>{replay ?? <ViewportPanel />}</Suspense>;
}
