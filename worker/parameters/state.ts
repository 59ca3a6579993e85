// How declarations and files combine into what a parameter holds. Nothing here changes a tree.
import { quote, SourceError, warning } from '../formats/problem.ts';
import type { Problem, SourceLocation } from '../formats/problem.ts';
import { cast, type Spelling } from './cast.ts';
import { checkDtype, checkRange, checkValue } from './check-value.ts';
import { PARAMETER_LIMITS } from './limits.ts';
import {
  dtypeNamed,
  inferDtype,
  itemDtype,
  itemsOf,
  ParameterError,
  sameValue,
  storedValue,
  type Dtype,
  type ParameterDescription,
  type ParameterInput,
  type ParameterRules,
  type ParameterScalar,
  type ParameterValue,
} from './value.ts';

export interface ParameterDeclaration {
  /** The default, for when no file gives one. */
  value: ParameterInput;
  /** If left out, a file's long form gives it, or else `value`: any number is then a `double`. */
  dtype?: Dtype | 'vector';
  min?: number;
  max?: number;
  options?: readonly ParameterScalar[];
  unit?: string;
  description?: string;
  readOnly?: boolean;
}

type Range = Pick<ParameterRules, 'min' | 'max' | 'options'>;

/** One parameter as a file gives it. */
export interface FileParameter extends Range {
  value: ParameterValue;
  spelling: Spelling;
  location: SourceLocation;
  dtype: Dtype;
  /** The dtype only follows from how the value is written, as in a ROS 2 file. */
  inferred?: boolean;
  unit?: string;
  description?: string;
}

export interface ParameterState extends ParameterRules {
  value?: ParameterValue;
  default?: ParameterValue;
  unit?: string;
  description?: string;
  /** Code or a long form has fixed the dtype. */
  typed?: boolean;
  /** The last file's entry, which gave the default. */
  loaded?: FileParameter;
  /** What the files allow, which a declaration cannot widen. */
  fileRange?: Range;
}

export function describeState(path: string, state: ParameterState): ParameterDescription {
  const { dtype, value, min, max, options, unit, description, readOnly } = state;
  if (value === undefined) throw new ParameterError(path, 'it has no value');
  const given = Object.entries({ min, max, options, unit, description, readOnly }).filter(
    ([, field]) => field !== undefined && field !== false,
  );
  return { path, dtype, value, default: state.default ?? value, ...Object.fromEntries(given) };
}

export function assigned(path: string, state: ParameterState, input: unknown): ParameterState {
  const reason = checkValue(state, input);
  if (reason) throw new ParameterError(path, reason);
  const value = storedValue(state.dtype, input as ParameterInput);
  return { ...state, value, default: state.default ?? value };
}

export function declared(
  path: string,
  state: ParameterState,
  declaration: ParameterDeclaration,
): ParameterState {
  const { min, max, readOnly } = declaration;
  const isSettled = state.typed && !checkDtype(state.dtype, declaration.value);
  const implied = isSettled ? state.dtype : inferDtype(declaration.value);
  const dtype = dtypeNamed(declaration.dtype ?? implied);
  if (!dtype) throw new ParameterError(path, `there is no dtype ${quote(`${declaration.dtype}`)}`);
  const range = { min, max, options: optionTexts(declaration.options) };
  const reason = checkBounds(dtype, range) ?? checkValue({ dtype, ...range }, declaration.value);
  if (reason) throw new ParameterError(path, `it cannot be declared: ${reason}`);

  const rules = { dtype, ...narrowed(range, state.fileRange ?? {}), readOnly };
  const fallback = storedValue(dtype, declaration.value);
  const initial = state.loaded ? loadedValue(path, rules, state.loaded) : fallback;
  // A value that was assigned earlier stays, if the new rules allow it.
  const earlier = state.loaded && isAtDefault(state) ? undefined : state.value;
  const isKept = earlier !== undefined && !checkValue({ ...rules, readOnly: false }, earlier);
  return {
    ...state,
    ...rules,
    typed: true,
    unit: declaration.unit ?? state.unit,
    description: declaration.description ?? state.description,
    default: initial,
    value: isKept ? storedValue(dtype, earlier) : initial,
  };
}

/** A later file keeps the dtype that is fixed already, and can only narrow what is allowed. */
export function loaded(
  path: string,
  state: ParameterState,
  entry: FileParameter,
  warnings: Problem[],
): ParameterState {
  const warn = (cause: string, remedy: string): number =>
    warnings.push(warning(entry.location, `parameter ${quote(path)}: ${cause}`, remedy));
  const typed = entry.dtype !== 'undefined' && !entry.inferred;
  const dtype = state.typed || entry.dtype === 'undefined' ? state.dtype : entry.dtype;
  if (typed && dtype !== entry.dtype) {
    warn(`its dtype stays ${dtype}, not ${entry.dtype}`, 'Give only the value here.');
  }
  const range = narrowed(state, entry);
  const unusable = checkBounds(dtype, range);
  if (unusable) {
    const cause = `parameter ${quote(path)}: ${unusable}`;
    throw new SourceError(entry.location, cause, 'Correct min and max, or remove them.');
  }
  const isOverruled =
    (entry.min ?? range.min) !== range.min ||
    (entry.max ?? range.max) !== range.max ||
    (entry.options && entry.options.length > (range.options?.length ?? 0));
  if (isOverruled) {
    warn('its bounds and options can be narrowed here, but not widened', 'Give only the value.');
  }
  const value = loadedValue(path, { dtype, ...range }, entry);
  const next: ParameterState = {
    ...state,
    ...range,
    dtype,
    typed: state.typed || typed,
    value,
    default: value,
    unit: state.unit ?? entry.unit,
    description: state.description ?? entry.description,
    loaded: entry,
    fileRange: narrowed(state.fileRange ?? {}, entry),
  };
  const problem = rangeWarning(path, next);
  if (problem) warnings.push(problem);
  return next;
}

/** The warning for a value that came from a file and could not be assigned. */
export function rangeWarning(path: string, state: ParameterState): Problem | undefined {
  const reason = state.loaded && isAtDefault(state) && checkRange(state, state.value);
  if (!reason || !state.loaded) return undefined;
  const cause = `parameter ${quote(path)}: ${reason}`;
  return warning(state.loaded.location, cause, 'It is loaded as written: check that it is meant.');
}

/** The value, cast to a compatible dtype. */
export function readAs(path: string, state: ParameterState, dtype: Dtype): ParameterValue {
  if (state.value === undefined) throw new ParameterError(path, 'it has no value');
  const asWritten = itemDtype(dtype) === 'string' && isAtDefault(state);
  const value = cast(dtype, state.value, asWritten ? state.loaded?.spelling : undefined);
  const reason = checkDtype(dtype, value);
  if (reason) throw new ParameterError(path, `it cannot be read as ${dtype}: ${reason}`);
  return storedValue(dtype, value);
}

export function optionTexts(options?: readonly ParameterScalar[]): readonly string[] | undefined {
  return options?.length ? Object.freeze([...new Set(options.map(String))]) : undefined;
}

function loadedValue(path: string, rules: ParameterRules, entry: FileParameter): ParameterValue {
  const value = cast(rules.dtype, entry.value, entry.spelling);
  // ROS 2 files use NaN for "not set", but it would slip through every comparison with a bound.
  const isBounded = rules.min !== undefined || rules.max !== undefined;
  const isNaN = isBounded && itemsOf(value).some((item) => Number.isNaN(item));
  const reason = isNaN ? 'NaN is not a number' : checkDtype(rules.dtype, value);
  if (!reason) return storedValue(rules.dtype, value);
  let remedy = `Write a value of dtype ${rules.dtype}.`;
  if (/^[+-]?\d+,\d+$/.test(entry.spelling[0] ?? ''))
    remedy = 'Write decimals with a point, and lists in brackets.';
  if (itemsOf(value).length > PARAMETER_LIMITS.listItems)
    remedy = 'Keep large data in a file of its own.';
  throw new SourceError(entry.location, `parameter ${quote(path)}: ${reason}`, remedy);
}

function isAtDefault({ value, default: initial }: ParameterState): boolean {
  return value !== undefined && initial !== undefined && sameValue(value, initial);
}

export function checkBounds(dtype: Dtype, { min, max }: Range): string | undefined {
  if (min === undefined && max === undefined) return undefined;
  if (['bool', 'string'].includes(itemDtype(dtype))) return `dtype ${dtype} cannot have bounds`;
  const isOrdered = (min ?? -Infinity) <= (max ?? Infinity);
  return isOrdered ? undefined : `no number lies between min ${min} and max ${max}`;
}

/** What both allow. Where they share nothing, the first holds. */
function narrowed(first: Range, second: Range): Range {
  const min = tighter(Math.max, first.min, second.min);
  const max = tighter(Math.min, first.max, second.max);
  const isUnbounded = first.min === undefined && first.max === undefined;
  const bounds = isUnbounded || (min ?? -Infinity) <= (max ?? Infinity) ? { min, max } : first;
  const allowed = new Set(second.options);
  const shared = optionTexts(first.options?.filter((option) => allowed.has(option)));
  return { min: bounds.min, max: bounds.max, options: shared ?? first.options ?? second.options };
}

function tighter(pick: typeof Math.min, a?: number, b?: number): number | undefined {
  return a === undefined || b === undefined ? (a ?? b) : pick(a, b);
}
