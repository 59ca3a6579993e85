import { isClutter, isManifest } from '../formats/files.ts';
import { readPackageName } from '../formats/package-manifest.ts';
import { ancestors, extension, fileName, folderOf, stem } from '../formats/paths.ts';
import { type Problem, quote, SourceError, warning } from '../formats/problem.ts';
import { decodeText } from '../formats/text.ts';
import { MessageError } from './message-error.ts';
import type { MessageRegistry } from './registry.ts';
import { isTypeName, messageTypesOf } from './type-name.ts';

export interface DefinitionFile {
  path: string;
  bytes: Uint8Array;
}

export interface AddedDefinitions {
  /** The messages, services and actions that were read, by their full names. */
  types: string[];
  /** What they use that is still not defined. */
  missing: string[];
  /** Of each type that the registry took. */
  texts: Map<string, string>;
  problems: Problem[];
}

/** The package of a file that lies in none. */
const LOOSE_PACKAGE = 'local_msgs';
const KIND = /^(?:msg|srv|action)$/i;

export function isDefinitionFile(path: string): boolean {
  return KIND.test(extension(path)) && !isClutter(path);
}

/** Adds every definition among `files`, named by any `package.xml` there. The rest are ignored. */
export function addDefinitionFiles(
  registry: MessageRegistry,
  files: readonly DefinitionFile[],
): AddedDefinitions {
  const problems: Problem[] = [];
  const packages = packageNames(files, problems);
  const added = new Map<string, { path: string; text: string }>();
  for (const { path, bytes } of files.filter((file) => isDefinitionFile(file.path))) {
    try {
      const type = typeOfFile(path, packages);
      const text = decodeText(bytes);
      const first = added.get(type);
      if (!first) {
        registry.add(checkedFileType(type, path), text, path);
        added.set(type, { path, text });
      } else if (first.text !== text) {
        const cause = `${type} is already defined by ${quote(first.path)}, so this file is skipped`;
        problems.push(warning({ file: path }, cause, 'Keep one of the two.'));
      }
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      problems.push(error.problem);
    }
  }

  const types: string[] = [];
  const missing = new Set<string>();
  for (const [type, { path }] of added) {
    const lacks = registry.missing(type);
    for (const name of lacks) missing.add(name);
    const problem = lacks.length === 0 && unusable(registry, type, path);
    if (problem) problems.push(problem);
    else types.push(type);
  }
  const texts = new Map([...added].map(([type, { text }]) => [type, text]));
  return { types: types.sort(), missing: [...missing].sort(), texts, problems };
}

/** Why a type whose parts are all there has no codec: it contains itself, or is past a limit. */
export function unusable(
  registry: MessageRegistry,
  type: string,
  file: string,
): Problem | undefined {
  try {
    for (const message of messageTypesOf(type)) registry.codec(message);
    return undefined;
  } catch (error) {
    if (!(error instanceof MessageError)) throw error;
    const cause = error.message.replace(/^C(.*)\.$/s, 'c$1');
    return { file, severity: 'error', cause, remedy: 'Change the fields that lead to this.' };
  }
}

/** The name in each `package.xml`, by its folder. */
export function packageNames(
  files: readonly DefinitionFile[],
  problems: Problem[] = [],
): Map<string, string> {
  const names = new Map<string, string>();
  for (const { path, bytes } of files.filter((file) => isManifest(file.path))) {
    let name: string | undefined;
    try {
      name = readPackageName(bytes, path);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      const cause = `${error.problem.cause}, so the package takes its folder's name`;
      problems.push({ ...error.problem, severity: 'warning', cause });
    }
    names.set(folderOf(path), name || fileName(folderOf(path)));
  }
  return names;
}

/** The package is the nearest manifest's, or else the folder above `msg`, `srv` or `action`. */
export function typeOfFile(path: string, packages: ReadonlyMap<string, string>): string {
  const home = ancestors(path).find((folder) => packages.has(folder));
  const written = home === undefined ? packageFolder(path) : (packages.get(home) ?? '');
  const name = written.replace(/\W/g, '_').replace(/^[\d_]+/, '') || LOOSE_PACKAGE;
  return `${name}/${extension(path)}/${stem(path)}`;
}

function packageFolder(path: string): string {
  const folder = fileName(folderOf(path));
  if (KIND.test(folder)) return fileName(folderOf(folderOf(path)));
  return /_(?:msgs|srvs|interfaces)$/i.test(folder) ? folder : '';
}

export function checkedFileType(type: string, file: string): string {
  if (isTypeName(type)) return type;
  throw new SourceError(
    { file },
    `${quote(stem(file))} cannot be the name of a type`,
    'Rename the file, using a letter and then letters and digits.',
  );
}
