// YAML as a tree of text with its places, aliases resolved. What a word means is decided later.
import { Composer, CST, isAlias, isMap, isSeq, Lexer, LineCounter, Parser } from 'yaml';
import type { ParsedNode, Scalar, YAMLError, YAMLMap } from 'yaml';
import { formatCount } from '../formats/limits.ts';
import { quote, SourceError, type SourceLocation } from '../formats/problem.ts';
import { decodeText, normalizeText } from '../formats/text.ts';
import { checkParameterFileSize, PARAMETER_LIMITS } from './limits.ts';

interface Placed {
  /** Offsets of the node's own text, without its anchor, tag or comments. */
  start: number;
  end: number;
  anchored: boolean;
  /** Set where an alias stands for the node: the offsets of the alias. */
  alias?: { start: number; end: number };
}

export interface YamlScalar extends Placed {
  kind: 'scalar';
  text: string;
  /** Unquoted and not tagged as a string, so it may be a number or a boolean. */
  plain: boolean;
  /** Tagged `!!float`. */
  float?: boolean;
}

export interface YamlList extends Placed {
  kind: 'list';
  flow: boolean;
  items: YamlNode[];
}

export interface YamlMap extends Placed {
  kind: 'map';
  flow: boolean;
  /** Those that `<<` brings in come first. A key that is written twice is here twice. */
  pairs: YamlPair[];
}

export interface YamlPair {
  key: YamlScalar;
  value: YamlNode;
  merged?: boolean;
}

export type YamlNode = YamlScalar | YamlList | YamlMap;

export interface YamlFile {
  text: string;
  /** The documents that are not empty. */
  roots: YamlNode[];
  locate: (offset: number) => SourceLocation;
}

const TAGS = /^(?:!|tag:yaml\.org,2002:(?:str|int|float|bool|null|seq|map|merge))$/;

export function parseYaml(content: string | Uint8Array, file: string): YamlFile {
  checkParameterFileSize(content.length, file);
  const text = typeof content === 'string' ? normalizeText(content) : decodeText(content);
  const lines = new LineCounter();
  lines.addNewLine(0);
  const locate = (offset: number): SourceLocation => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  checkNodeCount(text, file);
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, merge: false });
  const builder = new TreeBuilder(locate);
  const roots: YamlNode[] = [];
  for (const document of composer.compose(tokens(text, lines, locate), true, text.length)) {
    const [error] = document.errors;
    if (error) throw syntaxError(error, text, locate);
    const root = builder.build(document.contents, 0, 0);
    if (root.kind !== 'scalar' || root.text !== '') roots.push(root);
  }
  return { text, roots, locate };
}

export function isNull(node: YamlNode): boolean {
  return node.kind === 'scalar' && node.plain && /^(?:|~|null|Null|NULL)$/.test(node.text);
}

/** The lexer alone is many times faster than the parser, which takes seconds to reach the limit. */
function checkNodeCount(text: string, file: string): void {
  const most = PARAMETER_LIMITS.nodes;
  if (text.length <= most) return;
  // The tree has at least as many nodes as each of these.
  let [values, items, inPairs] = [0, 0, 0];
  let [line, isText] = [1, false];
  for (const lexeme of new Lexer().lex(text)) {
    if (isText || `"'*[{`.includes(lexeme[0])) values++;
    else if (lexeme === ',' || lexeme === '-') items++;
    else if (lexeme === ':') inPairs += 2;
    if (Math.max(values, items, inPairs) > most) throw tooMany('nodes', { file, line });
    isText = lexeme === CST.SCALAR;
    for (let at = -1; (at = lexeme.indexOf('\n', at + 1)) >= 0;) line++;
  }
}

/** The composer recurses, so depth is checked as the tokens come, before it sees them. */
function* tokens(
  text: string,
  lines: LineCounter,
  locate: YamlFile['locate'],
): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  let previous = '';
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      // The first error is the one reported, and what follows may be a million more.
      if (token.type === 'error') return;
    }
    if (lexeme === ',' && previous === ',') {
      throw new SourceError(
        locate(parser.offset - 1),
        'two commas have nothing between them',
        'Remove one.',
      );
    }
    if (lexeme.trim() !== '') previous = lexeme;
    // The stack also holds the document and the scalar being read.
    if (parser.stack.length > PARAMETER_LIMITS.depth + 2) throw tooDeep(locate(parser.offset));
    if (lexeme.includes('\0')) {
      throw new SourceError(locate(parser.offset), 'this is not text', 'Choose a YAML file.');
    }
  }
  yield* parser.end();
}

function tooMany(unit: keyof Cost, location: SourceLocation): SourceError {
  const what = unit === 'nodes' ? 'keys and values' : unit;
  const cause = `the file has more than ${formatCount(PARAMETER_LIMITS[unit])} ${what}`;
  return new SourceError(location, cause, 'Split it, or repeat less through aliases.');
}

function tooDeep(location: SourceLocation): SourceError {
  const cause = `keys are nested more than ${PARAMETER_LIMITS.depth} deep`;
  return new SourceError(location, cause, 'Flatten the file.');
}

/** Text that is copied from a web page often has them, and YAML takes them for letters. */
function spaceError(location: SourceLocation): SourceError {
  return new SourceError(location, 'there is a no-break space here', 'Type a plain space instead.');
}

function syntaxError(
  { code, message, pos }: YAMLError,
  text: string,
  locate: YamlFile['locate'],
): SourceError {
  const space = text.slice(pos[0], pos[1]).indexOf(':\u00a0');
  if (space >= 0) return spaceError(locate(pos[0] + space + 1));
  const remedy =
    code === 'TAB_AS_INDENT'
      ? 'Indent with spaces.'
      : 'Check the indentation, brackets and quotes, and quote text that holds a colon.';
  const cause = `this is not valid YAML: ${message.split('\n')[0].slice(0, 200)}`;
  return new SourceError(locate(pos[0]), cause, remedy);
}

/** An alias shares its node, and is charged what a copy would cost. */
class TreeBuilder {
  readonly #locate: YamlFile['locate'];
  readonly #anchors = new Map<string, { node: YamlNode; cost: Cost; height: number }>();
  readonly #spent: Cost = { nodes: 0, characters: 0 };
  #deepest = 0;

  constructor(locate: YamlFile['locate']) {
    this.#locate = locate;
  }

  /** `fallback` is the offset to give a value that is left out altogether. */
  build(source: ParsedNode | null, depth: number, fallback: number): YamlNode {
    const [start, end] = source?.range ?? [fallback, fallback];
    if (!source) return { kind: 'scalar', text: '', plain: true, start, end, anchored: false };
    if (isAlias(source)) {
      const target = this.#anchors.get(source.source);
      if (!target) {
        const cause = `the alias ${quote(`*${source.source}`)} has no finished anchor before it`;
        throw new SourceError(this.#locate(start), cause, 'Define it above, or quote the text.');
      }
      this.#charge(target.cost, depth + target.height, start);
      return { ...target.node, alias: { start, end } };
    }
    if (source.tag && !TAGS.test(source.tag)) {
      const cause = `the tag ${quote(source.tag)} is not supported`;
      throw new SourceError(this.#locate(start), cause, 'Write the plain value.');
    }
    const [before, deepest] = [{ ...this.#spent }, this.#deepest];
    this.#deepest = depth;
    if (source.anchor) this.#anchors.delete(source.anchor);
    const node = this.#content(source, depth, { start, end, anchored: Boolean(source.anchor) });
    this.#charge(
      { nodes: 1, characters: node.kind === 'scalar' ? node.text.length : 0 },
      depth,
      start,
    );
    if (source.anchor) {
      const nodes = this.#spent.nodes - before.nodes;
      const characters = this.#spent.characters - before.characters;
      const height = this.#deepest - depth;
      this.#anchors.set(source.anchor, { node, cost: { nodes, characters }, height });
    }
    this.#deepest = Math.max(this.#deepest, deepest);
    return node;
  }

  #content(source: ParsedNode, depth: number, place: Placed): YamlNode {
    if (isMap(source)) return this.#map(source, depth, place);
    if (isSeq(source)) {
      const items = source.items.map((item) => this.build(item, depth + 1, place.start));
      const [flow, last] = [Boolean(source.flow), items.at(-1)];
      const end = flow || !last ? place.end : (last.alias ?? last).end;
      return { kind: 'list', flow, items, ...place, end };
    }
    const { type, tag = '', source: text } = source as Scalar.Parsed;
    const plain = tag ? !/(?:!|:str)$/.test(tag) : type === 'PLAIN';
    return { kind: 'scalar', text, plain, float: tag.endsWith(':float'), ...place };
  }

  #map(source: YAMLMap.Parsed, depth: number, place: Placed): YamlMap {
    const own: YamlPair[] = [];
    const inherited: YamlPair[] = [];
    let end = place.start;
    for (const item of source.items) {
      const key = this.build(item.key, depth + 1, end);
      const value = this.build(item.value, depth + 1, key.end);
      end = (value.alias ?? value).end;
      if (key.kind !== 'scalar' || key.text === '') {
        const remedy = 'Give it a name, and fill in any {{template}} first.';
        throw new SourceError(this.#locate(key.start), 'a key is not a name', remedy);
      }
      if (key.plain && key.text.startsWith('\u00a0')) throw spaceError(this.#locate(key.start));
      if (key.text !== '<<' || !key.plain) own.push({ key, value });
      else
        for (const map of this.#mergedMaps(key, value))
          map.pairs.forEach((pair) => inherited.push(pair));
    }
    // A map's own keys win over merged ones, and an earlier merge over a later.
    const taken = new Set(own.map(({ key }) => key.text));
    const merged = inherited
      .filter(({ key }) => !taken.has(key.text) && taken.add(key.text))
      .map((pair) => ({ ...pair, merged: true }));
    const flow = Boolean(source.flow);
    return { kind: 'map', flow, pairs: [...merged, ...own], ...place, end: flow ? place.end : end };
  }

  #mergedMaps(key: YamlScalar, value: YamlNode): YamlMap[] {
    const maps = value.kind === 'list' ? value.items : [value];
    if (maps.every((map) => map.kind === 'map')) return maps;
    throw new SourceError(this.#locate(key.start), '<< merges only mappings', 'Write <<: *name.');
  }

  #charge(cost: Cost, depth: number, offset: number): void {
    this.#deepest = Math.max(this.#deepest, depth);
    if (depth > PARAMETER_LIMITS.depth) throw tooDeep(this.#locate(offset));
    for (const unit of ['nodes', 'characters'] as const) {
      this.#spent[unit] += cost[unit];
      if (this.#spent[unit] > PARAMETER_LIMITS[unit]) throw tooMany(unit, this.#locate(offset));
    }
  }
}

interface Cost {
  nodes: number;
  characters: number;
}
