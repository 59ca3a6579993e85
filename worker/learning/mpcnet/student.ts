// A robot with its teacher and a network of the right shape.
import { hostProblem, Solver } from '../mpc/solver.ts';
import type { RobotDefinition, TrainedRobot } from './definition.ts';
import type { TrainingSetup } from './jobs.ts';
import type { NetworkShape } from './network.ts';

export interface Student {
  robot: TrainedRobot;
  solver: Solver;
  shape: NetworkShape;
}

/** Throws if the robot does not suit the definition, or the definition's sizes disagree. */
export async function createStudent(
  definition: RobotDefinition,
  { settings, scene }: TrainingSetup,
): Promise<Student> {
  const robot = await definition.create(settings, scene);
  const insist = (holds: boolean, fault: string): void => {
    if (!holds) throw new RangeError(`In the definition of ${definition.name}, ${fault}.`);
  };
  for (const key of ['mpc', 'manifest', 'sampleTask'] as const)
    insist(Boolean(robot[key]), `${key} is missing`);
  for (const key of ['observationScale', 'actionScale', 'spread', 'cloningWeights'] as const)
    insist(robot[key]?.length > 0 && robot[key].every(Number.isFinite), `${key} must list numbers`);
  const { mpc, observationScale, actionScale, experts = 1, block = actionScale.length } = robot;
  insist(robot.period > 0 && robot.solveEvery > 0, 'period and solveEvery must be above 0');
  insist(actionScale.length % block === 0, 'block must divide the number of actions');
  const shape = {
    family: settings.family,
    hiddenWidth: settings.hiddenWidth,
    observations: observationScale.length,
    actions: actionScale.length,
    experts,
    block,
  };
  if (mpc instanceof Solver) return { robot, solver: mpc, shape };
  const { states, inputs, evaluate, constraints, horizon, timeStep, penalty } = mpc;
  insist(robot.spread.length === states, `spread needs ${states} numbers`);
  insist(robot.cloningWeights.length === inputs, `cloningWeights needs ${inputs} numbers`);
  insist(
    horizon >= timeStep && timeStep > 0 && penalty >= 0,
    'mpc needs a horizon, a shorter timeStep and a penalty',
  );
  const problem = hostProblem(states, inputs, evaluate, constraints);
  return { robot, solver: new Solver(problem, { horizon, timeStep, penalty }), shape };
}
