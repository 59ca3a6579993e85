import { SourceError } from '../formats/problem.ts';
import { type Codec, createCodec, type DefinitionLookup } from './codec.ts';
import type { Field, MessageDefinition } from './definition.ts';
import { formatFieldType, formatMembers } from './format.ts';
import { type NumberedLine, parseMessage } from './parse-message.ts';
import { checkedTypeName, definitionLines } from './parse.ts';

const SEPARATOR = /^={3,}$/;

/** A codec from a peer's full schema text, which must hold every type that `others` does not. */
export function codecFromSchema(
  name: string,
  schemaText: string,
  others?: DefinitionLookup,
): Codec {
  const type = checkedTypeName(name, 'schema');
  const file = `schema of ${type}`;
  const sections: NumberedLine[][] = [[]];
  for (const entry of definitionLines(schemaText, file)) {
    if (SEPARATOR.test(entry[1].trim())) sections.push([]);
    else sections[sections.length - 1].push(entry);
  }
  const root = parseMessage(type, sections[0], file);
  const nested = new Map<string, MessageDefinition>();
  for (const [heading, ...lines] of sections.slice(1)) {
    if (!heading) continue;
    const [line, text] = heading;
    const named = /^MSG:\s*(\S+)$/.exec(text.trim())?.[1];
    if (!named) {
      const remedy = 'Follow each line of = with "MSG: package/Name".';
      throw new SourceError({ file, line }, 'a nested type has no name', remedy);
    }
    const definition = parseMessage(checkedTypeName(named, file, line), lines, file);
    const earlier = nested.get(definition.type);
    if (earlier && formatMembers(earlier).join('\n') !== formatMembers(definition).join('\n')) {
      const cause = `${definition.type} is defined twice, in different ways`;
      throw new SourceError({ file, line }, cause, 'Keep one of the two.');
    }
    nested.set(definition.type, definition);
  }
  return createCodec(root, (used) => nested.get(used) ?? others?.(used));
}

/**
 * The first field that differs, as in `"pose.x" is float64 here and float32 there`. The names of
 * the two roots, constants and defaults are not compared, since they do not change the bytes.
 */
export function firstDifference(ours: Codec, theirs: Codec): string | undefined {
  const compared = new Set<string>();

  function compare(here: Field[], there: Field[], prefix: string): string | undefined {
    for (let index = 0; index < Math.max(here.length, there.length); index++) {
      const [a, b] = [here.at(index), there.at(index)];
      const label = (field: Field): string =>
        `"${prefix}${field.name}" (${formatFieldType(field)})`;
      if (!a) return b && `${label(b)} is there and missing here`;
      if (!b) return `${label(a)} is here and missing there`;
      if (a.name !== b.name) return `${label(a)} here is ${label(b)} there`;
      const [typeHere, typeThere] = [formatFieldType(a), formatFieldType(b)];
      if (typeHere !== typeThere) {
        return `"${prefix}${a.name}" is ${typeHere} here and ${typeThere} there`;
      }
      const [innerHere, innerThere] = [ours.nested.get(a.type), theirs.nested.get(a.type)];
      if (!innerHere || !innerThere || compared.has(a.type)) continue;
      compared.add(a.type);
      const path = `${prefix}${a.name}${a.array ? '[]' : ''}.`;
      const difference = compare(innerHere.fields, innerThere.fields, path);
      if (difference) return difference;
    }
    return undefined;
  }

  return compare(ours.definition.fields, theirs.definition.fields, '');
}
