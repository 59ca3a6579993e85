// Robots and controllers whose motion is known, for testing what runs and measures them.
import type { Scene } from '../worker/formats/load-world.ts';
import { parseUrdf } from '../worker/formats/urdf/urdf.ts';
import type { ControlContext, FeedbackController } from '../worker/learning/controller.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { affineNetwork } from './policies.ts';
import { joint, link, robot, WORLD_LINK } from './robots.ts';

export const sceneOf = (urdf: string): Scene => ({ kind: 'robot', model: parseUrdf(urdf) });

/** A body on two slides and a turn, as a ballbot's is. */
export const GANTRY: string = robot(
  WORLD_LINK,
  ...['x', 'y', 'yaw'].map((name) => link(name)),
  joint('prismatic', 'world', 'x', '<origin xyz="0 0 0.5"/><axis xyz="1 0 0"/>'),
  joint('prismatic', 'x', 'y', '<axis xyz="0 1 0"/>'),
  joint('continuous', 'y', 'yaw', '<axis xyz="0 0 1"/>'),
);

const IDLE = { period: 0.02, atRest: true, start() {}, update() {}, stop() {} };

/** Commands nothing. */
export const idle = (): FeedbackController => ({ ...IDLE, axes: [] });

/** Drives the gantry at the command, times the parameter `gantry/gain`. */
export function driveGantry({ system, parameters }: ControlContext): FeedbackController {
  const gain = parameters.container('gantry').declare('gain', { value: 1, min: 0, max: 2 });
  const [observation, action] = [new Float64Array(3), new Float64Array(3)];
  return {
    ...IDLE,
    axes: [0, 1, 2],
    period: 0.005,
    observation,
    action,
    update([forward, left, yawRate], _, motors) {
      observation.set(system.getGeneralizedCoordinate());
      const [sin, cos] = [Math.sin(observation[2]), Math.cos(observation[2])];
      action.set([cos * forward - sin * left, sin * forward + cos * left, yawRate]);
      motors.velocity.set(action.map((value) => value * Number(gain.value)));
      motors.kd.set([500, 500, 2]);
    },
  };
}

/** Holds a quadruped's legs at the same three angles. */
export function holdLegs(
  angles: number[],
  kp = 80,
): (context: ControlContext) => FeedbackController {
  return ({ system }) => {
    const axes = system.getJoints().map(({ velocityIndex }) => velocityIndex);
    const stance = axes.map((_, i) => angles[i % 3]);
    return {
      ...IDLE,
      axes,
      stance,
      update(_command, _seconds, motors) {
        motors.position.set(stance, 6);
        motors.kp.fill(kp);
        motors.kd.fill(kp / 40);
      },
    };
  };
}

/** A policy for our quadruped that stands, and crouches with a forward command. */
export function standingPolicy(): { 'stand.onnx': Uint8Array; 'stand.yaml': string } {
  const joints = ['FL', 'FR', 'RL', 'RR'].flatMap((leg) =>
    ['abduction', 'flexion', 'knee'].map((name) => `${leg}_${name}`),
  );
  const stance = joints.map((_, i) => [0, 0.7, -1.4][i % 3]);
  const weight = (row: number, column: number): number =>
    column === 0 ? [0, 0.2, -0.4][row % 3] : 0;
  return {
    'stand.onnx': writeOnnx(affineNetwork(6, stance, weight)),
    'stand.yaml': `sultanaPolicy: 1
model: stand.onnx
period: 0.02
timeStep: 0.004
joints: [${joints.join()}]
defaultPose: [${stance.join()}]
observations: [{ term: command }, { term: projectedGravity }]
action: { kind: position, offset: 0, kp: 80, kd: 2 }
`,
  };
}
