// Commands that a robot obeys until it hears another, and that therefore need a zero to end them.
import { clamp } from '../../math/scalar.ts';
import type { Vec3 } from '../../math/spatial.ts';
import type { Message } from '../../messages/definition.ts';
import { toStamp } from '../../network/stamp.ts';
import { fields, items, real } from '../fields.ts';
import { JOY, TWIST, type Drive } from '../profile/profile.ts';

const VELOCITY_TYPES =
  /\/(?:(?:Twist|Accel|Wrench)(?:WithCovariance)?|Velocity|AckermannDrive|Joy|JointJog|VelocityCommand)(?:Stamped)?$/;
/** These are velocities only by their topic's name: a zero may as well be a position. */
const NUMBER_TYPES = /^std_msgs\/msg\/Float(?:32|64)(?:MultiArray)?$/;
const VELOCITY_NAMES = /(?:^|[/_])(?:vel|velocity|velocities|speed)(?:$|[/_])/;
/** Fields that say when, where or how sure, and not how fast. */
const DESCRIPTIVE = new Set(['header', 'stamp', 'timestamp', 'layout', 'covariance', 'duration']);

export function isVelocity(topic: string, type: string): boolean {
  return VELOCITY_TYPES.test(type) || (NUMBER_TYPES.test(type) && VELOCITY_NAMES.test(topic));
}

function everyNumber(value: unknown, holds: (number: number) => boolean): boolean {
  if (typeof value === 'number' || typeof value === 'bigint') return holds(Number(value));
  if (typeof value !== 'object' || value === null) return true;
  return Object.entries(value).every(
    ([key, item]) => DESCRIPTIVE.has(key) || everyNumber(item, holds),
  );
}

export const isRest = (message: Message): boolean => everyNumber(message, (value) => value === 0);
export const isFiniteCommand = (message: Message): boolean => everyNumber(message, Number.isFinite);

function zeroed(value: unknown): unknown {
  if (typeof value === 'number') return 0;
  if (typeof value === 'bigint') return 0n;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(items(value), zeroed);
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, DESCRIPTIVE.has(key) ? item : zeroed(item)]),
  );
}

/** The same joints, axes and frame at rest, with its stamp, if it had one, moved on by `ageMs`. */
export function restOf(message: Message, ageMs: number): Message {
  const rest = zeroed(message) as Message;
  const { sec, nanosec } = fields(fields(message.header).stamp);
  const seconds = real(sec) + real(nanosec) / 1e9;
  if (!(seconds > 0)) return rest;
  return { ...rest, header: { ...fields(message.header), stamp: toStamp(seconds + ageMs / 1000) } };
}

/** Forward, left and yaw of a message of the drive's type, within its limits. */
export function readDrive({ type, max_speed }: Drive, message: Message): Vec3 {
  const { linear, angular } = fields(type === TWIST ? message : message.twist);
  const asked =
    type === JOY
      ? [0, 1, 2].map((axis) => items(message.axes)[axis] ?? 0)
      : [fields(linear).x, fields(linear).y, fields(angular).z];
  return limit(asked.map(real), max_speed);
}

/** One value that is not finite makes the whole command zero. */
export function limit(asked: number[], most: Vec3): Vec3 {
  if (!asked.every(Number.isFinite)) return [0, 0, 0];
  const [x, y, yaw] = most.map((bound, i) => clamp(asked[i], -bound, bound) || 0);
  return [x, y, yaw];
}

export function writeDrive({ type, stamp, frame = '' }: Drive, [x, y, yaw]: Vec3): Message {
  const header = { stamp: toStamp(stamp === 'zero' ? 0 : Date.now() / 1000), frame_id: frame };
  // A reader that indexes a pad's usual axes and buttons finds them all.
  if (type === JOY)
    return { header, axes: [x, y, yaw, 0, 0, 0, 0, 0], buttons: new Int32Array(16) };
  const twist = { linear: { x, y }, angular: { z: yaw } };
  return type === TWIST ? twist : { header, twist };
}
