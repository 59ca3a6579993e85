// Checks of plain data against a type, whose refusals say where in the data the fault lies.
import { LIMITS } from '../../formats/limits.ts';
import { quote, SourceError } from '../../formats/problem.ts';
import { readScalar } from '../../parameters/scalar-text.ts';
import { isNull, parseYaml, type YamlFile, type YamlNode } from '../../parameters/yaml-tree.ts';

export type Path = readonly (string | number)[];
export type Check<T> = (value: unknown, path: Path) => T;
export type Fields<T> = { [K in keyof Required<T>]: Check<T[K]> };

export class DataFault extends Error {
  readonly path: Path;
  readonly remedy: string;

  constructor(path: Path, fault: string, remedy: string) {
    const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    super(`${steps.join('').slice(1, 200) || 'the file'} ${fault}`);
    this.path = path;
    this.remedy = remedy;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return isRecord(value) ? 'a mapping' : String(value);
}

export function mismatch(value: unknown, path: Path, wanted: string): DataFault {
  const fault = value === undefined || value === null ? 'is missing' : `is ${show(value)}`;
  return new DataFault(path, fault, `Give ${wanted}.`);
}

export function numberWhere(wanted: string, holds: (value: number) => boolean): Check<number> {
  return (value, path) => {
    if (typeof value === 'number' && Math.abs(value) <= LIMITS.magnitude && holds(value))
      return value;
    throw mismatch(value, path, wanted);
  };
}

export const real = numberWhere('a finite number', () => true);
export const nonNegative = numberWhere('a number of 0 or more', (value) => value >= 0);
export const positive = numberWhere('a number above 0', (value) => value > 0);

export function integer(least: number, most: number): Check<number> {
  return numberWhere(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

export const text: Check<string> = (value, path) => {
  if (typeof value === 'string' && value !== '') return value;
  throw mismatch(value, path, 'a name, in quotes if it looks like a number');
};

export const flag: Check<boolean> = (value, path) => {
  if (typeof value === 'boolean') return value;
  throw mismatch(value, path, 'true or false');
};

export function oneOf<const T extends string>(...choices: T[]): Check<T> {
  return (value, path) => {
    const word = typeof value === 'string' && value.trim().toLowerCase();
    const choice = choices.find((candidate) => candidate.toLowerCase() === word);
    if (choice === undefined) throw mismatch(value, path, `one of ${choices.join(', ')}`);
    return choice;
  };
}

export function optional<T>(check: Check<T>): Check<T | undefined> {
  return (value, path) => (value === undefined || value === null ? undefined : check(value, path));
}

export function listOf<T>(check: Check<T>, least = 0, most = Infinity): Check<T[]> {
  return (value, path) => {
    if (Array.isArray(value) && value.length >= least && value.length <= most)
      return value.map((item, i) => check(item, [...path, i]));
    const count =
      least === most ? `${least}` : most < Infinity ? `${least} to ${most}` : `${least} or more`;
    throw mismatch(value, path, `a list of ${count}`);
  };
}

export function pairOf<T>(check: Check<T>): Check<[T, T]> {
  return listOf(check, 2, 2) as Check<[T, T]>;
}

export function tripleOf<T>(check: Check<T>): Check<[T, T, T]> {
  return listOf(check, 3, 3) as Check<[T, T, T]>;
}

export function oneOrList<T>(check: Check<T>): Check<T | T[]> {
  return (value, path) => (Array.isArray(value) ? listOf(check)(value, path) : check(value, path));
}

export const range: Check<[number, number]> = (value, path) => {
  const [lower, upper] = pairOf(real)(value, path);
  if (lower <= upper) return [lower, upper];
  throw new DataFault(path, `runs from ${lower} down to ${upper}`, 'Put the lower bound first.');
};

export const mapping: Check<Record<string, unknown>> = (value, path) => {
  if (isRecord(value)) return value;
  throw mismatch(value, path, 'a mapping of keys to values');
};

/** Reads the keys of `fields`, in their order, and passes over any others. */
export function someOf<T>(fields: Fields<T>): Check<T> {
  return (value, path) => {
    const given = mapping(value, path);
    const entries = Object.entries<Check<unknown>>(fields).map(([key, check]) => [
      key,
      check(given[key], [...path, key]),
    ]);
    return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined)) as T;
  };
}

export function recordOf<T>(fields: Fields<T>): Check<T> {
  return (value, path) => {
    const unknown = Object.keys(mapping(value, path)).find((key) => !Object.hasOwn(fields, key));
    if (unknown === undefined) return someOf(fields)(value, path);
    const remedy = `The keys here are ${Object.keys(fields).join(', ')}.`;
    throw new DataFault([...path, unknown], 'is not a known key', remedy);
  };
}

/** Reads YAML or JSON, and turns a `DataFault` into a `SourceError` at its line. */
export function readChecked<T>(content: string | Uint8Array, file: string, check: Check<T>): T {
  const yaml = parseYaml(content, file);
  const [root, second] = yaml.roots;
  if (!root) throw new SourceError({ file }, 'the file is empty', 'Choose another.');
  if (second)
    throw new SourceError(yaml.locate(second.start), 'a second document starts here', 'Keep one.');
  try {
    return check(plainData(root, yaml), []);
  } catch (error) {
    if (!(error instanceof DataFault)) throw error;
    throw new SourceError(yaml.locate(offsetOf(root, error.path)), error.message, error.remedy);
  }
}

function plainData(node: YamlNode, yaml: YamlFile): unknown {
  if (node.kind === 'list') return node.items.map((item) => plainData(item, yaml));
  if (node.kind === 'scalar')
    return isNull(node) ? null : node.plain ? readScalar(node.text) : node.text;
  const record: Record<string, unknown> = Object.create(null);
  for (const { key, value } of node.pairs) {
    if (key.text in record)
      throw new SourceError(
        yaml.locate(key.start),
        `the key ${quote(key.text)} is given twice`,
        'Keep one.',
      );
    record[key.text] = plainData(value, yaml);
  }
  return record;
}

/** Of as much of the path as the file has. */
function offsetOf(node: YamlNode, [step, ...rest]: Path, offset = node.start): number {
  const item = node.kind === 'list' && typeof step === 'number' ? node.items[step] : undefined;
  if (item) return offsetOf(item, rest);
  const pair = node.kind === 'map' ? node.pairs.find(({ key }) => key.text === step) : undefined;
  return pair ? offsetOf(pair.value, rest, pair.key.start) : offset;
}
