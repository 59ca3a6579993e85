// rosapi's `*_details` services list each field's name, type and length, and the root type first.
import { quote } from '../../formats/problem.ts';
import { IDL_PRIMITIVES } from '../idl.ts';
import { fieldsOf, listOf, textOf } from '../untrusted.ts';

/** A length is -1 for one value and 0 for a sequence. Bounds do not change the bytes. */
function line(name: string, given: string, length: unknown): string {
  const isSequence = given.startsWith('sequence<') || length === 0;
  const base = /^(?:sequence<)?([\w/]*)/.exec(given)?.[1] ?? '';
  const brackets = isSequence
    ? '[]'
    : typeof length === 'number' && length > 0
      ? `[${length}]`
      : '';
  // Older servers give the names of Python's slots, which begin with an underscore.
  const bare = name.replace(/^_/, '');
  if (base === '' || !/^\w+$/.test(bare))
    throw new Error(`rosapi's field ${quote(name)} has no usable name or type.`);
  return `${IDL_PRIMITIVES.get(base) ?? base}${brackets} ${bare}`;
}

export function schemaFromTypedefs(typedefs: readonly unknown[]): string {
  return typedefs
    .map(fieldsOf)
    .flatMap(({ type, fieldnames, fieldtypes, fieldarraylen }, place) => [
      ...(place === 0 ? [] : ['===', `MSG: ${textOf(type).replace(/\s/g, '?')}`]),
      ...listOf(fieldnames).map((name, index) =>
        line(textOf(name), textOf(listOf(fieldtypes)[index]), listOf(fieldarraylen)[index]),
      ),
    ])
    .join('\n');
}
