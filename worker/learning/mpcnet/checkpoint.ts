// All that a training needs to go on: "SULTCKPT", a version, a CRC-32 of the rest, and the packed state.
import { crc32 } from '../../formats/crc32.ts';
import { SourceError } from '../../formats/problem.ts';
import type { Scalars, Totals } from './events.ts';
import type { TrainingSetup } from './jobs.ts';
import { pack, unpack } from './pack.ts';

const MAGIC = new TextEncoder().encode('SULTCKPT');
/** Raise it when an older reader would misread a checkpoint. */
const VERSION = 1;
const [VERSION_AT, CHECKSUM_AT, BODY_AT] = [8, 12, 16];

/** Tasks that were handed out with one copy of the policy, and whose samples are not yet in the memory. */
export interface OpenRound {
  round: number;
  blend: number;
  parameters: Float32Array;
  tasks: number[];
}

export interface LearnerState extends Record<'parameters' | 'mean' | 'meanSquare', Float32Array> {
  iteration: number;
  /** The replay memory, oldest first. A finished training keeps none. */
  samples: Float32Array[];
}

export interface Checkpoint {
  setup: TrainingSetup;
  learner: LearnerState;
  /** How many rounds were handed out. */
  rounds: number;
  open: OpenRound[];
  totals: Totals;
  history: Scalars[];
}

export function writeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  const bytes = pack(checkpoint, BODY_AT);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(VERSION_AT, VERSION, true);
  view.setUint32(CHECKSUM_AT, crc32(bytes.subarray(BODY_AT)), true);
  return bytes;
}

/** Throws a `SourceError`. */
export function readCheckpoint(bytes: Uint8Array, file: string): Checkpoint {
  const refusal = (cause: string, remedy = 'Use another copy, or train from the start.'): Error =>
    new SourceError({ file }, cause, remedy);
  if (bytes.length < BODY_AT || MAGIC.some((byte, i) => bytes[i] !== byte))
    throw refusal('this is not a checkpoint of a training');
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const version = view.getUint32(VERSION_AT, true);
  if (version > VERSION)
    throw refusal(
      `a newer Sultana wrote this checkpoint in format ${version}, and this one reads up to ${VERSION}`,
      'Update Sultana.',
    );
  const body = bytes.subarray(BODY_AT);
  if (version < 1 || crc32(body) !== view.getUint32(CHECKSUM_AT, true) || body.length === 0)
    throw refusal('the checkpoint is damaged: its checksum is wrong');
  return unpack(body) as Checkpoint;
}
