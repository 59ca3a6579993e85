// What the rules of docs/safety.md mean for a simulated robot.
import { quote } from '../formats/problem.ts';
import type { Network } from '../network/network.ts';
import { Guard, type DroppedMessage } from '../safety/guard.ts';
import { JoySignal, type Joy } from './command-inputs.ts';
import type { Robot } from './robot.ts';

const SLACKENING = ['damp', 'stop_motor', 'turn_off'];

export function guardRobot(network: Network, robot: Robot, real: boolean): Guard {
  const guard = new Guard(network, {
    real,
    reads: (service) => service === 'describe_robot',
    slackens: (service) => SLACKENING.includes(service),
  });
  const joy = network.registry.codec('sensor_msgs/msg/Joy');

  function isHalt({ topic: { endpoint }, bytes }: DroppedMessage): boolean {
    const isSource = robot.arbiter.settings.sources.some(({ topic }) => topic === endpoint.name);
    if (!isSource || endpoint.type !== joy.type || endpoint.latched) return false;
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
