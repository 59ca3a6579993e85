// A project is a name and a set of files, alike in the browser's storage and in a zip.
// docs/projects.md describes the format, and lists the same limits.
import { formatBytes, formatCount, MEGABYTE } from '../limits.ts';
import { fold, segments } from '../paths.ts';
import { quote, SourceError } from '../problem.ts';

/** Raise it when an older reader would misread a project, or lose part of it by saving. */
export const PROJECT_FORMAT = 1;
export const INDEX_FILE = 'sultana-project.json';

export const PROJECT_LIMITS = {
  files: 20_000,
  /** A zip without zip64 ends at 4,096 MB. */
  bytes: 4000 * MEGABYTE,
  pathCharacters: 1024,
  nameCharacters: 100,
} as const;

/** By path, with `/`. */
export type ProjectFiles = ReadonlyMap<string, Blob>;

export interface ProjectCheckpoint {
  checkpoint: Blob;
  looks?: Blob;
  kind: string;
  robot: string;
  iteration: number;
  iterations: number;
  savedAt: number;
}

export interface Project {
  name: string;
  files: ProjectFiles;
  checkpoints: ProjectCheckpoint[];
}

export function checkProjectFormat(format: number, file: string): void {
  if (format <= PROJECT_FORMAT) return;
  const cause = `a newer Sultana saved this project in format ${format}, and this one reads up to ${PROJECT_FORMAT}`;
  throw new SourceError({ file }, cause, 'Update Sultana.');
}

export function checkProjectSize(files: readonly { size: number }[], file: string): void {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const over =
    files.length > PROJECT_LIMITS.files
      ? `${formatCount(PROJECT_LIMITS.files)} files`
      : bytes > PROJECT_LIMITS.bytes && formatBytes(PROJECT_LIMITS.bytes);
  if (!over) return;
  const remedy = 'Take checkpoints, policies or point clouds out of it.';
  throw new SourceError({ file }, `the project is over the limit of ${over}`, remedy);
}

/** With `/`. One that could lead out of the folder that a zip is unpacked into is refused. */
export function insidePath(path: string, file: string): string {
  const fault =
    path.length > PROJECT_LIMITS.pathCharacters
      ? `is over the limit of ${formatCount(PROJECT_LIMITS.pathCharacters)} characters`
      : (/^([\\/]|\w:)/.test(path) || segments(path).includes('..')) && 'leads out of the project';
  if (!fault) return segments(path).join('/');
  throw new SourceError(
    { file },
    `the path ${quote(path)} ${fault}`,
    'Rename or remove that file.',
  );
}

/** One line, within the limit. */
export function projectName(typed: string): string {
  const line = typed.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return Array.from(line).slice(0, PROJECT_LIMITS.nameCharacters).join('').trim() || 'Untitled';
}

/** In any letter case. An exact match wins. */
export function fileAt(files: ProjectFiles, path: string): Blob | undefined {
  const wanted = fold(segments(path).join('/'));
  return files.get(path) ?? [...files].find(([held]) => fold(held) === wanted)?.[1];
}

export function neededFile(files: ProjectFiles, path: string, namedIn: string): Blob {
  const content = fileAt(files, path);
  if (content) return content;
  const cause = `the project has no file ${quote(path)}`;
  throw new SourceError({ file: namedIn }, cause, 'Put it back, or take out what names it.');
}

export function isIn(folder: string, path: string): boolean {
  return fold(path).startsWith(`${folder}/`);
}

export async function bytesOf(content: Blob): Promise<Uint8Array> {
  return new Uint8Array(await content.arrayBuffer());
}
