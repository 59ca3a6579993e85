// A Raibo's `robot_state` as the panels know it. Its layout drifts between releases, so it is read by field names.
import { quote } from '../../formats/problem.ts';
import { conjugate, rotate, toVec3, type Quat, type Vec3 } from '../../math/spatial.ts';
import type { Message } from '../../messages/definition.ts';
import { toStamp } from '../../network/stamp.ts';
import {
  NO_STATUS,
  toPoseMessage,
  toXyz,
  UNREACHABLE,
  type ActuatorState,
  type CommandSource,
} from '../../robot/messages.ts';
import { bare } from '../allow-list.ts';
import { fields, items, real, text } from '../fields.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import type { Parts } from '../parts.ts';
import type { Profile } from '../profile/profile.ts';
import { inRaisin } from '../profile/raisin-settings.ts';
import type { Driver } from './driver.ts';
import type { StateSource } from './state.ts';

/** A state that is older than this is no longer the robot's. */
const STALE_MS = 2000;

const rows = (value: unknown): Message[] =>
  Array.from(items(value)).slice(0, BRIDGE_LIMITS.joints).map(fields);
const vector = (value: unknown): Vec3 => toVec3([0, 1, 2].map((i) => real(items(value)[i])));
const whole = (value: unknown, otherwise: number): number =>
  Number.isInteger(value) ? (value as number) : otherwise;

function orientationOf({ base_quat }: Message, { raibo }: Profile): Quat {
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => real(items(base_quat)[i]));
  return raibo?.quaternion_order === 'xyzw' ? [d, a, b, c] : [a, b, c, d];
}

function actuatorsOf({ actuator_states }: Message): ActuatorState[] {
  return rows(actuator_states).map((actuator) => ({
    name: text(actuator.name),
    position: real(actuator.position),
    velocity: real(actuator.velocity),
    effort: real(actuator.effort),
    status: whole(actuator.status, NO_STATUS) & NO_STATUS,
    temperature: real(actuator.temperature),
  }));
}

/** The robot reports no priorities, so each has its place in the list. */
export function sourcesOf({ joy_listen_state }: Message): CommandSource[] {
  return rows(joy_listen_state).map((source, priority) => ({
    topic: bare(text(source.topic)),
    priority,
    network_id: text(source.network_id),
    listened: source.selected === true,
    online: source.online === true,
    selected: source.selected === true && source.online === true,
  }));
}

/** Whether this is the joystick that the bridge sends through raisin_bridge, whose id gains a suffix. */
export function isOwnSource(profile: Profile, { topic, network_id }: CommandSource): boolean {
  const { drive, raibo } = profile;
  if (!drive || !raibo || topic !== inRaisin(profile, drive.topic)) return false;
  return network_id.replace(/-\d+$/, '') === raibo.network_id || network_id === raibo.network_id;
}

export function followRaibo({ feeds }: Parts, profile: Profile, driver: Driver): StateSource {
  const topic = profile.topics!.robot_state!;
  let last: { state: Message; atMs: number } | undefined;
  const close = feeds.watchDecoded(topic, (state) => (last = { state, atMs: performance.now() }));

  function read(): object | string {
    if (!last || performance.now() - last.atMs > STALE_MS)
      return `Nothing comes on ${quote(topic)}. Check that raisin_bridge has reached the robot.`;
    const { state } = last;
    const theirs = sourcesOf(state);
    const mirrored = theirs.find((source) => isOwnSource(profile, source));
    const own = driver.source();
    const [min_voltage, max_voltage] =
      profile.battery_voltage ?? [state.min_voltage, state.max_voltage].map(real);
    return {
      state: whole(state.state, UNREACHABLE) | 0,
      base_pos: vector(state.base_pos),
      base_quat: orientationOf(state, profile),
      base_lin_vel: vector(state.base_lin_vel),
      base_ang_vel: vector(state.base_ang_vel),
      voltage: real(state.voltage),
      min_voltage,
      max_voltage,
      current: real(state.current),
      actuator_states: actuatorsOf(state),
      command_sources: [
        ...(own ? [{ ...own, priority: mirrored?.priority ?? own.priority }] : []),
        ...theirs.filter((source) => source !== mirrored),
      ],
    };
  }
  return { read, close };
}

function headerOf({ timestamp }: Message, frame_id: string): object {
  const { sec, nanosec } = fields(timestamp);
  const isTime = Number.isInteger(sec) && Number.isInteger(nanosec);
  return { stamp: isTime ? { sec, nanosec } : toStamp(Date.now() / 1000), frame_id };
}

/** Raibo's own `joint_states` has no names. */
export function toJointState(state: Message): object {
  const actuators = actuatorsOf(state);
  const columns = (['name', 'position', 'velocity', 'effort'] as const).map((key) => [
    key,
    actuators.map((actuator) => actuator[key]),
  ]);
  return { header: headerOf(state, ''), ...Object.fromEntries(columns) };
}

/** The state's velocities are taken to be on the world's axes. Odometry's are on the base's. */
export function toOdometry(state: Message, profile: Profile): object {
  const orientation = orientationOf(state, profile);
  const [linear, angular] = [state.base_lin_vel, state.base_ang_vel].map((velocity) =>
    toXyz(rotate(conjugate(orientation), vector(velocity))),
  );
  return {
    header: headerOf(state, 'odom'),
    child_frame_id: 'base',
    pose: { pose: toPoseMessage({ position: vector(state.base_pos), orientation }) },
    twist: { twist: { linear, angular } },
  };
}
