import type { RosProtocol } from '../../worker/ros/ros-peer.ts';

export const ROS_PROTOCOLS = {
  foxglove: { name: 'Foxglove', server: 'foxglove_bridge', port: 8765 },
  rosbridge: { name: 'rosbridge', server: 'rosbridge_server', port: 9090 },
} satisfies Record<RosProtocol, object>;

export function isRosProtocol(text: unknown): text is RosProtocol {
  return typeof text === 'string' && Object.hasOwn(ROS_PROTOCOLS, text);
}

export function protocolName(protocol: string): string {
  return isRosProtocol(protocol) ? ROS_PROTOCOLS[protocol].name : 'ROS 2';
}
