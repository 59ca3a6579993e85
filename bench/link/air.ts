// Two test hosts with a radio between them.
import { Host } from './hosts.ts';
import type { RadioOrder, RadioReport } from './radio.ts';

/** Set aside for tests by RFC 2544, and here known only inside the two hosts. */
export const [ROBOT_IP, OPERATOR_IP] = ['198.18.0.1', '198.18.0.2'];

export interface Air {
  robot: Host;
  operator: Host;
  tune: (order: RadioOrder) => Promise<RadioReport>;
}

export async function withAir(measure: (air: Air) => Promise<void>): Promise<void> {
  const [robot, operator] = [await Host.create(), await Host.create()];
  try {
    const tune = await robot.start<RadioOrder, RadioReport>('radio.ts', 'radio0', 'radio1');
    robot.ip(`link set radio1 netns ${operator.pid}`);
    for (const [host, device, ip] of [
      [robot, 'radio0', ROBOT_IP],
      [operator, 'radio1', OPERATOR_IP],
    ] as const) {
      host.ip(`address add ${ip}/30 dev ${device}`);
      host.ip(`link set ${device} up`);
      host.ip(`route add default dev ${device}`);
    }
    await measure({ robot, operator, tune });
  } finally {
    for (const host of [robot, operator]) host.close();
  }
}
