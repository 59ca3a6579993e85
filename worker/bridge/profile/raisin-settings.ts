// The parameter file of raisin_bridge, which carries only the names that are listed in it.
import { bare } from '../allow-list.ts';
import { PLANNING, TRIGGERS, type Profile } from './profile.ts';

const RAISIN = 'raisin_interfaces';

const TOPIC_TYPES = new Map([
  ['robot_state', `${RAISIN}/msg/RobotState`],
  ['command', `${RAISIN}/msg/Command`],
  ['module_list', `${RAISIN}/msg/ModuleList`],
  ['odom', 'nav_msgs/msg/Odometry'],
]);

const SERVICE_TYPES = new Map<string, string>([
  ...[...TRIGGERS, 'stop'].map((name) => [name, 'std_srvs/srv/Trigger'] as const),
  ['load_controller', `${RAISIN}/srv/String`],
  ['set_listen', `${RAISIN}/srv/String`],
  ['describe_robot', `${RAISIN}/srv/RobotDescription`],
]);

/** With `peerIp` it dials the robot's WebSocket. Without, it finds the robot by its id, over TCP. */
export function formatRaisinSettings(profile: Profile, peerIp?: string): string {
  const { drive, topics = {}, services = {}, raibo } = profile;
  if (!raibo) throw new Error('raisin_bridge has settings only for a profile of a Raibo.');
  const typed = (names: object, types: ReadonlyMap<string, string>): string[] =>
    Object.entries(names).flatMap(([key, name]: [string, string]) =>
      types.has(key) ? [`${types.get(key)}, ${inRaisin(profile, name)}`] : [],
    );
  const planning = [...PLANNING].flatMap(([name, type]) =>
    type && raibo.planning
      ? [`${RAISIN}/srv/${type}, ${inRaisin(profile, raibo.planning)}/${name}`]
      : [],
  );
  // ROS 2 cannot tell the type of an empty list, so the bridge takes one empty string for none.
  const list = (key: string, entries: string[]): string[] => [
    `${key}:`,
    ...(entries.length > 0 ? entries : ['']).map((entry) => `  - ${JSON.stringify(entry)}`),
  ];
  const lines = [
    `id: ${JSON.stringify(raibo.network_id)}`,
    `network_type: ${peerIp ? 1 : 0} # 0 finds peer_id by TCP, and 1 dials peer_ip by WebSocket`,
    'network_interface: [""]',
    'peer_id: "railab_raibo"',
    `peer_ip: ${JSON.stringify(peerIp ?? '')}`,
    ...list(
      'topics_ros2_to_raisin',
      drive ? [`${drive.type}, ${inRaisin(profile, drive.topic)}`] : [],
    ),
    ...list('topics_raisin_to_ros2', typed(topics, TOPIC_TYPES)),
    ...list('services_ros2_to_raisin', [...typed(services, SERVICE_TYPES), ...planning]),
    ...list('services_raisin_to_ros2', []),
  ];
  return ['bridge_node:', '  ros__parameters:', ...lines.map((line) => `    ${line}`), ''].join(
    '\n',
  );
}

/** Raisin knows nothing of the namespace that raisin_bridge runs in, which is that of the state. */
export function inRaisin({ topics }: Profile, rosName: string): string {
  const namespace = (topics?.robot_state ?? '').replace(/[^/]*$/, '');
  return bare(rosName.startsWith(namespace) ? rosName.slice(namespace.length) : rosName);
}
