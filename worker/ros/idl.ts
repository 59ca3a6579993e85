// The part of OMG IDL that ROS 2 interfaces use, rewritten as a `ros2msg` schema.
// https://design.ros2.org/articles/idl_interface_definition.html
import { quote, SourceError } from '../formats/problem.ts';
import { isPrimitive } from '../messages/definition.ts';
import { definitionLines } from '../messages/parse.ts';
import { ROS_LIMITS } from './limits.ts';

/** IDL's names for the primitives that a `.msg` calls otherwise. */
export const IDL_PRIMITIVES: ReadonlyMap<string, string> = new Map([
  ['boolean', 'bool'],
  ['octet', 'byte'],
  ['wchar', 'uint16'],
  ['float', 'float32'],
  ['double', 'float64'],
  ['short', 'int16'],
  ['unsigned short', 'uint16'],
  ['long', 'int32'],
  ['unsigned long', 'uint32'],
  ['long long', 'int64'],
  ['unsigned long long', 'uint64'],
]);

/** Directives, and the headings between the files of a schema. */
const NOT_IDL = /^\s*(?:#|={3,}|IDL: )/;
const TOKEN = /\/\/.*|\/\*|\*\/|"(?:[^"\\]|\\.){0,65536}"|-?\d[\w.]*(?:[+-]\d+)?|[\w:]+|\S/g;

function tokenize(text: string, file: string): [line: number, token: string][] {
  const tokens: [number, string][] = [];
  let inComment = false;
  for (const [line, code] of definitionLines(text, file)) {
    if (!inComment && NOT_IDL.test(code)) continue;
    for (let at = 0; ;) {
      if (inComment) at = code.indexOf('*/', at);
      if (at < 0) break;
      TOKEN.lastIndex = at;
      const token = TOKEN.exec(code)?.[0];
      if (token === undefined) break;
      at = TOKEN.lastIndex;
      if (token === '/*' || token === '*/') inComment = token === '/*';
      else if (!token.startsWith('//')) tokens.push([line, token]);
      // An open quote would be sought to the end of the line again and again.
      if (token === '"') return tokens;
    }
  }
  return tokens;
}

export function schemaFromIdl(root: string, text: string): string {
  const file = `schema of ${root}`;
  const tokens = tokenize(text, file);
  /** By full name, as `pkg/msg/Name`: the lines of each message, and the type of each alias. */
  const structs = new Map<string, string[]>();
  const constants = new Map<string, string[]>();
  const aliases = new Map<string, string>();
  let at = 0;

  function refuse(cause: string): never {
    const line = tokens.at(Math.min(at, tokens.length) - 1)?.[0] ?? 1;
    throw new SourceError({ file, line }, cause, 'Give the type a .msg file.');
  }
  const next = (): string => tokens.at(at++)?.[1] ?? refuse('the IDL ends too soon');
  const skip = (token: string): boolean => tokens.at(at)?.[1] === token && ++at > 0;
  function expect(token: string): void {
    const found = next();
    if (found !== token) refuse(`expected ${quote(token)}, found ${quote(found)}`);
  }

  /** A number or a boolean as a `.msg` writes it. Nothing for a text or an expression. */
  function literal(words: string[]): string | undefined {
    const isPlain = words.length === 1 && /^(?:-?\d[\d.eE+-]*|TRUE|FALSE)$/.test(words[0]);
    return isPlain ? words[0].toLowerCase() : undefined;
  }

  function until(end: string): string[] {
    const words = [];
    while (!skip(end)) words.push(next());
    return words;
  }

  /** Gives the value of `@default`, if that is among them. */
  function annotations(): string | undefined {
    let value;
    while (skip('@')) {
      const name = next();
      if (['optional', 'mutable'].includes(name)) refuse(`@${name} is not plain CDR`);
      const words = skip('(') ? until(')') : [];
      if (name === 'default') value = literal(words.slice(words[0] === 'value' ? 2 : 0));
    }
    return value;
  }

  function sized(type: string, brackets: string): string {
    return type.endsWith(']') ? refuse('an array holds arrays') : type + brackets;
  }

  function type(scope: string[], isElement = false): string {
    let name = next();
    if (name === 'unsigned') name += ` ${next()}`;
    if (name.endsWith('long') && skip('long')) name += ' long';
    if (name === 'sequence') {
      if (isElement) refuse('an array holds arrays');
      expect('<');
      const element = type(scope, true);
      const bound = skip(',') ? `<=${next()}` : '';
      expect('>');
      return sized(element, `[${bound}]`);
    }
    if (name.endsWith('string') && skip('<')) return `${name}<=${until('>').join('')}`;
    if (IDL_PRIMITIVES.has(name) || isPrimitive(name)) return IDL_PRIMITIVES.get(name) ?? name;
    const path = name.split('::').filter(Boolean);
    const candidates = scope.map((_, up) => [...scope.slice(0, scope.length - up), ...path]);
    const known = candidates
      .map((each) => each.join('/'))
      .find((each) => aliases.has(each) || structs.has(each));
    const full = known ?? (path.length === 1 ? [...scope, ...path] : path).join('/');
    return aliases.get(full) ?? full;
  }

  function declarator(of: string): [name: string, type: string] {
    const name = next();
    let declared = of;
    while (skip('[')) declared = sized(declared, `[${until(']').join('')}]`);
    return [name, declared];
  }

  function members(scope: string[]): string[] {
    const lines = [];
    expect('{');
    while (!skip('}')) {
      const value = annotations();
      const of = type(scope);
      do {
        const [name, declared] = declarator(of);
        // rosidl's filler for a message with no fields, which the codec adds by itself.
        if (name !== 'structure_needs_at_least_one_member')
          lines.push(`${declared} ${name} ${declared.endsWith(']') ? '' : (value ?? '')}`);
      } while (skip(','));
      expect(';');
    }
    return lines;
  }

  function definition(scope: string[]): void {
    annotations();
    const keyword = next();
    const inScope = (name: string): string => [...scope, name].join('/');
    if (keyword === 'module') {
      const inner = [...scope, next()];
      if (inner.length > ROS_LIMITS.nesting) refuse('the modules nest too deeply');
      expect('{');
      while (!skip('}')) definition(inner);
    } else if (keyword === 'struct') structs.set(inScope(next()), members(scope));
    else if (keyword === 'typedef') {
      const [name, declared] = declarator(type(scope));
      aliases.set(inScope(name), declared);
    } else if (keyword === 'enum') {
      aliases.set(inScope(next()), 'uint32');
      until('}');
    } else if (keyword === 'const') {
      const [of, name, value] = [type(scope), next(), literal(until(';').slice(1))];
      const owner = scope.join('/').replace(/_Constants$/, '');
      const lines = constants.get(owner) ?? [];
      if (value !== undefined) lines.push(`${of} ${name}=${value}`);
      constants.set(owner, lines);
      return;
    } else refuse(`${quote(keyword)} is not part of the IDL that ROS 2 uses`);
    expect(';');
  }

  while (at < tokens.length) definition([]);
  if (!structs.has(root)) refuse(`there is no struct for ${quote(root)}`);
  const textOf = (name: string): string =>
    [...(constants.get(name) ?? []), ...(structs.get(name) ?? [])].join('\n');
  const others = [...structs.keys()].filter((name) => name !== root);
  return [textOf(root), ...others.map((name) => `===\nMSG: ${name}\n${textOf(name)}`)].join('\n');
}
