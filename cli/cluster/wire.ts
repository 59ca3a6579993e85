// What a learner and its workers tell each other through Redis, and the checks that it must pass.
import { createHash } from 'node:crypto';
import {
  JOB_VERSION,
  type Job,
  type JobResult,
  type TrainingSetup,
} from '../../worker/learning/mpcnet/jobs.ts';
import { pack, unpack } from '../../worker/learning/mpcnet/pack.ts';
import { version } from '../installation.ts';

/** Raise it when these formats or the keys change. `About` and `Presence` may only gain fields. */
const FORMAT = 1;

export const CLUSTER_LIMITS = {
  /** Of a robot, a policy or a result. */
  blobBytes: 128 * 2 ** 20,
  noteBytes: 1024,
  trainings: 64,
  workers: 10_000,
};

/** A learner and its workers must have the same. */
export const ownVersion = (): string => `${version()}, format ${FORMAT}.${JOB_VERSION}`;

export interface About {
  version: string;
  robot: string;
}

export interface Presence {
  name: string;
  threads: number;
  /** Why it takes none of this training's jobs. */
  refusal?: string;
}

/** A job's data in BullMQ. It names the blobs of the robot and the policy, which many jobs share. */
export interface Ticket extends Pick<Job, 'id' | 'kind' | 'task' | 'blend'> {
  setup: string;
  policy: string;
}

export interface Blob {
  /** From a hash of the bytes. */
  name: string;
  bytes: Uint8Array;
}

export const resultName = (job: string): string => `result:${job}`;

const nameOf = (bytes: Uint8Array): string =>
  `blob:${createHash('sha256').update(bytes).digest('hex')}`;

/** Throws if it is too large. */
export function packed(what: string, data: unknown): Uint8Array {
  const bytes = pack(data);
  if (bytes.length <= CLUSTER_LIMITS.blobBytes) return bytes;
  throw new RangeError(
    `The ${what} takes ${Math.ceil(bytes.length / 2 ** 20)} MiB, and at most ${CLUSTER_LIMITS.blobBytes / 2 ** 20} go through Redis.`,
  );
}

export function blobOf(what: string, data: unknown): Blob {
  const bytes = packed(what, data);
  return { name: nameOf(bytes), bytes };
}

type Check = (value: unknown) => boolean;

const isNumber: Check = (value) => typeof value === 'number';
const within =
  (min: number, max: number): Check =>
  (value) =>
    typeof value === 'number' && value >= min && value <= max;
const matching =
  (pattern: RegExp): Check =>
  (value) =>
    typeof value === 'string' && value.length <= 10_000 && pattern.test(value);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const having =
  (checks: Record<string, Check>): Check =>
  (value) =>
    typeof value === 'object' &&
    value !== null &&
    Object.entries(checks).every(([key, check]) => check((value as Record<string, unknown>)[key]));

const isText = matching(/^/);
const isBlobName = matching(/^blob:[\da-f]{64}$/);
const isFloats: Check = (value) => value instanceof Float32Array;

/** A loop, since this is most of what a result costs the learner. */
function isFiniteFloats(value: unknown): boolean {
  if (!(value instanceof Float32Array)) return false;
  let sum = 0;
  for (let i = 0; i < value.length; i++) sum += value[i];
  return Number.isFinite(sum);
}

const isAbout = having({ version: isText, robot: isText });
const isPresence = having({ name: isText, threads: within(0, 1024), refusal: optional(isText) });
const isSetup = having({
  robot: isText,
  settings: having({}),
  scene: optional(having({ model: having({}) })),
});
const isTicket = having({
  id: matching(/^[\w-]{1,100}$/),
  kind: matching(/^(data|evaluation|recording)$/),
  task: Number.isSafeInteger,
  blend: within(0, 1),
  setup: isBlobName,
  policy: isBlobName,
});
const isResult = having({
  id: isText,
  // An error comes as a failed job.
  error: (value) => value === undefined,
  seconds: within(0, 1e6),
  failure: optional(isText),
  survival: within(0, 1e6),
  cost: isNumber,
  hamiltonian: isNumber,
  expertUse: (value) => Array.isArray(value) && value.length <= 1024 && value.every(isNumber),
  samples: isFiniteFloats,
  recording: optional(
    having({
      period: within(1e-6, 1e6),
      bodies: within(1, 1e6),
      poses: isFloats,
      roughness: optional(having({ seed: isNumber, floor: isNumber, height: isNumber })),
    }),
  ),
});

/** Each reader gives undefined for what does not pass. */
function read<T>(check: Check, parse: () => unknown): T | undefined {
  try {
    const value = parse();
    return check(value) ? (value as T) : undefined;
  } catch {
    return undefined;
  }
}

export const readAbout = (text: string): About | undefined => read(isAbout, () => JSON.parse(text));

export const readPresence = (text: string): Presence | undefined =>
  read(isPresence, () => text.length <= CLUSTER_LIMITS.noteBytes && JSON.parse(text));

export const readTicket = (data: unknown): Ticket | undefined => read(isTicket, () => data);

export const readSetup = ({ name, bytes }: Blob): TrainingSetup | undefined =>
  read(isSetup, () => nameOf(bytes) === name && unpack(bytes));

export const readPolicy = ({ name, bytes }: Blob): Float32Array | undefined =>
  read(isFloats, () => nameOf(bytes) === name && unpack(bytes));

export const readResult = (bytes: Uint8Array): JobResult | undefined =>
  read(isResult, () => bytes.length <= CLUSTER_LIMITS.blobBytes && unpack(bytes));
