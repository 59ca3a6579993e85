// Message, service and action files that were dropped on the studio.
import { create } from 'zustand';
import { warning } from '../../worker/formats/problem.ts';
import {
  addDefinitionFiles,
  type DefinitionFile,
  unusable,
} from '../../worker/messages/message-files.ts';
import { network } from './network.ts';
import { report } from './problems.ts';

/** More missing types than this are counted, and not named, in one problem. */
const NAMED = 10;

interface DefinitionsState {
  /** Every type that has been added. It is a new list after each drop. */
  added: readonly string[];
  /** The text of each of those, and of any that cannot be used yet. */
  texts: ReadonlyMap<string, string>;
  /** What the last drop brought, until that is dismissed. */
  latest?: { types: string[]; missing: string[] };
}

export const useDefinitions = create<DefinitionsState>(() => ({ added: [], texts: new Map() }));

export function addDefinitions(files: readonly DefinitionFile[]): void {
  const { types, missing, texts, problems } = addDefinitionFiles(network.registry, files);
  const incomplete = (missing.length > 0 ? types : []).flatMap((type) => {
    const lacks = network.registry.missing(type);
    if (lacks.length === 0) return [];
    const more = lacks.length > NAMED ? ` and ${lacks.length - NAMED} more` : '';
    const cause = `it cannot be used without ${lacks.slice(0, NAMED).join(', ')}${more}`;
    return warning({ file: type }, cause, 'Drop the package that defines what is missing.');
  });
  report(...problems, ...incomplete);
  useDefinitions.setState((before) => ({
    added: [...new Set([...types, ...before.added])],
    texts: new Map([...before.texts, ...texts]),
    latest: types.length > 0 ? { types, missing } : undefined,
  }));
}

/** With texts that a registry is known to take. */
export function replaceDefinitions(texts: ReadonlyMap<string, string>): void {
  for (const type of useDefinitions.getState().texts.keys()) network.registry.remove(type);
  for (const [type, text] of texts) network.registry.add(type, text);
  const added = [...texts.keys()].filter(
    (type) => network.registry.missing(type).length > 0 || !unusable(network.registry, type, type),
  );
  useDefinitions.setState({ added, texts, latest: undefined });
}

export function dismissDefinitions(): void {
  useDefinitions.setState({ latest: undefined });
}
