// The editor's one draft is a profile's text. Its form reads and edits that, and keeps its comments.
import { isCollection, parseDocument } from 'yaml';
import { type Profile, readProfile } from '../../worker/bridge/profile/profile.ts';
import { formatProblem, SourceError } from '../../worker/formats/problem.ts';
import type { Endpoint } from '../../worker/network/directory.ts';

export type Path = readonly (string | number)[];

/** With its line and cause. */
export function faultOf(text: string): string | undefined {
  try {
    readProfile(text, 'Profile');
    return undefined;
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return formatProblem(error.problem).replace(/^Profile:(\d+)(:\d+)?/, 'Line $1');
  }
}

/** Gives the text at each path. Nothing if the draft is too broken for a form. */
export function readerOf(text: string): ((path: Path) => string) | undefined {
  const document = parseDocument(text);
  if (document.errors.length > 0 || !isCollection(document.contents)) return undefined;
  return (path) => {
    const value = document.getIn(path);
    return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  };
}

/** An absent value removes its key. Throws a `RangeError` if the text has no place for it. */
export function withValues(text: string, ...edits: [path: Path, value: unknown][]): string {
  const document = parseDocument(text);
  for (const [path, value] of edits) {
    try {
      if (value !== undefined) document.setIn(path, document.createNode(value, { flow: true }));
      else if (document.hasIn(path)) document.deleteIn(path);
    } catch {
      throw new RangeError(`Mend “${path[0]}” in the text first.`);
    }
  }
  return document.toString({ flowCollectionPadding: false });
}

export interface RosName {
  name: string;
  type: string;
}

/** The robot's own topics and services, without those that the bridge has made or renamed. */
export function rosNames(endpoints: readonly Endpoint[], active: Profile): RosName[] {
  const mapped = new Map(Object.entries({ ...active.topics, ...active.services }));
  const names = endpoints.flatMap(({ kind, name, type }): RosName[] => {
    if (kind !== 'publisher' && kind !== 'service') return [];
    if (name.startsWith('ros/')) return [{ name: name.slice('ros'.length), type }];
    const isOurs =
      /^(bridge|control|parameters)\/|^stop$/.test(name) || type.startsWith('sultana_');
    const isAlias = (mapped.get(name) ?? `/${name}`) !== `/${name}`;
    return isOurs || isAlias ? [] : [{ name: `/${name}`, type }];
  });
  return [...new Map(names.map((one) => [one.name + one.type, one])).values()];
}
