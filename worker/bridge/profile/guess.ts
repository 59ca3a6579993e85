// The two profiles that come with Sultana, fitted to the names that a robot is seen to have.
import type { RosPeer, RosTopic } from '../../ros/ros-peer.ts';
import { Fault } from '../problems.ts';
import {
  JOY,
  PROFILE_VERSION,
  TRIGGERS,
  TWIST,
  TWIST_STAMPED,
  type Drive,
  type Interface,
  type Profile,
} from './profile.ts';

/** A walking pace, which suits a robot that nothing is known of. In m/s, m/s and rad/s. */
const MODEST_SPEED = [0.5, 0.3, 1] as const;
const RAIBO_STATE = 'raisin_interfaces/msg/RobotState';
const JOINT_STATE = 'sensor_msgs/msg/JointState';
const ODOMETRY = 'nav_msgs/msg/Odometry';
/** Odometry that a filter has fused comes after the plain kind, whose frame is always `odom`. */
const ODOMETRY_NAMES = ['odom', 'odometry', 'filtered'];

export type Graph = Pick<RosPeer, 'topics' | 'services'>;

export interface Hints {
  interface?: Interface;
  /** Only topics under it are looked at. */
  namespace?: string;
}

export interface Guess {
  profile: Profile;
  /** What the graph left open about driving. */
  doubt?: Fault;
  /** Whether the drive's topic is one that the server does not list. */
  isAssumed?: boolean;
}

const NOTHING: Graph = { topics: new Map(), services: new Map() };

const folderOf = (name: string): string => name.slice(0, name.lastIndexOf('/'));
const leafOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1);
const depthOf = (name: string): number => name.split('/').length;

export function guessProfile(graph: Graph = NOTHING, hints: Hints = {}): Guess {
  const root = (hints.namespace ?? '').replace(/^\/*/, '/').replace(/\/+$/, '');
  const topics = [...graph.topics.values()]
    .filter(({ name }) => name.startsWith(`${root}/`) && /^(?:\/[A-Za-z_]\w*)+$/.test(name))
    .sort((a, b) => depthOf(a.name) - depthOf(b.name) || (a.name < b.name ? -1 : 1));
  const guess = guessAmong(topics, graph, root, hints);
  return root !== '' && topics.length === 0 ? { ...guess, doubt: nothingUnder(root) } : guess;
}

const nothingUnder = (root: string): Fault =>
  new Fault(
    `The robot has no topic under ${root}.`,
    'Compare --namespace with "ros2 topic list", or start its nodes.',
  );

function guessAmong(topics: RosTopic[], graph: Graph, root: string, hints: Hints): Guess {
  const states = topics.filter(({ type }) => type === RAIBO_STATE);
  if ((hints.interface ?? (states.length > 0 ? 'raibo' : 'ros2')) === 'ros2')
    return guessRos2(topics, graph, root);
  const { drive, ...profile } = raibo(states.at(0)?.name ?? `${root}/robot_state`);
  const doubt = severalRobots(states);
  return doubt ? { profile, doubt } : { profile: { ...header('raibo'), drive, ...profile } };
}

const header = (kind: Interface): Profile => ({
  sultana_profile: PROFILE_VERSION,
  interface: kind,
});

/** Of topics that are sorted by depth, those as shallow as the first should be one robot's. */
function severalRobots(topics: RosTopic[]): Fault | undefined {
  const peers = topics.filter(({ name }) => depthOf(name) === depthOf(topics[0].name));
  const folders = [...new Set(peers.map(({ name }) => folderOf(name)))];
  if (folders.length < 2) return undefined;
  return new Fault(
    `There may be a robot under each of ${folders.slice(0, 5).join(', ')}, so none is driven.`,
    'Choose one with --namespace, or name drive.topic in a profile.',
  );
}

function raibo(state: string): Profile {
  const at = (name: string): string => `${folderOf(state)}/${name}`;
  const services = [...TRIGGERS, 'load_controller', 'set_listen', 'describe_robot'];
  return {
    ...header('raibo'),
    drive: { topic: at('joy/gui'), type: JOY, max_speed: [1, 1, 1] },
    topics: {
      robot_state: state,
      robot_description: at('robot_description'),
      command: at('command'),
      module_list: at('module_list'),
    },
    services: Object.fromEntries(
      services.filter((name) => name !== 'damp').map((name) => [name, at(name)]),
    ),
    raibo: {
      quaternion_order: 'wxyz',
      network_id: 'raisin_bridge',
      planning: at('planning'),
      autonomy_sources: ['vel_cmd/autonomy', 'vel_cmd/path_planning'],
    },
  };
}

function guessRos2(all: RosTopic[], graph: Graph, root: string): Guess {
  const named = (leaf: string, ...types: string[]): RosTopic[] =>
    all.filter(({ name, type }) => leafOf(name) === leaf && types.includes(type));
  const commands = ['cmd_vel', 'cmd_vel_unstamped']
    .flatMap((leaf) => named(leaf, TWIST, TWIST_STAMPED))
    .sort((a, b) => depthOf(a.name) - depthOf(b.name));
  // What a robot has one of, directly in its namespace.
  const anchors = [
    named('robot_description', 'std_msgs/msg/String'),
    named('joint_states', JOINT_STATE),
    commands,
    named('odom', ODOMETRY),
  ].find((found) => found.length > 0);
  const home = anchors ? folderOf(anchors[0].name).replace(/\/\w+_controller$/, '') : root;

  /** At home, or in a namespace around it, but not in a neighbour's. */
  const isNear = ({ name }: RosTopic): boolean =>
    name.startsWith(`${home}/`) || `${home}/`.startsWith(`${folderOf(name)}/`);
  const find = (type: string, leaves: string[], anyName = false): string | undefined => {
    const near = all.filter((topic) => topic.type === type && isNear(topic));
    const atHome = near.filter(({ name }) => name.startsWith(`${home}/`));
    const called = [atHome, near].flatMap((topics) =>
      leaves.flatMap((leaf) => topics.filter(({ name }) => leafOf(name) === leaf)),
    );
    return (called.at(0) ?? (anyName ? near.at(0) : undefined))?.name;
  };
  const topics = {
    joint_states: find(JOINT_STATE, ['joint_states']) ?? `${home}/joint_states`,
    odom: find(ODOMETRY, ODOMETRY_NAMES, true) ?? `${home}/odom`,
    battery:
      find('sensor_msgs/msg/BatteryState', ['battery_state'], true) ?? `${home}/battery_state`,
    robot_description:
      find('std_msgs/msg/String', ['robot_description']) ?? `${home}/robot_description`,
    tf: find('tf2_msgs/msg/TFMessage', ['tf']) ?? '/tf',
    tf_static: find('tf2_msgs/msg/TFMessage', ['tf_static']) ?? '/tf_static',
  };

  const seen = commands.filter(isNear);
  const several = severalRobots(anchors ?? []) ?? severalRobots(seen);
  const drive = several
    ? undefined
    : seen.length > 0
      ? driveOn(seen[0])
      : assumeDrive(topics.odom, home);
  const describer = graph.services.get(`${home}/describe_robot`);
  const profile: Profile = {
    ...header('ros2'),
    ...(drive && { drive }),
    topics,
    ...(describer?.type.endsWith('/RobotDescription') && {
      services: { describe_robot: describer.name },
    }),
  };
  if (drive && seen.length === 0) return { profile, doubt: unseen(drive), isAssumed: true };
  return { profile, doubt: several };
}

function driveOn({ name, type }: Pick<RosTopic, 'name' | 'type'>): Drive {
  return { topic: name, type: type as Drive['type'], max_speed: [...MODEST_SPEED] };
}

/** A controller of ros2_control takes stamped commands beside its odometry. */
function assumeDrive(odometry: string, home: string): Drive {
  const folder = folderOf(odometry);
  return folder.endsWith('_controller')
    ? driveOn({ name: `${folder}/cmd_vel`, type: TWIST_STAMPED })
    : driveOn({ name: `${home}/cmd_vel`, type: TWIST });
}

const unseen = ({ topic, type }: Drive): Fault =>
  new Fault(
    `The server lists no cmd_vel, as is usual while nothing publishes it. Commands go to ${topic} as ${type}.`,
    `If the robot does not move, compare that with "ros2 topic list -t", and correct the profile.`,
  );
