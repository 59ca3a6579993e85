// A peer that is not ours: it says that it is real, offers little, and publishes some nonsense.
import { nodeHost } from '../cli/host/node-host.ts';
import { Network } from '../worker/network/network.ts';

const INERTIAL =
  '<inertial><mass value="1"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>';
const link = (name: string, size: string): string =>
  `<link name="${name}">${INERTIAL}<visual><geometry><box size="${size}"/></geometry></visual></link>`;
const LIFT = `<robot name="lift">
  ${link('base', '0.6 0.4 0.1')}${link('platform', '0.3 0.3 0.05')}${link('dish', '0.2 0.02 0.2')}
  <joint name="raise" type="prismatic"><parent link="base"/><child link="platform"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="1" effort="100" velocity="1"/></joint>
  <joint name="pan" type="continuous"><parent link="platform"/><child link="dish"/></joint>
</robot>`;

export interface MockRobot {
  address: string;
  /** Ends its messages, and keeps its link. */
  fallQuiet(): void;
  close(): void;
}

/** `equip` may give it more to publish. */
export async function startMockRobot(equip?: (network: Network) => void): Promise<MockRobot> {
  const network = new Network({ id: 'lift', host: nodeHost, timeoutMs: 120_000 });
  const node = network.createNode('lift');
  node.createService('describe_robot', 'sultana_msgs/srv/RobotDescription', () => ({
    success: true,
    is_real_robot: true,
  }));
  node.createService('turn_off', 'std_srvs/srv/Trigger', () => ({ message: '<b>Busy</b>' }));
  node
    .createPublisher('robot_description', 'std_msgs/msg/String', { latched: true })
    .publish({ data: LIFT });

  const state = node.createPublisher('robot_state', 'sultana_msgs/msg/RobotState');
  const joints = node.createPublisher('joint_states', 'sensor_msgs/msg/JointState');
  const task = node.createPeriodicTask('publish', 10, () => {
    joints.publish({ name: ['stranger', 'pan', 'raise'], position: [1, NaN, 0.3] });
    state.publish({
      state: 9,
      reason: 'The lift is overloaded.',
      voltage: 21,
      min_voltage: 20,
      max_voltage: 30,
      actuator_states: [
        { name: 'raise', position: 0.3, effort: 95, status: 8, temperature: 91 },
        { name: 'pan', position: NaN, status: 33, temperature: 30 },
      ],
    });
  });
  equip?.(network);
  const { address } = await network.launchServer({ type: 'websocket', port: 0 });
  return {
    address: new URL(address).host,
    fallQuiet: () => task.close(),
    close: () => network.close(),
  };
}
