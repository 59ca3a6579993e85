// The rules that settings must keep. A file's reader finds the line from an error's path.
import { quote } from '../formats/problem.ts';
import { RAFT_LIMITS } from './limits.ts';
import type { CarrierSettings, RaftSettings, StreamSettings } from './settings.ts';

export type SettingPath = readonly (string | number)[];

export class RaftSettingsError extends Error {
  override readonly name = 'RaftSettingsError';
  /** As in `['streams', 0, 'timeout']`. */
  readonly path: SettingPath;
  /** As in `streams[0].timeout`. */
  readonly key: string;
  readonly problem: string;
  readonly rule: string;

  constructor(path: SettingPath, problem: string, rule: string) {
    const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${part}`));
    const key = parts.join('').slice(1) || 'the configuration';
    super(`${key} ${problem}. ${rule}`);
    this.path = path;
    this.key = key;
    this.problem = problem;
    this.rule = rule;
  }
}

interface Rule {
  holds(value: unknown): boolean;
  wanted: string;
  required?: boolean;
}

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const whole = (least: number, most: number): Rule => ({
  holds: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  wanted: `a whole number from ${least} to ${most}`,
});
const list = (most: number): Rule => ({
  holds: (value) => Array.isArray(value) && value.length <= most,
  wanted: `a list of at most ${most}`,
});

const { packetBytes, keyBytes, timeoutMs } = RAFT_LIMITS;
const HANDLE: Rule = { ...whole(0, 2 ** 32 - 1), required: true };
const PACKET_BYTES = whole(packetBytes.least, packetBytes.most);
const OUTPUT: Rule = { holds: (value) => typeof value === 'function', wanted: 'a function' };

const TOP: Record<keyof RaftSettings, Rule> = {
  max_packet_bytes: PACKET_BYTES,
  key: {
    holds: (key) =>
      key instanceof Uint8Array && key.length >= keyBytes.least && key.length <= keyBytes.most,
    wanted: `${keyBytes.least} to ${keyBytes.most} secret bytes`,
  },
  streams: list(RAFT_LIMITS.streams),
  carriers: list(RAFT_LIMITS.carriers),
};

const STREAM: Record<keyof StreamSettings, Rule> = {
  stream_handle: HANDLE,
  timeout: {
    holds: (value) => typeof value === 'number' && value >= 0 && value <= timeoutMs,
    wanted: `milliseconds up to ${timeoutMs}, or 0 for never`,
  },
  delivery_policy: {
    holds: (value) => value === 'on_timeout' || value === 'on_ordered',
    wanted: 'on_timeout or on_ordered',
  },
  extension: {
    holds: (value) =>
      isMap(value) &&
      Object.entries(value).every(
        ([name, options = null]) =>
          name === 'fixed_replication' &&
          (options === null || (isMap(options) && Object.keys(options).length === 0)),
      ),
    wanted: '{ fixed_replication: {} }',
  },
  output: OUTPUT,
};

const CARRIER: Record<keyof CarrierSettings, Rule> = {
  carrier_handle: HANDLE,
  output: { ...OUTPUT, required: true },
  mtu: PACKET_BYTES,
  bandwidth_priority: whole(-(2 ** 31), 2 ** 32 - 1),
  max_bandwidth_mbps: {
    holds: (value) => typeof value === 'number' && value >= 0.01 && value <= 10_000,
    wanted: 'a number from 0.01 to 10000',
  },
  force_max_bandwidth: { holds: (value) => typeof value === 'boolean', wanted: 'true or false' },
  standby: whole(0, RAFT_LIMITS.carriers),
  ack_delay_ms: whole(0, 50),
};

function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isMap(value))
    return `a map of ${Object.keys(value).slice(0, 3).map(quote).join(', ') || 'nothing'}`;
  return typeof value === 'function' ? 'a function' : String(value);
}

function checkFields(fields: unknown, rules: Record<string, Rule>, path: SettingPath): void {
  const names = Object.keys(rules).join(', ');
  if (!isMap(fields))
    throw new RaftSettingsError(path, `is ${shown(fields)}`, `It must be a map of ${names}.`);
  const unknown = Object.keys(fields).find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined)
    throw new RaftSettingsError([...path, unknown], 'is no setting', `Those here are ${names}.`);
  for (const [name, rule] of Object.entries(rules)) {
    const value = fields[name];
    if (value === undefined ? !rule.required : rule.holds(value)) continue;
    const problem = value === undefined ? 'is missing' : `is ${shown(value)}`;
    throw new RaftSettingsError([...path, name], problem, `It must be ${rule.wanted}.`);
  }
}

type Handles = Pick<ReadonlySet<number>, 'has' | 'size'>;

function checkHandle(handle: number, taken: Handles, most: number, path: SettingPath): void {
  const rule = 'Each must have a handle of its own.';
  if (taken.has(handle)) throw new RaftSettingsError(path, `repeats the handle ${handle}`, rule);
  if (taken.size >= most)
    throw new RaftSettingsError(path, 'is one too many', `There can be ${most}.`);
}

export function checkStream(stream: StreamSettings, taken: Handles): void {
  const path = ['streams', taken.size];
  checkFields(stream, STREAM, path);
  checkHandle(stream.stream_handle, taken, RAFT_LIMITS.streams, [...path, 'stream_handle']);
  if (stream.timeout === 0 && stream.delivery_policy === 'on_timeout') {
    const rule = 'A stream with a timeout of 0 must be on_ordered.';
    throw new RaftSettingsError([...path, 'delivery_policy'], 'is on_timeout', rule);
  }
}

export function checkCarrier(
  carrier: CarrierSettings,
  others: readonly CarrierSettings[],
  maxPacketBytes?: number,
): void {
  const path = ['carriers', others.length];
  checkFields(carrier, CARRIER, path);
  const taken = new Set(others.map((other) => other.carrier_handle));
  checkHandle(carrier.carrier_handle, taken, RAFT_LIMITS.carriers, [...path, 'carrier_handle']);

  const hasPriority = carrier.bandwidth_priority !== undefined;
  if (others.some((other) => (other.bandwidth_priority !== undefined) !== hasPriority)) {
    const problem = `is ${hasPriority ? 'set' : 'missing'}, unlike that of carriers[0]`;
    const rule = 'Set it on all carriers or on none.';
    throw new RaftSettingsError([...path, 'bandwidth_priority'], problem, rule);
  }
  if (carrier.mtu === undefined && maxPacketBytes === undefined) {
    const rule = 'Set max_packet_bytes, which is required when an MTU is unknown.';
    throw new RaftSettingsError([...path, 'mtu'], 'is unknown', rule);
  }
  if (carrier.mtu! < maxPacketBytes!) {
    const rule = `It must be at least max_packet_bytes, which is ${maxPacketBytes}.`;
    throw new RaftSettingsError([...path, 'mtu'], `is ${carrier.mtu}`, rule);
  }
}

/** Returns the size of the largest packet. */
export function checkSettings(settings: RaftSettings): number {
  checkFields(settings, TOP, []);
  const { streams = [], carriers = [], max_packet_bytes: maxPacketBytes } = settings;
  const handles = new Set<number>();
  for (const stream of streams) {
    checkStream(stream, handles);
    handles.add(stream.stream_handle);
  }
  carriers.forEach((carrier, i) => checkCarrier(carrier, carriers.slice(0, i), maxPacketBytes));
  if (maxPacketBytes === undefined && carriers.length === 0) {
    const rule = 'It is required when there is no carrier to take it from.';
    throw new RaftSettingsError(['max_packet_bytes'], 'is missing', rule);
  }
  return maxPacketBytes ?? Math.min(...carriers.map(({ mtu }) => mtu!));
}
