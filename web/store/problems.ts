import { create } from 'zustand';
import type { Problem } from '../../worker/formats/problem.ts';

interface ProblemsState {
  /** What went wrong with the latest thing asked for. The scene's own warnings are in its document. */
  latest: Problem[];
  /** What the source's bridge says is wrong now. */
  ofRobot: Problem[];
  /** What reading the last robot or world came to, which is listed if `verbose`. */
  log: string[];
  verbose: boolean;
}

export const useProblems = create<ProblemsState>(() => ({
  latest: [],
  ofRobot: [],
  log: [],
  verbose: false,
}));

export function report(...problems: (Problem | undefined)[]): void {
  const added = problems.filter((problem) => problem !== undefined);
  if (added.length > 0) useProblems.setState(({ latest }) => ({ latest: [...added, ...latest] }));
}

/** Leaves out any whose cause is listed already. */
export function reportOnce(...problems: Problem[]): void {
  const { latest } = useProblems.getState();
  report(...problems.filter(({ cause }) => !latest.some((listed) => listed.cause === cause)));
}

export function clearProblems(): void {
  useProblems.setState({ latest: [] });
}

/** For a fault of the studio's or the browser's, where there is no file to blame. */
export function failure(job: string, reason: unknown): Problem {
  return {
    severity: 'error',
    file: 'Sultana',
    cause: `${job} failed: ${reason instanceof Error ? reason.message : String(reason)}`,
    remedy: 'Reload the page. The studio needs a browser with WebGL 2 and WebAssembly SIMD.',
  };
}

export function reportFailure(job: string, reason: unknown): void {
  useProblems.setState({ latest: [failure(job, reason)] });
}
