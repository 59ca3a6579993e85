// Templates are expanded on the element tree, not on the text, so that every error keeps the line
// of the user's file, and a parameter's text can never become markup.
import { Budget } from '../budget.ts';
import { ElementReader } from '../element-reader.ts';
import { isLiteral } from '../format-version.ts';
import { LIMITS } from '../limits.ts';
import { MissingParametersError, quote, SourceError, type SourceLocation } from '../problem.ts';
import { attribute, childrenNamed, type XmlElement } from '../xml.ts';
import { evaluateBraces } from './expression.ts';

export type Params = Readonly<Record<string, string | number>>;

export interface TemplateOptions {
  /** Values for a template's `@@name`, and for xacro's arguments. */
  params?: Params;
}

/** Parameters by name, longest name first. */
type Scope = readonly (readonly [name: string, value: string])[];

const MARK = '@@';
const PARAMETER = /@@([\p{L}\p{N}_]*)/gu;
/** Attributes that hold names and paths. All others hold numbers. */
const TEXTUAL =
  /name|link|joint|body|frame|reference|type|key|follow|material|module|path|dir|png|text/i;
/** Xacro, JSON or YAML, and a GUID. A reader that wants a number there will say so. */
const FOREIGN_BRACES = /\$\{|[:"']|\{[\da-f]{8}-[\da-f]{4}-/i;

/** Expands `@@name`, `<params>`, `<array>` and `{…}` in the files of one load, on one budget. */
export class Templates {
  readonly #given: Scope;
  readonly #unset = new Map<string, SourceLocation>();
  readonly #visited = new Set<XmlElement>();
  readonly #elements = new Budget(LIMITS.templateElements, 'repeated elements');
  readonly #characters = new Budget(LIMITS.templateCharacters, 'characters of repeated text');

  constructor(params: Params = {}) {
    const entries = Object.entries(params).map(([name, value]) => [name, String(value)] as const);
    this.#given = entries.sort(byLength);
  }

  /** An attribute that needs an unset parameter is left as it is: see `refuseUnset`. */
  expand(root: XmlElement): XmlElement {
    if (isLiteral(root)) return root;
    let scope = this.#given;
    for (const element of childrenNamed(root, 'params').flatMap(({ children }) => children)) {
      const { value, location } = element.attributes.get('value') ?? refuseValueless(element);
      // An unset parameter in it is reported already, so any stand-in will do.
      const text = this.#substitute(value, location, scope, true) ?? '1';
      scope = this.#define(scope, element.name, text, location);
    }
    const children = root.children.filter(({ name }) => name !== 'params');
    return {
      ...root,
      attributes: this.#attributes(root, scope),
      children: this.#expandAll(children, scope),
    };
  }

  /** Call once every file is expanded, so that one refusal names all that is unset. */
  refuseUnset(): void {
    const [first] = this.#unset.values();
    if (first) throw new MissingParametersError(first, [...this.#unset.keys()]);
  }

  #expandAll(
    elements: readonly XmlElement[],
    scope: Scope,
    output: XmlElement[] = [],
  ): XmlElement[] {
    for (const element of elements) {
      this.#charge(element);
      const attributes = this.#attributes(element, scope);
      if (element.name === 'array') this.#repeat({ ...element, attributes }, scope, output);
      else
        output.push({ ...element, attributes, children: this.#expandAll(element.children, scope) });
    }
    return output;
  }

  #repeat(array: XmlElement, scope: Scope, output: XmlElement[]): void {
    const reader = new ElementReader(array, []);
    const name = reader.requiredText('idx').replace(/^@@/, '');
    if (!/^[\p{L}\p{N}_]+$/u.test(name)) {
      reader.refuse(`array idx ${quote(name)} is no name`, 'Write one such as "@@i".', 'idx');
    }
    const { start, count, increment } = readRange(reader);
    if (count > 1) {
      // The first round may be free.
      const round = leastCost(array.children, scope);
      this.#elements.check((count - 1) * Math.max(1, round.elements), array.location);
      this.#characters.check((count - 1) * round.characters, array.location);
    }
    for (let i = 0; i < count && array.children.length > 0; i++) {
      const inner = this.#define(scope, name, String(start + i * increment), array.location);
      this.#expandAll(array.children, inner, output);
    }
  }

  #define(scope: Scope, name: string, value: string, location: SourceLocation): Scope {
    this.#characters.spend(scope.length, location);
    // The sort is stable, so the new entry hides an older one of its name.
    return [[name, value] as const, ...scope].sort(byLength);
  }

  /** What a file spells out is bounded by its size, so only a second use costs anything. */
  #charge(element: XmlElement): void {
    if (this.#visited.has(element)) {
      this.#elements.spend(1, element.location);
      this.#characters.spend(characterCount(element), element.location);
    }
    this.#visited.add(element);
  }

  #attributes({ name, attributes }: XmlElement, scope: Scope): XmlElement['attributes'] {
    let expanded = attributes;
    for (const [key, { value, location }] of attributes) {
      if (!/@@|\{/.test(value) || (name === 'array' && key === 'idx')) continue;
      const textual = TEXTUAL.test(key) || name === 'include';
      const text = this.#substitute(value, location, scope, textual);
      if (text === undefined) continue;
      if (expanded === attributes) expanded = new Map(attributes);
      expanded.set(key, {
        value: (textual ? evaluateName : evaluateNumbers)(text, location),
        location,
      });
    }
    return expanded;
  }

  /** Undefined if a parameter is unset. */
  #substitute(
    text: string,
    location: SourceLocation,
    scope: Scope,
    textual: boolean,
  ): string | undefined {
    let result = '';
    let end = 0;
    let complete = true;
    for (const { 1: word, index } of text.matchAll(PARAMETER)) {
      if (word === '') {
        throw new SourceError(
          location,
          `"@@" in ${quote(text)} names no parameter`,
          'Write "@@name".',
        );
      }
      const start = index + MARK.length;
      const position = scope.findIndex(([name]) => name !== '' && text.startsWith(name, start));
      const [name, value] = scope[position] ?? [];
      this.#characters.spend(
        (value?.length ?? 0) + (position < 0 ? scope.length : position),
        location,
      );
      // In "leg@@i_foot" the index is followed by text, but among numbers "@@inner" is a name of its own.
      if (position < 0 || (!textual && isNumeric(value) && name.length < word.length)) {
        if (!this.#unset.has(word)) this.#unset.set(word, location);
        complete = false;
      } else {
        result += text.slice(end, index) + value;
        end = start + name.length;
      }
    }
    return complete ? result + text.slice(end) : undefined;
  }
}

/** Whether an expanded text still waits for a parameter. */
export function isUnexpanded(text: string | undefined): boolean {
  return text?.includes(MARK) ?? false;
}

function byLength([a]: Scope[number], [b]: Scope[number]): number {
  return b.length - a.length;
}

function isNumeric(value: string): boolean {
  return !Number.isNaN(Number(value));
}

function characterCount({ attributes }: XmlElement): number {
  let count = 0;
  for (const [name, { value }] of attributes) count += name.length + value.length;
  return count;
}

/** What expanding these must cost, so that a blow-up is refused before the work is done. */
function leastCost(
  elements: readonly XmlElement[],
  scope: Scope,
): { elements: number; characters: number } {
  const total = { elements: elements.length, characters: 0 };
  for (const element of elements) {
    total.characters += characterCount(element);
    const rounds = element.name === 'array' ? knownRounds(element, scope) : 1;
    if (rounds === 0) continue;
    const inner = leastCost(element.children, scope);
    total.elements += rounds * inner.elements;
    total.characters += rounds * inner.characters;
  }
  return total;
}

/** Zero unless each bound is a number or a parameter. */
function knownRounds(array: XmlElement, scope: Scope): number {
  const [start, end, increment] = ['start', 'end', 'increment'].map((key) => {
    const text = attribute(array, key) ?? '1';
    return Number(scope.find(([name]) => MARK + name === text)?.[1] ?? text);
  });
  const count = roundCount(start, end, increment);
  return Number.isFinite(count) ? count : 0;
}

/** `end` is included. */
function roundCount(start: number, end: number, increment: number): number {
  return Math.max(0, Math.floor((end - start) / increment) + 1);
}

/** While a bound is unset, one round finds the parameters inside. */
function readRange(array: ElementReader): { start: number; count: number; increment: number } {
  if (['start', 'end', 'increment'].some((name) => isUnexpanded(array.text(name)))) {
    return { start: 1, count: 1, increment: 1 };
  }
  const [start, end] = [array.integer('start'), array.integer('end')];
  const increment = array.integer('increment', 1);
  if (increment <= 0) {
    array.refuse(`array increment ${increment} is not positive`, 'Write 1 or more.', 'increment');
  }
  return { start, count: roundCount(start, end, increment), increment };
}

function evaluateNumbers(text: string, location: SourceLocation): string {
  if (FOREIGN_BRACES.test(text)) return text;
  // In "-@@y", y may be negative.
  return evaluateBraces(text, location).replace(/(?<![^\s,])--(?=[\d.])/g, '');
}

/** CAD exporters put braces in names, so there only what is an expression is evaluated. */
function evaluateName(text: string, location: SourceLocation): string {
  const words = text.match(/(?<=\{)[^{}]*(?=\})/g)?.join(' ') ?? '';
  const isArithmetic =
    /\d|pi/.test(words) && !/[^\s\d.+*/()-]/.test(words.replace(/sin|cos|exp|log|sqrt|pi/g, ''));
  return isArithmetic && !FOREIGN_BRACES.test(text) ? evaluateBraces(text, location) : text;
}

function refuseValueless({ name, location }: XmlElement): never {
  throw new SourceError(
    location,
    `the parameter ${quote(name)} has no "value"`,
    'Add that attribute.',
  );
}
