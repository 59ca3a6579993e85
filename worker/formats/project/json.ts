// A project's own small files.
import { type Check, mapping, mismatch, readChecked } from '../../learning/policy/data-checks.ts';
import { checkParameterFileSize } from '../../parameters/limits.ts';
import { bytesOf, fileAt, type ProjectFiles } from './project.ts';

/** It may be empty. */
export const anyText: Check<string> = (value, path) => {
  if (typeof value === 'string') return value;
  throw mismatch(value, path, 'text in quotes');
};

export function entriesOf<T>(check: Check<T>): Check<[string, T][]> {
  return (value, path) =>
    Object.entries(mapping(value, path)).map(([key, item]) => [key, check(item, [...path, key])]);
}

/** Throws if it would be too large to read again. */
export function jsonFile(path: string, data: unknown): [string, Blob] {
  const content = new Blob([JSON.stringify(data, undefined, 2), '\n']);
  checkParameterFileSize(content.size, path);
  return [path, content];
}

/** Nothing if there is no such file. A fault is a `SourceError` at its line. */
export async function readJson<T>(
  files: ProjectFiles,
  path: string,
  check: Check<T>,
): Promise<T | undefined> {
  const content = fileAt(files, path);
  if (!content) return undefined;
  checkParameterFileSize(content.size, path);
  return readChecked(await bytesOf(content), path, check);
}
