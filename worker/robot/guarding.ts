// What the rules of docs/safety.md mean for a simulated robot.
import { quote } from '../formats/problem.ts';
import type { Network } from '../network/network.ts';
import { Guard, type DroppedMessage } from '../safety/guard.ts';
import { JOG_TOPIC, JoySignal, type Joy } from './command-inputs.ts';
import type { Robot } from './robot.ts';

const SLACKENING = ['damp', 'stop_motor', 'turn_off'];
/** Types that say how things are. Any other may be an order to a planner that has been given a source. */
const READINGS =
  /^(?:(?:sensor|tf2|diagnostic|visualization)_msgs\/msg\/(?!Joy)\w+|nav_msgs\/msg\/(?:Odometry|OccupancyGrid))$/;

export function guardRobot(network: Network, robot: Robot, real: boolean): Guard {
  const isSource = (name: string): boolean =>
    robot.arbiter.settings.sources.some(({ topic }) => topic === name);
  const guard = new Guard(network, {
    real,
    reads: (service) => service === 'describe_robot',
    slackens: (service) => SLACKENING.includes(service),
    passes: ({ name, type }, isLocal) =>
      name !== JOG_TOPIC && !isSource(name) && ((isLocal && !real) || READINGS.test(type)),
    patience: {
      ms: () => robot.arbiter.settings.delayMs,
      setting: 'the parameter joy_allowable_delay_time',
    },
  });
  const joy = network.registry.codec('sensor_msgs/msg/Joy');

  function isHalt({ topic: { endpoint }, bytes }: DroppedMessage): boolean {
    if (!isSource(endpoint.name) || endpoint.type !== joy.type || endpoint.latched) return false;
    try {
      return Boolean((joy.decode(bytes) as unknown as Joy).buttons[JoySignal.HALT]);
    } catch {
      return false;
    }
  }

  guard.halted.add(() => robot.arbiter.forget());
  guard.revoked.add(() => robot.stop());
  // Whoever presses HALT wants the robot stopped. Only one who may drive it may also drop it.
  guard.dropped.add((message) => {
    if (!isHalt(message)) return;
    const { from, topic } = message;
    const mayDrop = guard.isInCharge(from) || guard.borrows(from);
    if (!guard.state.stopped) guard.stop(from);
    if (mayDrop) robot.stopMotor(`HALT was pressed on ${quote(topic.endpoint.name)}.`);
  });
  return guard;
}
