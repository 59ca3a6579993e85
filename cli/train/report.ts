// A training in words.
import type { Evaluation, Progress } from '../../worker/learning/mpcnet/events.ts';
import type { Trainer } from '../../worker/learning/mpcnet/trainer.ts';
import { table } from '../terminal.ts';

function duration(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 120 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** The latest mean of the Hamiltonian or the cloning loss. */
export function lastLoss({ history, setup }: Trainer): number | undefined {
  const name = `loss/${setup.settings.loss}`;
  return history.findLast(({ values }) => name in values)?.values[name];
}

export function progressLine(trainer: Trainer): string {
  const { state, iteration, iterations, secondsLeft, tasks } = trainer.progress;
  if (state === 'evaluating') return 'Evaluating the policy';
  if (secondsLeft === undefined) return `Gathering samples: ${tasks} tasks done`;
  const { evaluation } = trainer;
  return [
    `${Math.floor((100 * iteration) / iterations)}%`,
    `loss ${lastLoss(trainer)?.toPrecision(4) ?? 'to come'}`,
    ...(evaluation ? [`survives ${evaluation.survivalTime.toFixed(1)} s`] : []),
    `${duration(secondsLeft)} left`,
  ].join(', ');
}

export function summaryLines(progress: Progress, evaluation?: Evaluation): string[] {
  const { iteration, iterations, seconds, tasks, discarded, samples } = progress;
  const rows = [
    ['Iterations', `${iteration} of ${iterations}, in ${duration(seconds)}`],
    ['Tasks', `${tasks}, of which ${discarded} failed and were discarded`],
    ['Samples', `${samples}`],
  ];
  if (evaluation)
    rows.push(['Survived', `${evaluation.survived} of ${evaluation.tasks} fresh tasks`]);
  if (evaluation?.hamiltonian !== undefined)
    rows.push(['Incurred Hamiltonian', evaluation.hamiltonian.toPrecision(4)]);
  return table(rows);
}
