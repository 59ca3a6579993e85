// A peer brings its own layouts and sizes, so each is checked before anything is allocated.
import { formatCount } from '../formats/limits.ts';
import { SourceError } from '../formats/problem.ts';
import { type Stamp, toSeconds } from '../network/stamp.ts';

export interface Header {
  stamp: Stamp;
  frame_id: string;
}

/** Why a message is skipped: a clause with no capital and no full stop. */
export class BadMessage extends Error {
  override readonly name = 'BadMessage';
}

/** The cause, for whatever a decoder threw. */
export function causeOf(error: unknown): string {
  if (error instanceof BadMessage) return error.message;
  if (error instanceof SourceError) return error.problem.cause;
  return 'its fields are not those of the standard type';
}

/** ROS 1 wrote `/base` for `base`. */
export function frameName(id: unknown): string {
  return typeof id === 'string' ? id.replace(/^\/+/, '') : '';
}

/** A missing frame is empty, and a missing time is 0. */
export function readHeader({ header }: { header?: Partial<Header> }): {
  frame: string;
  time: number;
} {
  const time = header?.stamp ? toSeconds(header.stamp) : 0;
  return { frame: frameName(header?.frame_id), time: Number.isFinite(time) ? time : 0 };
}

export function checkCounts(counts: Record<string, number>): void {
  for (const [name, value] of Object.entries(counts))
    if (!Number.isSafeInteger(value) || value < 0)
      throw new BadMessage(`its ${name} is ${value}, which is not a count`);
}

export function checkLimit(count: number, limit: number, things: string): void {
  if (count <= limit) return;
  throw new BadMessage(
    `it has ${formatCount(count)} ${things}, and the limit is ${formatCount(limit)}`,
  );
}

/** `what` is the subject of "need". */
export function checkLength(found: number, needed: number, what: string, unit = 'bytes'): void {
  if (found === needed) return;
  throw new BadMessage(
    `${what} need ${formatCount(needed)} ${unit}, but its data has ${formatCount(found)}`,
  );
}

export function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}
