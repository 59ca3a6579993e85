import { formatCount } from '../formats/limits.ts';
import { quote, SourceError, warning, type Problem } from '../formats/problem.ts';
import { LONG_FORM_KEYS, readLongForm, readRosForm, readShortForm } from './file-forms.ts';
import { fileReader } from './file-reader.ts';
import type { FormContext } from './file-forms.ts';
import { PARAMETER_LIMITS } from './limits.ts';
import { matchesNode, nameSegments } from './node-names.ts';
import type { FileParameter } from './state.ts';
import { isNull, parseYaml, type YamlFile, type YamlMap, type YamlPair } from './yaml-tree.ts';

export const ROS_KEY = 'ros__parameters';

/** One step from a document's root towards a value. */
export interface Step {
  map: YamlMap;
  pair: YamlPair;
}

/** The part of a ROS 2 file under one `ros__parameters`. */
export interface NodeSection {
  node: string[];
  route: Step[];
}

export interface FileEntry {
  /** Containers, then the parameter's name. */
  keys: string[];
  parameter: FileParameter;
  form: 'short' | 'long' | 'ros';
  /** Ends at the value, which in the long form is under `value`. */
  route: Step[];
  section?: NodeSection;
}

export interface ParameterFile {
  text: string;
  roots: YamlMap[];
  /** In the file's order, in which a later one overrides an earlier. */
  entries: FileEntry[];
  containers: string[][];
  sections: NodeSection[];
  warnings: Problem[];
}

export interface ReadOptions {
  file: string;
  /** Keeps only this ROS 2 node's parameters, and leaves its name out of their keys. */
  node?: string;
  /** Whether a path is a parameter already, so that `{value: 2}` needs no dtype to override it. */
  isKnown?: (path: string) => boolean;
}

/** Reads the long form, the short form and ROS 2 nodes, in any mix. */
export function readParameterFile(
  content: string | Uint8Array,
  options: ReadOptions,
): ParameterFile {
  return new FileReader(parseYaml(content, options.file), options).read();
}

fileReader.read = readParameterFile;

class FileReader {
  readonly #yaml: YamlFile;
  readonly #options: ReadOptions;
  readonly #result: ParameterFile;
  readonly #otherNodes: NodeSection[] = [];
  #pathCharacters = 0;

  constructor(yaml: YamlFile, options: ReadOptions) {
    this.#yaml = yaml;
    this.#options = options;
    this.#result = {
      text: yaml.text,
      roots: [],
      entries: [],
      containers: [],
      sections: [],
      warnings: [],
    };
  }

  read(): ParameterFile {
    for (const root of this.#yaml.roots) {
      if (root.kind !== 'map') {
        const remedy = 'Write one "name: value" on each line, with a space after the colon.';
        throw new SourceError(
          this.#yaml.locate(root.start),
          'this is not a mapping of parameters',
          remedy,
        );
      }
      this.#result.roots.push(root);
      this.#container(root, []);
    }
    const [other] = this.#otherNodes;
    if (other && this.#result.sections.length === 0) {
      const cause = `nothing in the file is for the node ${quote(this.#options.node ?? '')}`;
      this.#warn(other.route[0].pair, cause, 'Write its name and namespace here, or /**.');
    }
    return this.#result;
  }

  #container(map: YamlMap, above: Step[]): void {
    for (const pair of this.#pairs(map)) {
      const route = [...above, { map, pair }];
      const keys = keysOf(route);
      const { key, value } = pair;
      const context = this.#context(keys, pair);
      if (key.text === ROS_KEY) this.#section(route);
      else if (isNull(value)) this.#warnEmpty(pair);
      else if (value.kind !== 'map') {
        this.#result.entries.push({
          keys,
          route,
          form: 'short',
          parameter: readShortForm(value, context),
        });
      } else if (this.#isParameter(context.path, pair, value)) {
        const fields = new Map(this.#pairs(value).map((field) => [field.key.text, field]));
        const written = fields.get('value') as YamlPair;
        const nodes = new Map([...fields].map(([name, field]) => [name, field.value]));
        const parameter = readLongForm(written.value, nodes, context);
        route.push({ map: value, pair: written });
        this.#result.entries.push({ keys, route, form: 'long', parameter });
      } else {
        if (/^ros_*param(?:eter)?s?$/i.test(key.text)) {
          this.#warn(
            pair,
            `${quote(key.text)} is read as a container`,
            `ROS 2 spells it ${ROS_KEY}.`,
          );
        }
        if (value.pairs.length === 0) this.#result.containers.push(keys);
        this.#container(value, route);
      }
    }
  }

  #isParameter(path: string, pair: YamlPair, { pairs }: YamlMap): boolean {
    const fields = new Map(pairs.map(({ key, value }) => [key.text, value]));
    if (fields.has('value') && fields.get('dtype')?.kind === 'scalar') return true;
    const onlyFields = [...fields].every(
      ([key, { kind }]) => LONG_FORM_KEYS.includes(key) && kind !== 'map',
    );
    if (!onlyFields || fields.size === 0) return false;
    const isKnown = this.#options.isKnown?.(path);
    if (isKnown && fields.has('value')) return true;
    if (isKnown || fields.has('dtype') || (fields.has('value') && fields.size > 1)) {
      const cause = `${quote(path)} has no ${fields.has('value') ? 'dtype' : 'value'}, so it is read as a container`;
      this.#warn(pair, cause, 'Give a parameter both value and dtype.');
    }
    return false;
  }

  #section(route: Step[]): void {
    const { pair } = route[route.length - 1];
    const named = nameSegments(keysOf(route.slice(0, -1)).join('/'));
    const section = { node: named.length > 0 ? named : ['**'], route };
    const { node } = this.#options;
    if (node !== undefined && !matchesNode(section.node, node)) {
      this.#otherNodes.push(section);
    } else if (pair.value.kind === 'map' || isNull(pair.value)) {
      this.#result.sections.push(section);
      if (pair.value.kind === 'map') this.#rosParameters(pair.value, route, section);
    } else {
      const cause = `${ROS_KEY} is not a mapping`;
      throw new SourceError(
        this.#yaml.locate(pair.key.start),
        cause,
        'Indent "name: value" lines below it.',
      );
    }
  }

  #rosParameters(map: YamlMap, above: Step[], section: NodeSection): void {
    for (const pair of this.#pairs(map)) {
      const route = [...above, { map, pair }];
      const name = keysOf(route.slice(section.route.length)).join('.');
      const keys = this.#options.node === undefined ? [...section.node, name] : [name];
      const context = this.#context(keys, pair);
      if (pair.value.kind === 'map') this.#rosParameters(pair.value, route, section);
      else if (isNull(pair.value)) this.#warnEmpty(pair);
      else {
        const parameter = readRosForm(pair.value, context);
        this.#result.entries.push({ keys, route, form: 'ros', section, parameter });
      }
    }
  }

  /** A map's pairs. Two mappings under one key add up, but of two values one is lost. */
  #pairs({ pairs }: YamlMap): YamlPair[] {
    const seen = new Map<string, YamlPair>();
    for (const pair of pairs) {
      const first = seen.get(pair.key.text);
      if (first) {
        const cause = `${quote(pair.key.text)} is also on line ${this.#yaml.locate(first.key.start).line}`;
        this.#warn(pair, cause, 'Later values win: keep one of the two.');
      }
      seen.set(pair.key.text, pair);
    }
    return pairs;
  }

  #context(keys: string[], { key }: YamlPair): FormContext {
    const path = keys.join('/');
    const { locate } = this.#yaml;
    const { pathCharacters, characters } = PARAMETER_LIMITS;
    this.#pathCharacters += path.length;
    if (path.length > pathCharacters || this.#pathCharacters > characters) {
      const limits = `${formatCount(pathCharacters)} characters, and all of them ${formatCount(characters)}`;
      throw new SourceError(
        locate(key.start),
        `a path may have at most ${limits}`,
        'Use shorter names.',
      );
    }
    return { path, locate, warnings: this.#result.warnings };
  }

  #warnEmpty(pair: YamlPair): void {
    const cause = `${quote(pair.key.text)} has no value, and is skipped`;
    this.#warn(pair, cause, 'Give it one, or indent the keys that belong to it.');
  }

  #warn({ key }: YamlPair, cause: string, remedy: string): void {
    this.#result.warnings.push(warning(this.#yaml.locate(key.start), cause, remedy));
  }
}

function keysOf(route: readonly Step[]): string[] {
  return route.map(({ pair }) => pair.key.text);
}
