import { lazy, Suspense } from 'react';
import { ViewportPanel } from '../panels/ViewportPanel.tsx';
import { useReplayedRun } from './runs.ts';

const Replay = lazy(async () => ({ default: (await import('./Replay.tsx')).Replay }));

export function ViewportOrReplay(): React.JSX.Element {
  const run = useReplayedRun();
  return <Suspense>{run ? <Replay run={run} /> : <ViewportPanel />}</Suspense>;
}
