// The options of `sultana rollout` that say what is done to the robot.
import { quote } from '../worker/formats/problem.ts';
import { parseOverrides } from '../worker/learning/rollout/override-parameters.ts';
import { readScriptFile } from '../worker/learning/rollout/script-file.ts';
import {
  isWithin,
  RANGES,
  type Range,
  type RolloutSettings,
} from '../worker/learning/rollout/settings.ts';
import { toVec3, ZERO } from '../worker/math/spatial.ts';
import { UsageError, type Arguments, type Option } from './command.ts';
import { DiskFiles } from './host/disk-files.ts';

const DEFAULT_SECONDS = 10;
const DEFAULT_PUSH_INTERVAL = 3;

export const SETTING_OPTIONS: Option[] = [
  {
    name: 'command',
    value: 'VX,VY,YAW',
    help: 'Forward and left in m/s, and yaw rate in rad/s; zero by default',
  },
  { name: 'script', value: 'FILE', help: 'Take commands, pushes and ground from a YAML file' },
  {
    name: 'seconds',
    value: 'S',
    help: `Simulated time; the script's, or ${DEFAULT_SECONDS}, by default`,
  },
  { name: 'push', value: 'T,VX,VY', help: 'At T s, add this velocity in m/s; may be repeated' },
  {
    name: 'pushes',
    value: 'SPEED[,EVERY]',
    help: `Push by SPEED m/s in a random direction, about every ${DEFAULT_PUSH_INTERVAL} s by default`,
  },
  { name: 'terrain', value: 'METRES', help: 'Rough ground of this height from lowest to highest' },
  { name: 'seed', value: 'N', help: 'Of the random pushes and the terrain; 0 by default' },
  {
    name: 'friction',
    value: 'MU',
    help: "Of the ground; the manifest's or the world's by default",
  },
  {
    name: 'time-step',
    value: 'S',
    help: "Of the physics; the manifest's or the world's by default",
  },
  { name: 'restart', help: 'Stand the robot up after a fall, and go on' },
  {
    name: 'set',
    value: 'PATH=VALUE',
    help: "Set a controller's parameter, such as mpc/gait=walk; may be repeated",
  },
];

/** One for each of `ranges`, between commas. `example` says how they are written. */
function parseNumbers(name: string, text: string, ranges: Range[], example: string): number[] {
  const values = text
    .split(',')
    .map((part) => (/^\s*[\d.e+-]+\s*$/i.test(part) ? Number(part) : NaN));
  const refusal = (fault: string): UsageError =>
    new UsageError(`--${name} ${quote(text)} ${fault}.`);
  if (values.length !== ranges.length || values.some(Number.isNaN))
    throw refusal(
      `is not ${ranges.length > 1 ? `${ranges.length} numbers` : 'a number'}, such as ${example}`,
    );
  const bad = values.findIndex((value, i) => !isWithin(value, ranges[i]));
  if (bad < 0) return values;
  throw refusal(
    `${ranges.length > 1 ? 'has a number that ' : ''}is not from ${ranges[bad].join(' to ')}`,
  );
}

/** An option overrules the script file, but for `--push`, which adds to it. */
export async function readSettings({ options }: Arguments): Promise<RolloutSettings> {
  const last = (name: string): string | undefined => options.get(name)?.at(-1);
  const number = (name: string, range: Range, example: string): number | undefined =>
    options.has(name) ? parseNumbers(name, last(name)!, [range], example)[0] : undefined;
  const { velocity } = RANGES;
  const [path, command, random] = [last('script'), last('command'), last('pushes')];
  if (path && command) throw new UsageError('Give --command or --script, not both.');

  const seconds = number('seconds', RANGES.seconds, '2.5') ?? (path ? undefined : DEFAULT_SECONDS);
  const seed = number('seed', RANGES.seed, '7');
  if (seed !== undefined && !Number.isInteger(seed))
    throw new UsageError(`--seed ${quote(last('seed')!)} is not a whole number.`);
  const held = command
    ? toVec3(parseNumbers('command', command, [velocity, velocity, velocity], '0.5,0,0'))
    : ZERO;
  const pushes = (options.get('push') ?? []).map((text) => {
    const [time, forward, left] = parseNumbers(
      'push',
      text,
      [RANGES.time, velocity, velocity],
      '3,0,0.5',
    );
    return { time, velocity: toVec3([forward, left, 0]) };
  });
  const [speed, every = DEFAULT_PUSH_INTERVAL] = random
    ? parseNumbers(
        'pushes',
        random,
        [RANGES.pushSpeed, RANGES.pushInterval].slice(0, random.includes(',') ? 2 : 1),
        '0.5',
      )
    : [];

  const file = path ? readScriptFile(await new DiskFiles().read(path), path) : undefined;
  return {
    seconds,
    script: file?.script ?? [{ seconds: seconds!, command: held }],
    pushes: [...(file?.pushes ?? []), ...pushes],
    randomPushes: random ? { speed, every } : file?.randomPushes,
    seed: seed ?? file?.seed,
    terrain: number('terrain', RANGES.terrain, '0.05') ?? file?.terrain,
    friction: number('friction', RANGES.friction, '0.8') ?? file?.friction,
    timeStep: number('time-step', RANGES.timeStep, '0.0025'),
    restart: options.has('restart') || file?.restart,
    parameters: overridesOf(options.get('set') ?? []),
  };
}

function overridesOf(assignments: string[]): Record<string, string> {
  try {
    return parseOverrides(assignments);
  } catch (error) {
    throw new UsageError(`--set ${(error as Error).message}`);
  }
}
