import { quote } from '../formats/problem.ts';
import { Fault } from './problems.ts';

export const WRITABLES = ['topic', 'service', 'action', 'parameter'] as const;
export type Writable = (typeof WRITABLES)[number];
/** Names as ROS has them. A parameter's is `/node/name`. */
export type Writes = Partial<Record<Writable, readonly string[]>>;

export const bare = (name: string): string => name.replace(/^\/+/, '');

/** `*` stands for any run of characters, slashes too. A leading slash makes no difference. */
export function matches(pattern: string, name: string): boolean {
  const [first, ...rest] = pattern.startsWith('*')
    ? pattern.split('*')
    : `/${bare(pattern)}`.split('*');
  const text = `/${bare(name)}`;
  const last = rest.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of rest) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** What may be written upstream. */
export class AllowList {
  /** Those of the profile that the bridge was started with or has guessed, never of an edited one. */
  ofProfile: Writes = {};
  readonly #patterns: Writes;

  constructor(patterns: Writes = {}) {
    this.#patterns = patterns;
  }

  refusal(kind: Writable, name: string): Fault | undefined {
    if (this.ofProfile[kind]?.includes(name)) return undefined;
    if (this.#patterns[kind]?.some((pattern) => matches(pattern, name))) return undefined;
    return new Fault(
      `The ${kind} ${quote(name)} is not on the bridge's allow-list.`,
      `Start the bridge with --allow-${kind} ${quote(name)}.`,
    );
  }
}
