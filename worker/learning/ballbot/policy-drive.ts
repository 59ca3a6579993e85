// Lets a policy see a ballbot's error from a moving target, and turn its wheels.
import { mapThree } from '../../math/columns.ts';
import { clamp, STANDARD_GRAVITY } from '../../math/scalar.ts';
import { add } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { BallbotIndex } from '../generated/layout.ts';
import type { Drive } from '../policy/drive.ts';
import { entryOf, type TargetSettings, type TorqueAction } from '../policy/manifest-types.ts';
import { turned } from '../policy/moving-target.ts';
import { BALLBOT_AXES, deriveBallbot, readState, writeWheelTorques } from './ballbot.ts';
import { ballbotError, BallbotTarget } from './target.ts';

const NO_LIMIT: TargetSettings = { lead: [0, 0, 0], reach: [Infinity, Infinity, Infinity] };

export function ballbotDrive(
  system: ArticulatedSystem,
  { maxEffort = Infinity }: TorqueAction,
  { lead, reach, offset }: TargetSettings = NO_LIMIT,
): Drive {
  const robot = deriveBallbot(system);
  const x = new Float64Array(BallbotIndex.Size);
  let target: BallbotTarget;
  const error = (): number[] => {
    const ahead = turned(
      mapThree((i) => lead[i] * target.pace[i]),
      x[BallbotIndex.Angles],
    );
    const errors = ballbotError(x, add(target.poseWithin(reach, x), ahead), target.pace);
    // A policy cannot see a bend coming, so its target leans into it.
    const [forward, left, yawRate] = target.pace;
    errors[BallbotIndex.Angles + 1] += (left * yawRate) / STANDARD_GRAVITY;
    errors[BallbotIndex.Angles + 2] += (forward * yawRate) / STANDARD_GRAVITY;
    return errors;
  };
  return {
    axes: BALLBOT_AXES,
    readers: { ballbotError: error },
    busy: true,
    start() {
      target = new BallbotTarget(system.getGeneralizedCoordinate(), offset);
    },
    advance(command, seconds) {
      target.advance(command, seconds, readState(system, x));
    },
    write(action, motors) {
      const torques = mapThree((i) =>
        clamp(action[i], -entryOf(maxEffort, i), entryOf(maxEffort, i)),
      );
      writeWheelTorques(robot, x, torques, motors);
    },
  };
}
