// Rollouts that have finished. The first load holds this file, so it imports only types.
import { create } from 'zustand';
import type { RobotObjectModel } from '../../worker/formats/world-model.ts';
import type { LabelledRollout } from '../../worker/learning/rollout/run-controller.ts';
import { useView } from '../store/view.ts';

const MOST_RUNS = 12;

export interface Run extends LabelledRollout {
  /** Counted from 1 in each visit. */
  number: number;
  controller: string;
  /** The ground, pushes and parameters, in words. */
  conditions: string;
  robot: RobotObjectModel;
}

interface RunsState {
  /** Newest first. */
  runs: readonly Run[];
  shown?: Run;
  compared?: Run;
  /** Which of those two the 3D view plays, in place of the live scene. */
  watched?: Run;
  /** Whether it plays a training's rollout instead. */
  training?: boolean;
}

export const useRuns = create<RunsState>(() => ({ runs: [] }));

let lastNumber = 0;

/** A second run is compared with the first. With no room left, the oldest goes that is not being compared. */
export function addRun(result: Omit<Run, 'number'>): void {
  const { runs } = useRuns.getState();
  const compared = runs.length === 1 ? runs[0] : useRuns.getState().compared;
  const run = { ...result, number: ++lastNumber };
  const dropped = runs.length < MOST_RUNS ? undefined : runs.findLast((old) => old !== compared);
  useRuns.setState({ runs: [run, ...runs.filter((old) => old !== dropped)], compared });
  showRun(run);
}

/** Showing the run that was compared swaps the two. */
export function showRun(run: Run | undefined): void {
  useRuns.setState(({ shown, compared }) => ({
    shown: run,
    watched: run,
    training: false,
    compared: compared === run ? shown : compared,
  }));
}

export function compareWith(compared: Run | undefined): void {
  useRuns.setState(({ shown, watched }) => ({ compared, watched: watched && shown }));
}

export function watchRun(watched: Run | undefined): void {
  useRuns.setState({ watched, training: false });
}

export function watchTraining(training: boolean): void {
  useRuns.setState(({ watched }) => ({ training, watched: training ? undefined : watched }));
}

export function deleteShownRun(): void {
  const { runs: all, shown, compared } = useRuns.getState();
  const runs = all.filter((run) => run !== shown);
  useRuns.setState({ runs, compared: undefined });
  showRun(compared ?? runs.at(0));
}

const replayed = ({ watched, training }: RunsState): Run | 'training' | undefined =>
  training ? 'training' : watched;

/** What the 3D view plays. Other layouts show the live scene. */
export function useReplayed(): ReturnType<typeof replayed> {
  const shown = useView(({ layout }) => layout === 'train');
  return useRuns((runs) => (shown ? replayed(runs) : undefined));
}

export function isReplaying(): boolean {
  return useView.getState().layout === 'train' && replayed(useRuns.getState()) !== undefined;
}

export const titleOf = ({ number, controller }: Run): string => `${number}. ${controller}`;
