// The record of the public surface: sorted lines, each a promise. docs/promises.md has the rules.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listAdmission } from './surface/admission.ts';
import { listCommands, listMessages, listRobots } from './surface/built.ts';
import { listDeclarations } from './surface/declarations.ts';

/** Each lists what the build under `root` offers. */
export const PARTS: Record<string, (root: string) => string[] | Promise<string[]>> = {
  library: listDeclarations,
  commands: listCommands,
  messages: listMessages,
  robot: listRobots,
  server: listAdmission,
};

export const fileOf = (part: string): string => join(import.meta.dirname, `record/${part}.txt`);

export function recorded(part: string): string[] {
  const file = fileOf(part);
  return existsSync(file) ? readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean) : [];
}

export async function offered(
  part: string,
  root = join(import.meta.dirname, '..'),
): Promise<string[]> {
  return [...new Set(await PARTS[part](root))].sort();
}

/**
 * Matches the lines that keep this promise. A parameter may be renamed or become optional, and
 * optional parameters and fields may be added at the end of a list.
 */
function keepers(promise: string): RegExp {
  const pattern = promise
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/(?<=\\\(|, )\w+(\\\?)?: /g, (_, mark) => `\\w+\\?${mark ? '' : '?'}: `)
    .replace(/\\\)(?=:| =>|$)/g, '(?:(?:, )?\\w+\\?: .+)?\\)')
    .replace(/; \\\}/g, ';(?: \\w+\\?: [^;]+;)* \\}');
  return new RegExp(`^${pattern}$`);
}

/** The promises that `now` breaks. A new option that must be given breaks every caller. */
export function broken(promises: string[], now: string[]): string[] {
  const [kept, known] = [new Set(now), new Set(promises)];
  const added = now.filter((line) => !known.has(line));
  const dropped = promises.filter(
    (line) => !kept.has(line) && !added.some((other) => keepers(line).test(other)),
  );
  const demanded = added.filter((line) => {
    const [, owner] = /^(\w+Options\.)\w+: /.exec(line) ?? [];
    return owner && promises.some((promise) => promise.startsWith(owner));
  });
  return [
    ...dropped.map((line) => `gone: ${line}`),
    ...demanded.map((line) => `now required: ${line}`),
  ];
}
