// A profile maps the operator panels to a robot's names and types. docs/profiles.md has each key.
import { stringify } from 'yaml';
import { quote, SourceError } from '../../formats/problem.ts';
import {
  DataFault,
  integer,
  listOf,
  mapping,
  mismatch,
  nonNegative,
  oneOf,
  optional,
  range,
  readChecked,
  recordOf,
  text,
  tripleOf,
  type Check,
  type Fields,
} from '../../learning/policy/data-checks.ts';
import type { Vec3 } from '../../math/spatial.ts';
import type { Writes } from '../allow-list.ts';
import { BRIDGE_LIMITS } from '../limits.ts';

export const PROFILE_VERSION = 1;
export const INTERFACES = ['ros2', 'raibo'] as const;
export type Interface = (typeof INTERFACES)[number];

export const TWIST = 'geometry_msgs/msg/Twist';
export const TWIST_STAMPED = 'geometry_msgs/msg/TwistStamped';
export const JOY = 'sensor_msgs/msg/Joy';

/** The operator panel's buttons. */
export const TRIGGERS = [
  'turn_on',
  'init_motor',
  'joint_test',
  'stand_up',
  'sit_down',
  'damp',
  'stop_motor',
  'turn_off',
] as const;
export const SERVICES = [
  ...TRIGGERS,
  'stop',
  'load_controller',
  'set_listen',
  'describe_robot',
] as const;
const TOPICS = [
  'robot_state',
  'joint_states',
  'odom',
  'battery',
  'robot_description',
  'tf',
  'tf_static',
  'command',
  'module_list',
] as const;

export interface Drive {
  topic: string;
  type: typeof TWIST | typeof TWIST_STAMPED | typeof JOY;
  /** Forward, left and yaw: in m/s and rad/s, or for a joystick as shares of its travel. */
  max_speed: Vec3;
  stamp?: 'now' | 'zero';
  frame?: string;
}

export interface Raibo {
  quaternion_order: 'wxyz' | 'xyzw';
  /** The `id` in raisin_bridge's settings. */
  network_id: string;
  /** The namespace of the waypoint services. */
  planning?: string;
  autonomy_sources?: string[];
}

export interface Profile {
  sultana_profile: number;
  interface: Interface;
  name?: string;
  drive?: Drive;
  topics?: Partial<Record<(typeof TOPICS)[number], string>>;
  services?: Partial<Record<(typeof SERVICES)[number], string>>;
  /** Empty and full, in V. */
  battery_voltage?: [number, number];
  latched?: string[];
  raibo?: Raibo;
}

/** Those under `raibo.planning`, with their types where the manuals give them. */
export const PLANNING = new Map([
  ['set_waypoints', 'SetWaypoints'],
  ['get_waypoints', 'GetWaypoints'],
  ['append_waypoint', 'AppendWaypoint'],
  ['list_waypoints_files', undefined],
  ['load_waypoints_file', undefined],
  ['save_waypoints_file', undefined],
  ['resume_patrol', undefined],
]);

const rosName: Check<string> = (value, path) => {
  const name = typeof value === 'string' ? value.trim().replace(/^\/?/, '/') : '';
  if (name.length < 256 && /^(?:\/[A-Za-z_]\w*)+$/.test(name)) return name;
  throw mismatch(value, path, 'a ROS name such as /robot/cmd_vel: letters, digits and underscores');
};

const word: Check<string> = (value, path) => {
  if (typeof value === 'string' && /^[\w./-]{1,200}$/.test(value.trim())) return value.trim();
  throw mismatch(value, path, 'a name of letters, digits, underscores, hyphens and slashes');
};

const driveType: Check<Drive['type']> = (value, path) =>
  oneOf(
    TWIST,
    TWIST_STAMPED,
    JOY,
  )(typeof value === 'string' ? value.replace(/^(\w+)\/(\w+)$/, '$1/msg/$2') : value, path);

function namesOf<Key extends string>(keys: readonly Key[]): Check<Partial<Record<Key, string>>> {
  const checks = Object.fromEntries(keys.map((key) => [key, optional(rosName)]));
  return recordOf(checks as Fields<Partial<Record<Key, string>>>);
}

const written = recordOf<Profile>({
  sultana_profile: integer(1, PROFILE_VERSION),
  interface: oneOf(...INTERFACES),
  name: optional(text),
  drive: optional(
    recordOf<Drive>({
      topic: rosName,
      type: driveType,
      max_speed: tripleOf(nonNegative),
      stamp: optional(oneOf('now', 'zero')),
      frame: optional(word),
    }),
  ),
  topics: optional(namesOf(TOPICS)),
  services: optional(namesOf(SERVICES)),
  battery_voltage: optional(range),
  latched: optional(listOf(text, 0, 100)),
  raibo: optional(
    recordOf<Raibo>({
      quaternion_order: oneOf('wxyz', 'xyzw'),
      network_id: word,
      planning: optional(rosName),
      autonomy_sources: optional(listOf(word, 0, 32)),
    }),
  ),
});

const checkProfile: Check<Profile> = (value, path) => {
  const version = mapping(value, path).sultana_profile;
  if (typeof version === 'number' && version > PROFILE_VERSION) {
    const fault = `is ${version}, and this Sultana reads up to ${PROFILE_VERSION}`;
    throw new DataFault(['sultana_profile'], fault, 'Update Sultana.');
  }
  if (version === undefined) {
    const remedy = 'A profile begins with "sultana_profile: 1". --print-profile writes one.';
    throw new DataFault(['sultana_profile'], 'is missing', remedy);
  }
  const profile = written(value, path);
  const { drive, raibo, topics, services } = profile;
  if (drive?.type === JOY && drive.max_speed.some((share) => share > 1))
    throw new DataFault(
      ['drive', 'max_speed'],
      'is over 1',
      'A joystick takes shares of its travel.',
    );
  if (profile.interface === 'raibo') {
    if (!raibo) throw mismatch(undefined, ['raibo'], 'its quaternion_order and network_id');
    if (!topics?.robot_state) throw mismatch(undefined, ['topics', 'robot_state'], 'its topic');
    if (drive && !services?.set_listen)
      throw mismatch(undefined, ['services', 'set_listen'], 'the service that takes control');
    return profile;
  }
  const [stray] = [
    raibo && ['raibo'],
    topics?.robot_state && ['topics', 'robot_state'],
    services?.set_listen && ['services', 'set_listen'],
  ].filter((found) => Array.isArray(found));
  if (!stray) return profile;
  throw new DataFault(
    stray,
    `is not for ${quote('ros2')}`,
    'Remove it, or write "interface: raibo".',
  );
};

/** `review` may throw a `DataFault`, which is then given its line. */
export function readProfile(
  content: string | Uint8Array,
  file: string,
  review?: (profile: Profile) => void,
): Profile {
  // UTF-16 takes two bytes for each.
  if (content.length > 2 * BRIDGE_LIMITS.profileCharacters)
    throw new SourceError({ file }, 'this is too long for a profile', 'Choose another file.');
  return readChecked(content, file, (value, path) => {
    const profile = checkProfile(value, path);
    review?.(profile);
    return profile;
  });
}

export function formatProfile(profile: Profile): string {
  // Lists of numbers read better on one line.
  return stringify(profile, { aliasDuplicateObjects: false }).replace(
    /:\n((?: +- -?\d[\d.e+-]*\n)+)/g,
    (_, lines: string) => `: [${lines.trim().slice(2).split(/\s+- /).join(', ')}]\n`,
  );
}

/** Each name that a profile writes to, with the keys that lead to it. */
export function listWrites({
  drive,
  services = {},
  raibo,
}: Profile): { kind: 'topic' | 'service'; name: string; path: string[] }[] {
  const planning = raibo?.planning ? [...PLANNING.keys()] : [];
  return [
    ...(drive ? [{ kind: 'topic' as const, name: drive.topic, path: ['drive', 'topic'] }] : []),
    ...[
      ...Object.entries(services).map(([key, name]) => ({ name, path: ['services', key] })),
      ...planning.map((key) => ({
        name: `${raibo?.planning}/${key}`,
        path: ['raibo', 'planning'],
      })),
    ].map((write) => ({ kind: 'service' as const, ...write })),
  ];
}

export function writesOf(profile: Profile): Writes {
  const named = (wanted: string): string[] =>
    listWrites(profile).flatMap(({ kind, name }) => (kind === wanted ? [name] : []));
  return { topic: named('topic'), service: named('service') };
}
