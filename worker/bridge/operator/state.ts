import { toStamp } from '../../network/stamp.ts';
import { UNREACHABLE } from '../../robot/messages.ts';
import { Outflow } from '../outflow.ts';
import type { Parts } from '../parts.ts';

const PERIOD_MS = 50;

/** `sultana_msgs/msg/RobotState`, with NaN for each reading that the robot does not give. */
const UNKNOWN_READINGS = {
  base_pos: [NaN, NaN, NaN],
  base_quat: [NaN, NaN, NaN, NaN],
  base_lin_vel: [NaN, NaN, NaN],
  base_ang_vel: [NaN, NaN, NaN],
  voltage: NaN,
  min_voltage: NaN,
  max_voltage: NaN,
  current: NaN,
};

export interface StateSource {
  /** The fields of `robot_state` now, or the reason why there are none. */
  read(): object | string;
  close(): void;
}

/** Publishes `read()` steadily, while the topic is watched. */
export function publishSteadily(
  { node, problems }: Parts,
  name: string,
  type: string,
  open: () => { read(): object; close?(): void },
): Outflow {
  return new Outflow(node, name, type, {
    whileWatched(outflow) {
      const source = open();
      const timer = setInterval(() => {
        try {
          outflow.publish(source.read());
        } catch (error) {
          problems.report('state', name, error, 'Check the topics that the profile names.');
        }
      }, PERIOD_MS);
      return () => {
        problems.clear('state', name);
        clearInterval(timer);
        source.close?.();
      };
    },
  });
}

export function publishState(parts: Parts, open: () => StateSource): Outflow {
  const { upstream } = parts;
  return publishSteadily(parts, 'robot_state', 'sultana_msgs/msg/RobotState', () => {
    const source = open();
    function read(): object {
      const found = upstream.peer
        ? source.read()
        : `The bridge is not connected to ROS 2. ${upstream.error?.message ?? ''}`.trim();
      const state = typeof found === 'string' ? { state: UNREACHABLE, reason: found } : found;
      return { timestamp: toStamp(Date.now() / 1000), ...UNKNOWN_READINGS, ...state };
    }
    return { read, close: () => source.close() };
  });
}
