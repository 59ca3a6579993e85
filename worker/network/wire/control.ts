// The frames that are JSON. Fields that are not listed here are ignored, so a peer may add some.
import type { Endpoint } from '../directory.ts';
import type { NetworkErrorCode } from '../errors.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { isName } from '../names.ts';
import type { TaskReport } from '../scheduler.ts';
import { malformed } from './frames.ts';

export const PROTOCOL_VERSIONS: readonly number[] = [1];

export interface Offer extends Endpoint {
  op: 'offer';
  id: number;
  /** A publisher's one, or a service's request and response. */
  schemas: string[];
  /** A publisher's, if it is not the default. 0 is none. */
  deadlineMs?: number;
  /** A service's. Its calls pass those that have not left yet, and end them. */
  urgent?: boolean;
}

export interface Subscription {
  op: 'subscribe';
  id: number;
  /** Over Raft: the stream that the subscriber has opened for it, and the deadline, if it has one. */
  stream?: number;
  deadlineMs?: number;
}

export type Control =
  | { op: 'hello'; versions: readonly number[]; id: string; deviceType: string; deflate: boolean }
  | Offer
  /** The first offers are complete. `time` is the sender's. */
  | { op: 'ready'; time: number }
  | { op: 'withdraw' | 'unsubscribe'; id: number }
  | Subscription
  /** That message has come on a topic's reliable stream. */
  | { op: 'received'; stream: number; serial: number }
  | { op: 'abandon'; serial: number }
  | { op: 'failure'; serial: number; code: NetworkErrorCode; message: string }
  | { op: 'tasks'; reports: TaskReport[] }
  | { op: 'bye'; message: string };

type Check = (value: unknown) => boolean;
type Shape = Record<string, Check>;

const text: Check = (value) => typeof value === 'string';
const name: Check = (value) => typeof value === 'string' && isName(value);
const flag: Check = (value) => typeof value === 'boolean';
const u32: Check = (value) => typeof value === 'number' && value >>> 0 === value;
const queueSize: Check = (value) =>
  u32(value) && value !== 0 && (value as number) <= NETWORK_LIMITS.queueMessages;
const deadline: Check = (value) =>
  typeof value === 'number' && value >= 0 && value <= NETWORK_LIMITS.deadlineMs;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const oneOf =
  (...choices: string[]): Check =>
  (value) =>
    choices.includes(value as string);
const listOf =
  (check: Check, length?: number): Check =>
  (value) =>
    Array.isArray(value) && value.length === (length ?? value.length) && value.every(check);

const SHAPES: Record<Control['op'], Shape> = {
  hello: { versions: listOf(u32), id: name, deviceType: text, deflate: flag },
  offer: { id: u32, name, type: text, node: name, network: name },
  ready: { time: Number.isFinite },
  withdraw: { id: u32 },
  subscribe: { id: u32, stream: optional(u32), deadlineMs: optional(deadline) },
  received: { stream: u32, serial: u32 },
  unsubscribe: { id: u32 },
  abandon: { serial: u32 },
  failure: {
    serial: u32,
    code: oneOf('unavailable', 'timeout', 'disconnected', 'failed'),
    message: text,
  },
  tasks: { reports: listOf((report) => typeof report === 'object') },
  bye: { message: text },
};

const OFFER_SHAPES: Record<Endpoint['kind'], Shape> = {
  publisher: { schemas: listOf(text, 1), latched: flag, queueSize, deadlineMs: optional(deadline) },
  service: { schemas: listOf(text, 2), urgent: optional(flag) },
  subscriber: { schemas: listOf(text, 0) },
  client: { schemas: listOf(text, 0) },
};

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true });

export function encodeControl(control: Control): Uint8Array {
  return encoder.encode(JSON.stringify(control));
}

export function decodeControl(bytes: Uint8Array): Control {
  if (bytes.length > NETWORK_LIMITS.controlBytes) throw malformed('an oversized announcement');
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(decoder.decode(bytes))) as Record<string, unknown>;
  } catch {
    throw malformed('an announcement that is not JSON');
  }
  checkShape(fields, 'op', SHAPES);
  if (fields.op === 'offer') checkShape(fields, 'kind', OFFER_SHAPES);
  return fields as unknown as Control;
}

function checkShape(
  fields: Record<string, unknown>,
  key: string,
  shapes: Record<string, Shape>,
): void {
  const tag = fields[key];
  if (typeof tag !== 'string' || !Object.hasOwn(shapes, tag))
    throw malformed(`an announcement with an unknown "${key}"`);
  const wrong = Object.entries(shapes[tag]).find(([field, check]) => !check(fields[field]));
  if (wrong) throw malformed(`a "${tag}" with a bad "${wrong[0]}"`);
}
