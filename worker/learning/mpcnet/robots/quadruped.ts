// A quadruped learns to stand and to trot after a target pose. Every figure scales with its size.
import { mapThree } from '../../../math/columns.ts';
import { STANDARD_GRAVITY } from '../../../math/scalar.ts';
import { invert, norm, subtract, transformPoint, type Vec3 } from '../../../math/spatial.ts';
import { ParameterContainer } from '../../../parameters/container.ts';
import { bounded } from '../../../robot/settings.ts';
import type { ArticulatedSystem } from '../../../simulation/articulated/articulated-system.ts';
import { GAITS, stands } from '../../legged/gait.ts';
import type { Foot } from '../../legged/leg.ts';
import { deriveQuadruped, naturalTime, type Quadruped } from '../../legged/quadruped.ts';
import { wholeBodySettings } from '../../legged/whole-body.ts';
import { LeggedProblem } from '../../mpc/legged-problem.ts';
import { declareLeggedSettings } from '../../mpc/legged-settings.ts';
import { Stage } from '../../rollout/stage.ts';
import type { RobotDefinition, TrainedRobot } from '../definition.ts';
import { EnginePlant, modelPoses } from './quadruped-plants.ts';
import { EXPERT_MODES, QuadrupedTask, type Walking } from './quadruped-task.ts';
import { gravityOn, neededScene } from './staging.ts';

/** In seconds. */
const [PERIOD, TIME_STEP] = [0.005, 0.0025];
const GROUND_FRICTION = 0.8;

// Lengths are in units of the robot's size, and times in its natural time.
const SOLVE_EVERY = 0.1;
/** Forward, left and yaw. The policy sees no command, but a target that leads the robot by it. */
const TOP_SPEED = [0.32, 0.15, 0.16];
const LEAD = [2, 2, 1];
const REACH = [0.9, 0.4, 0.52];

const times = (count: number, value: number): number[] => new Array<number>(count).fill(value);

/** For a manifest that people read. */
const rounded = (value: number): number => Number(value.toFixed(6)) + 0;

/** The link of a foot's body that is nearest to it, and the foot in that link's frame. */
function soleOf({ tree }: ArticulatedSystem, { body, local, radius }: Foot) {
  const away = ({ pose }: (typeof tree.frames)[number]): number =>
    norm(subtract(pose.position, local));
  const [frame] = tree.frames
    .filter((other) => other.body === body)
    .sort((a, b) => away(a) - away(b));
  return { link: frame.linkName, center: transformPoint(invert(frame.pose), local), radius };
}

function manifestOf(system: ArticulatedSystem, walking: Walking): TrainedRobot['manifest'] {
  const { robot, swingTime, friction, topSpeed, target } = walking;
  const { kd, velocityGain, feet } = wholeBodySettings(robot);
  const names = new Map(system.getJoints().map(({ velocityIndex, name }) => [velocityIndex, name]));
  const soles = feet.map((foot) => soleOf(system, foot));
  const links = soles.map(({ link }) => link);
  const [forward, left, yawRate] = topSpeed.map((top) => [-top, top] as const);
  return {
    timeStep: TIME_STEP,
    joints: robot.dofs.map((dof) => names.get(dof)!),
    defaultPose: robot.stance.map(rounded),
    startHeight: rounded(robot.height),
    commandRanges: { forward, left, yawRate },
    observations: [{ term: 'swingPhase' }, { term: 'leggedError' }],
    action: {
      kind: 'contactForces',
      feet: links,
      soles: soles.map(({ center, radius }) => ({
        center: mapThree((i) => rounded(center[i])),
        radius: rounded(radius),
      })),
      kd: rounded(kd.standing[0]),
      accelerationGain: rounded(velocityGain),
      wholeBody: { friction, swingKd: rounded(kd.swinging) },
      gait: GAITS.trot.map((mode) => ({
        duration: swingTime,
        swing: links.filter((_, leg) => !stands(mode, leg)),
      })),
    },
    target,
    physics: { groundFriction: GROUND_FRICTION },
  };
}

/** For each entry of the state, how large an error usually is. The state holds I ω / m. */
function usualErrors(robot: Quadruped): number[] {
  const { size, inertial } = robot;
  const time = naturalTime(robot);
  return [
    ...times(3, (0.15 * size) / time),
    ...mapThree((i) => (0.2 * inertial.inertia[4 * i]) / inertial.mass / time),
    ...[0.4 * size, 0.2 * size, 0.08 * size],
    ...[0.3, 0.15, 0.15],
    ...times(12, 0.25),
  ];
}

export const QUADRUPED: RobotDefinition = {
  name: 'quadruped',
  hasEngine: true,
  defaults: {
    family: 'nonlinear_mixture',
    iterations: 60_000,
    batchSize: 128,
    learningRate: 0.002,
    gradientClip: 1,
    memory: 200_000,
    rounds: 30,
    tasks: 10,
    duration: 4,
    simulator: 'engine',
    terrain: 0.1,
    evaluationTasks: 4,
  },

  async create({ simulator, terrain, duration }, given) {
    const scene = neededScene(given);
    const { system } = await Stage.create(scene, {});
    const robot = deriveQuadruped(system);
    const { size, inertial } = robot;
    const time = naturalTime(robot);
    const weight = inertial.mass * STANDARD_GRAVITY;
    const tuning = declareLeggedSettings(new ParameterContainer(), robot);
    const problem = new LeggedProblem(robot, gravityOn(system));
    problem.tune(tuning);

    const scaled = (values: number[], linear: number, angular: number): Vec3 =>
      mapThree((i) => Number((values[i] * (i < 2 ? linear : angular)).toPrecision(3)));
    const walking: Walking = {
      robot,
      problem,
      duration,
      swingTime: bounded(tuning.stepTime),
      friction: bounded(tuning.friction),
      topSpeed: scaled(TOP_SPEED, size / time, 1 / time),
      target: { lead: scaled(LEAD, time, time), reach: scaled(REACH, size, 1) },
    };
    const errors = usualErrors(robot);
    return {
      mpc: problem.solver,
      period: PERIOD,
      solveEvery: SOLVE_EVERY * time,
      observationScale: [
        ...[...times(4, 2), ...times(4, walking.swingTime), ...times(4, 1)],
        ...errors.map((error) => 0.5 / error),
      ],
      actionScale: [...times(12, weight / 4), ...times(12, 1 / time)],
      spread: errors.map((error) => 0.1 * error),
      cloningWeights: [...times(12, 260 / weight ** 2), ...times(12, 7 * time ** 2)],
      experts: EXPERT_MODES.length,
      block: 3,
      manifest: manifestOf(system, walking),

      async sampleTask(random) {
        const task = new QuadrupedTask(walking, random);
        if (simulator === 'model')
          return Object.assign(task, { poses: modelPoses(system, robot, task.state) });
        const stage = await Stage.create(scene, {
          timeStep: TIME_STEP,
          friction: GROUND_FRICTION,
          terrain: random.between(0, terrain * size),
          seed: random.below(2 ** 32),
        });
        const plant = new EnginePlant(stage, walking, task.state);
        return Object.assign(task, {
          simulate: (u: Float64Array) => plant.step(u, task.mode, PERIOD),
          poses: () => plant.poses(),
          roughness: stage.ground?.roughness,
        });
      },
    };
  },
};
