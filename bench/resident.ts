// Whether memory stays flat through a long run.
import { execFileSync } from 'node:child_process';
import { median, report } from './measure.ts';

/** How much more the last third of a run may hold than the third before it. */
const FLAT = 1.1;

/** Of these processes together. One that has ended counts for nothing. */
export function residentMegabytes(...pids: number[]): number {
  const lines = execFileSync('ps', ['-o', 'rss=', '-p', pids.join()], { encoding: 'utf8' });
  return lines.split('\n').reduce((sum, line) => sum + Number(line), 0) / 1024;
}

/** Of samples that were taken evenly over `duration`. */
export function reportFlatness(what: string, megabytes: number[], duration: string): void {
  const third = Math.floor(megabytes.length / 3);
  const thirds = [0, 1, 2].map((i) => median(megabytes.slice(i * third, (i + 1) * third)));
  const figure = `${thirds.map((size) => size.toFixed(1)).join(', ')} MB, by thirds of ${duration}`;
  report(what, figure, `the last within ${FLAT}× the second`, thirds[2] <= FLAT * thirds[1]);
}
