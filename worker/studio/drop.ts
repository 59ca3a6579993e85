// What one drop may hold. docs/limits.md states the same numbers.
import { formatBytes, formatCount, MEGABYTE } from '../formats/limits.ts';
import { type Problem, SourceError } from '../formats/problem.ts';

export const DROP_LIMITS = { entries: 20_000, bytes: 1024 * MEGABYTE } as const;

/** A file that has not been read yet, with its path inside the drop. */
export interface DroppedFile {
  path: string;
  content: Blob;
}

/** An error cannot cross between threads with its fields, so a refusal is returned instead. */
export interface Refusal {
  problem: Problem;
}

const DROP_LESS = "Drop only the robot's or the world's own folder.";

export function isSkippedFolder(name: string): boolean {
  return name === '.git' || name === 'node_modules';
}

export function checkDropCount(entries: number, file: string): void {
  if (entries <= DROP_LIMITS.entries) return;
  const cause = `the drop holds more than ${formatCount(DROP_LIMITS.entries)} files and folders`;
  throw new SourceError({ file }, cause, DROP_LESS);
}

export function checkDropSize(bytes: number, file: string): void {
  if (bytes <= DROP_LIMITS.bytes) return;
  const cause = `with this one, the files come to more than ${formatBytes(DROP_LIMITS.bytes)}`;
  throw new SourceError({ file }, cause, DROP_LESS);
}

export function unreadable(file: string): SourceError {
  const remedy = 'Check that it still exists and that you may open it, then drop it again.';
  return new SourceError({ file }, 'the browser could not read this', remedy);
}

/** For a `catch`: a file's fault becomes a refusal, and any other is thrown on. */
export function refusal(error: unknown): Refusal {
  if (error instanceof SourceError) return { problem: error.problem };
  throw error;
}
