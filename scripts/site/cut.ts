/** Replaces what must be there, so that a change in a file stops the build and is not passed over. */
export function cut(code: string, pattern: RegExp | string, replacement = ''): string {
  const changed = code.replace(pattern, replacement);
  if (changed === code) throw new Error(`The file has changed, and no longer has ${pattern}.`);
  return changed;
}
