// What the command line says of a training's settings.
import { availableParallelism } from 'node:os';
import { quote } from '../../worker/formats/problem.ts';
import {
  declareSettings,
  loadSettings,
  readSettings,
  type SettingDefaults,
  type TrainingSettings,
} from '../../worker/learning/mpcnet/settings.ts';
import { ParameterContainer } from '../../worker/parameters/container.ts';
import { parseValue } from '../../worker/parameters/value-text.ts';
import { UsageError, type Arguments, type Option } from '../command.ts';
import { DiskFiles } from '../host/disk-files.ts';

export const MOST_THREADS = 64;
/** More would wait for the learner, and each holds its own engine. */
const MOST_USUAL_THREADS = 4;

export const TRAINING_OPTIONS: Option[] = [
  { name: 'settings', value: 'FILE', help: 'Take settings from a YAML file' },
  {
    name: 'set',
    value: 'NAME=VALUE',
    help: 'Change a setting, such as iterations=5000; may be repeated',
  },
  {
    name: 'seed',
    value: 'N',
    help: 'Of the first weights, the tasks and the batches; 0 by default',
  },
  { name: 'synchronous', help: 'Wait for each round of data, so that a seed repeats bit for bit' },
  {
    name: 'threads',
    value: 'N',
    help: `For rollouts; one a core, up to ${MOST_USUAL_THREADS}, by default. With 0, the learner's own`,
  },
  {
    name: 'redis',
    value: 'URL',
    help: 'Hand the rollouts to "sultana worker" processes, through this Redis',
  },
];

/** An option overrules the file. */
export async function readTrainingSettings(
  { options }: Arguments,
  robot: SettingDefaults,
): Promise<TrainingSettings> {
  const container = declareSettings(new ParameterContainer(), robot);
  for (const file of options.get('settings') ?? [])
    loadSettings(container, await new DiskFiles().read(file), file);
  const assignments = [
    ...(options.get('set') ?? []),
    ...(options.get('seed') ?? []).map((seed) => `seed=${seed}`),
    ...(options.has('synchronous') ? ['synchronous=true'] : []),
  ];
  for (const assignment of assignments) {
    const [, name, text] = /^\s*([^\s=]+)\s*=(.*)$/s.exec(assignment) ?? [];
    if (!name)
      throw new UsageError(`--set ${quote(assignment)} is not NAME=VALUE, such as tasks=20.`);
    const parameter = container.find(name);
    if (!parameter)
      throw new UsageError(
        `There is no setting ${quote(name)}. The settings are ${container.parameterNames().join(', ')}.`,
      );
    parameter.value = parseValue(parameter.describe(), text.trim());
  }
  return readSettings(container);
}

export function readThreads(
  { options }: Arguments,
  usual = Math.min(availableParallelism(), MOST_USUAL_THREADS),
): number {
  const text = options.get('threads')?.at(-1);
  if (text === undefined) return usual;
  if (/^\d+$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
  throw new UsageError(`--threads ${quote(text)} is not a whole number from 0 to ${MOST_THREADS}.`);
}
