// The legged MPC's live parameters. They have no units of size, so that one set suits any robot.
import type { ParameterContainer } from '../../parameters/container.ts';
import type { Parameter } from '../../parameters/parameter.ts';
import { GAITS, type Gait } from '../legged/gait.ts';
import { naturalTime, type Quadruped } from '../legged/quadruped.ts';

const WEIGHTS = {
  velocity: "the base's velocity",
  spin: "the base's angular velocity",
  position: "the base's position",
  height: "the base's height",
  heading: "the base's yaw",
  tilt: "the base's pitch and roll",
  joints: 'joint angles away from the stance',
  forces: 'contact forces that differ from an even share of the weight',
  foot_speed: 'the speed of the feet against the base',
};

export interface LeggedSettings {
  gait: Parameter;
  bodyHeight: Parameter;
  stepHeight: Parameter;
  stepTime: Parameter;
  friction: Parameter;
  weights: Record<keyof typeof WEIGHTS, Parameter>;
}

const rounded = (value: number): number => Number(value.toFixed(3));

export function declareLeggedSettings(root: ParameterContainer, robot: Quadruped): LeggedSettings {
  const mpc = root.container('mpc');
  const scaled = (
    name: string,
    [min, value, max]: number[],
    unit: string,
    description: string,
  ): Parameter =>
    mpc.declare(name, {
      min: rounded(min),
      value: rounded(value),
      max: rounded(max),
      unit,
      description,
    });
  const weights = Object.entries(WEIGHTS).map(([name, what]) => [
    name,
    mpc.container('weights').declare(name, {
      value: 1,
      min: 0.1,
      max: 10,
      description: `Multiplies the cost of ${what}.`,
    }),
  ]);
  return {
    gait: mpc.declare('gait', {
      value: 'trot',
      options: Object.keys(GAITS),
      description: 'How it steps when it has to move. With stand, it never does.',
    }),
    bodyHeight: scaled(
      'body_height',
      [-0.25, 0, 0.08].map((share) => robot.height + share * robot.size),
      'm',
      'Of the base above the feet.',
    ),
    stepHeight: scaled(
      'step_height',
      [0.05, 0.2, 0.35].map((share) => share * robot.size),
      'm',
      'How high a foot is lifted.',
    ),
    stepTime: scaled(
      'step_time',
      [0.8, 1.2, 1.8].map((share) => share * naturalTime(robot)),
      's',
      'How long a foot swings in a slow trot. Steps quicken with speed.',
    ),
    friction: mpc.declare('friction', {
      value: 0.5,
      min: 0.2,
      max: 1.5,
      description: 'The friction coefficient that it counts on.',
    }),
    weights: Object.fromEntries(weights) as LeggedSettings['weights'],
  };
}

/** A file can set a gait that there is not. The robot then stands. */
export function gaitOf({ gait }: LeggedSettings): Gait {
  const name = gait.asString();
  return Object.hasOwn(GAITS, name) ? (name as Gait) : 'stand';
}
