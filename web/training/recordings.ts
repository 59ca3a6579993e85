// A training's rollout, as the replay draws it.
import { trunkOf } from '../../worker/learning/ballbot/chain.ts';
import type { RolloutMessage } from '../../worker/learning/training/messages.ts';
import type { DescribedRobot } from '../../worker/studio/described-robot.ts';
import type { Replayed } from '../rollouts/ReplayScene.tsx';

const POSE = 7;

export interface Looks extends Pick<DescribedRobot, 'model' | 'tree'> {
  /** Names, in the order of a recording's poses. */
  bodies: readonly string[];
}

/** Nothing if the recording is not of this robot, or is not sound. */
export function replayOf(
  { model, tree, bodies }: Looks,
  rollout: RolloutMessage,
  controller: 'policy' | 'mpc',
): Replayed | undefined {
  const { period, poses } = rollout[controller];
  const { ground_seed: seed, ground_floor: floor, ground_height: height } = rollout;
  const places = tree.bodies.map(({ name }) => bodies.indexOf(name));
  const frames = poses.length / (POSE * bodies.length);
  const fits = Number.isInteger(frames) && frames > 0 && !places.includes(-1);
  if (!fits || ![period, floor + height].every(Number.isFinite) || !poses.every(Number.isFinite))
    return undefined;

  const channel = (chosen: number[], each: number): Replayed['trace']['poses'] => {
    const width = chosen.length * each;
    const values = Float32Array.from({ length: frames * width }, (_, n) => {
      const [frame, body] = [Math.floor(n / width), chosen[Math.floor((n % width) / each)]];
      return poses[(frame * bodies.length + body) * POSE + (n % each)];
    });
    return { width, values };
  };
  return {
    robot: { model },
    roughness: height > 0 ? { seed, floor, height } : undefined,
    trace: {
      time: Float64Array.from({ length: frames }, (_, frame) => frame * period),
      poses: channel(places, POSE),
      position: channel([places[trunkOf(tree)]], 3),
    },
  };
}
