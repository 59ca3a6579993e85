// A ballbot learns to reach a pose nearby, from a rolling and tipping start.
import { toVec3, type Vec3 } from '../../../math/spatial.ts';
import { applyCommand } from '../../apply-command.ts';
import {
  BALLBOT_AXES,
  deriveBallbot,
  readState,
  writeWheelTorques,
  type Ballbot,
} from '../../ballbot/ballbot.ts';
import { ballbotError } from '../../ballbot/target.ts';
import { MotorCommand } from '../../controller.ts';
import { BallbotIndex } from '../../generated/layout.ts';
import { BallbotProblem } from '../../mpc/ballbot-problem.ts';
import { PRESETS } from '../../policy/presets.ts';
import { Stage } from '../../rollout/stage.ts';
import type { RobotDefinition, Task } from '../definition.ts';
import type { Random } from '../random.ts';
import { gravityOn, neededScene, posesOf } from './staging.ts';

const DEGREE = Math.PI / 180;
/** In seconds. */
const PERIOD = 0.0025;
/** In rad. */
const MOST_TILT = 1;

/** For each entry of the state. */
const byPart = (position: number, angle: number, velocity: number, rate: number): number[] => [
  ...[position, position, angle, angle, angle],
  ...[velocity, velocity, rate, rate, rate],
];

export function sampleBallbotTask(random: Random): { state: Float64Array; target: Vec3 } {
  const state = Float64Array.from(byPart(0, 0, 0.5, 45 * DEGREE), (most) => random.within(most));
  return { state, target: [random.within(1), random.within(1), random.within(45 * DEGREE)] };
}

function onEngine({ world, system }: Stage, robot: Ballbot, x: Float64Array): Task['simulate'] {
  const motors = new MotorCommand(BALLBOT_AXES.length);
  const limits = system.getActuationLimits();
  system.setState(x.subarray(0, BallbotIndex.Velocity), x.subarray(BallbotIndex.Velocity));
  return (u) => {
    writeWheelTorques(robot, x, u, motors);
    applyCommand(system, BALLBOT_AXES, motors, limits);
    world.integrate();
    readState(system, x);
  };
}

export const BALLBOT: RobotDefinition = {
  name: 'ballbot',
  hasEngine: true,
  defaults: { iterations: 20_000 },

  async create({ simulator }, scene) {
    const createStage = (): Promise<Stage> =>
      Stage.create(neededScene(scene), { timeStep: PERIOD });
    const { system } = await createStage();
    const robot = deriveBallbot(system);
    const problem = new BallbotProblem(robot, gravityOn(system), { timeStep: 0.02 });
    const { timeStep, joints, observations, action, target } = PRESETS['ocs2-ballbot'];
    // What holds the body at a tilt of about a radian.
    const torque = (robot.moment[2] * gravityOn(system) * robot.wheelRadius) / robot.ballRadius;
    return {
      mpc: problem.solver,
      period: PERIOD,
      solveEvery: 0.1,
      observationScale: [1, 1, 1, 4, 4, 1, 1, 1, 1, 1],
      actionScale: [torque, torque, torque],
      spread: byPart(0.01, DEGREE, 0.05, 5 * DEGREE),
      cloningWeights: [2, 2, 2],
      manifest: { timeStep, joints, observations, action, target },

      async sampleTask(random) {
        const { state, target: pose } = sampleBallbotTask(random);
        return {
          state,
          prepare: (time) => problem.setTarget(time, pose),
          observe: (_, x) => ballbotError(x, pose),
          isValid(_, x) {
            const [, pitch, roll] = toVec3(x, BallbotIndex.Angles);
            return Math.hypot(pitch, roll) < MOST_TILT;
          },
          simulate:
            simulator === 'engine' ? onEngine(await createStage(), robot, state) : undefined,
          poses() {
            system.setGeneralizedCoordinate(state.subarray(0, BallbotIndex.Velocity));
            return posesOf(system);
          },
        };
      },
    };
  },
};
