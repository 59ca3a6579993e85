// Scores a policy on tasks that it was never trained on.
import type { Dispatcher, Finished, Order } from './dispatcher.ts';
import type { Evaluation, Showing, TrainingEvent } from './events.ts';

type EvaluationEvent = Extract<TrainingEvent, { type: 'evaluation' }>;

const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
const showing = ({ survival, cost, recording }: Finished): Showing => ({
  survival,
  cost,
  recording,
});

/** Data generation counts its tasks up from zero, and evaluation down from −1. Every evaluation has the same. */
export async function evaluate(
  dispatcher: Dispatcher,
  parameters: Float32Array,
  { iteration, tasks }: Pick<Evaluation, 'iteration' | 'tasks'>,
): Promise<EvaluationEvent> {
  const run = (kind: Order['kind'], index: number, blend: number): Promise<Finished> =>
    new Promise((resolve) =>
      dispatcher.send({ kind, task: -1 - index, blend, parameters }, resolve),
    );
  const [mpc, ...results] = await Promise.all([
    run('recording', 0, 1),
    ...Array.from({ length: tasks }, (_, i) => run(i === 0 ? 'recording' : 'evaluation', i, 0)),
  ]);
  const survivors = results.filter(({ failure }) => !failure);
  return {
    type: 'evaluation',
    iteration,
    tasks,
    survived: survivors.length,
    survivalTime: mean(results.map(({ survival }) => survival)),
    expertUse: mpc.expertUse.map((_, i) => mean(results.map(({ expertUse }) => expertUse[i]))),
    ...(survivors.length > 0 && {
      cost: mean(survivors.map(({ cost }) => cost)),
      hamiltonian: mean(survivors.map(({ hamiltonian }) => hamiltonian)),
    }),
    policy: showing(results[0]),
    mpc: showing(mpc),
  };
}

export function scalarsOf(evaluation: Evaluation): Record<string, number> {
  const { tasks, survived, survivalTime, expertUse, cost, hamiltonian } = evaluation;
  const experts = expertUse.length > 1 ? expertUse : [];
  return {
    'evaluation/survival_time': survivalTime,
    'evaluation/survived': survived / tasks,
    ...(cost !== undefined && { 'evaluation/cost': cost }),
    ...(hamiltonian !== undefined && { 'evaluation/hamiltonian': hamiltonian }),
    ...Object.fromEntries(experts.map((use, i) => [`experts/${i}`, use])),
  };
}
