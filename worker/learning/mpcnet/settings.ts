// A training's settings: their bounds and meanings, as parameters and as a file.
import { quote, SourceError } from '../../formats/problem.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import { readParameterFile } from '../../parameters/parameter-file.ts';
import type { ParameterDeclaration } from '../../parameters/state.ts';
import { ParameterError } from '../../parameters/value.ts';
import { FAMILIES, type Family } from './network.ts';

export interface TrainingSettings {
  seed: number;
  synchronous: boolean;
  family: Family;
  hiddenWidth: number;
  loss: 'hamiltonian' | 'cloning';
  gateWeight: number;
  iterations: number;
  batchSize: number;
  learningRate: number;
  finalRateShare: number;
  gradientClip: number;
  memory: number;
  rounds: number;
  tasks: number;
  duration: number;
  decimation: number;
  extraSamples: number;
  spread: number;
  simulator: 'model' | 'engine';
  terrain: number;
  evaluations: number;
  evaluationTasks: number;
  checkpoints: number;
}

type Key = keyof TrainingSettings;
type Rule<K extends Key> = ParameterDeclaration & { value: TrainingSettings[K] };

const real = (value: number, min: number, max: number, description: string, unit?: string) =>
  ({ value, min, max, description, unit }) satisfies ParameterDeclaration;
const whole = (value: number, min: number, max: number, description: string) =>
  ({ value, min, max, description, dtype: 'int64' }) satisfies ParameterDeclaration;

const RULES: { [K in Key]: Rule<K> } = {
  seed: whole(0, 0, 2 ** 32 - 1, 'Of the first weights, the tasks and the batches.'),
  synchronous: {
    value: false,
    description:
      'Waits for each whole round, so that a seed repeats bit for bit on any number of workers.',
  },
  family: { value: 'linear', options: FAMILIES, description: "The network's kind." },
  hiddenWidth: whole(
    0,
    0,
    512,
    'Of a nonlinear expert. With 0, halfway from the observations to the actions.',
  ),
  loss: {
    value: 'hamiltonian',
    options: ['hamiltonian', 'cloning'],
    description: "The MPC's Hamiltonian, or the weighted distance from its input.",
  },
  gateWeight: real(
    1,
    0,
    1000,
    "Of the cross-entropy that gives each mode an expert. With 0, a mixture's gate is free.",
  ),
  iterations: whole(10_000, 1, 100_000_000, 'Steps of Adam.'),
  batchSize: whole(32, 1, 4096, 'Samples in a step.'),
  learningRate: real(0.01, 1e-8, 1, 'Of the first step.'),
  finalRateShare: real(
    0.02,
    0,
    1,
    'The rate falls along half a cosine to this share of it. With 1, it is constant.',
  ),
  gradientClip: real(
    0,
    0,
    1e6,
    'A longer gradient is scaled down to this length. With 0, none is.',
  ),
  memory: whole(100_000, 100, 2_000_000, 'Samples that are kept. The newest replace the oldest.'),
  rounds: whole(30, 1, 100_000, 'Of data generation, spread evenly over the steps.'),
  tasks: whole(10, 1, 1000, 'In a round. Each is one job.'),
  duration: real(3, 0.1, 60, 'Of a task.', 's'),
  decimation: whole(1, 1, 1000, 'Solves of the MPC from one that gives samples to the next.'),
  extraSamples: whole(2, 0, 32, 'Drawn around each visited state, from the same solve.'),
  spread: real(1, 0, 10, 'Multiplies how far from it they are drawn.'),
  simulator: {
    value: 'model',
    options: ['model', 'engine'],
    description: "What tasks run on: the MPC's own model, or the full physics engine.",
  },
  terrain: real(
    0,
    0,
    0.5,
    "The engine's roughest ground, from lowest to highest, as a share of a leg's height.",
  ),
  evaluations: whole(
    10,
    1,
    1000,
    'Spread evenly over the steps. The last is of the finished policy.',
  ),
  evaluationTasks: whole(5, 1, 1000, 'In an evaluation.'),
  checkpoints: whole(
    10,
    1,
    1000,
    'Spread evenly over the steps, besides one at the start and one on a stop.',
  ),
};

const KEYS = Object.keys(RULES) as Key[];

/** As files and the parameter tree have it: `batch_size`. */
export const settingName = (key: Key): string =>
  key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** What a robot says of its settings. */
export interface SettingDefaults {
  defaults: Partial<TrainingSettings>;
  /** Whether it can run on the full engine. */
  hasEngine?: boolean;
}

/** Makes each setting a parameter of `container`. */
export function declareSettings(
  container: ParameterContainer,
  { defaults, hasEngine }: SettingDefaults,
): ParameterContainer {
  for (const key of KEYS) {
    const rule: ParameterDeclaration = RULES[key];
    const options = key === 'simulator' && !hasEngine ? ['model'] : rule.options;
    container.declare(settingName(key), { ...rule, options, value: defaults[key] ?? rule.value });
  }
  return container;
}

/** Of a container that `declareSettings` has filled. A value that a file put out of bounds is refused. */
export function readSettings(container: ParameterContainer): TrainingSettings {
  const [fault] = container.warnings();
  if (fault) throw new SourceError(fault, fault.cause, 'Change it, or leave it out.');
  const entries = KEYS.map((key) => [key, container.find(settingName(key))!.value]);
  return Object.fromEntries(entries) as TrainingSettings;
}

/** Merges a YAML file into declared settings. Throws a `SourceError` that names a faulty one. */
export function loadSettings(
  container: ParameterContainer,
  content: string | Uint8Array,
  file: string,
): void {
  const names = KEYS.map(settingName);
  const isKnown = (path: string): boolean => names.includes(path);
  const { entries, containers, warnings } = readParameterFile(content, { file, isKnown });
  const refuse = (path: string, location = { file }): never => {
    const remedy = `The settings are ${names.join(', ')}.`;
    throw new SourceError(location, `there is no setting ${quote(path)}`, remedy);
  };
  for (const { keys, parameter } of entries)
    if (!isKnown(keys.join('/'))) refuse(keys.join('/'), parameter.location);
  for (const keys of containers) if (!isKnown(keys.join('/'))) refuse(keys.join('/'));
  const [fault] = warnings;
  if (fault)
    throw new SourceError(fault, fault.cause.replace(', and is skipped', ''), fault.remedy);
  container.load(content, { file });
  for (const { path, value, options } of container.describe()) {
    const choice = options?.find((option) => option === String(value).toLowerCase());
    if (choice) container.assign({ [path]: choice });
  }
  readSettings(container);
}

/** A robot's defaults with some changes. Throws a `ParameterError` that names a faulty one. */
export function settingsFor(
  robot: SettingDefaults,
  changes: Partial<TrainingSettings> = {},
): TrainingSettings {
  const container = declareSettings(new ParameterContainer(), robot);
  for (const [key, value] of Object.entries(changes)) {
    if (!Object.hasOwn(RULES, key)) throw new ParameterError(key, 'there is no such setting');
    container.assign({ [settingName(key as Key)]: value });
  }
  return readSettings(container);
}
