// What is done to a robot in a rollout, as plain data that survives structured cloning.
import type { Vec3 } from '../../math/spatial.ts';
import type { ParameterInput } from '../../parameters/value.ts';
import { scriptSeconds, type CommandScript } from './command-script.ts';

export interface Push {
  time: number;
  /** Added to the whole robot's, in m/s: forward, left and up from its heading at that time. */
  velocity: Vec3;
}

export interface RandomPushes {
  /** The size of each, in m/s. Its direction is level and random. */
  speed: number;
  /** The mean time between two, in seconds. */
  every: number;
}

export interface RolloutSettings {
  /** The script's length by default. */
  seconds?: number;
  /** With none, the command is zero. */
  script?: CommandScript;
  /** Of the random pushes and the terrain. */
  seed?: number;
  pushes?: readonly Push[];
  randomPushes?: RandomPushes;
  /** From the lowest point of rough ground to the highest, in metres. */
  terrain?: number;
  /** Between the ground and everything on it. */
  friction?: number;
  timeStep?: number;
  /** Of a floating base above the ground. The feet never start below it. */
  startHeight?: number;
  /** Whether a robot that has fallen is stood up again. Otherwise its fall ends the run. */
  restart?: boolean;
  /** The controller's, by path. Text is read as a person's typing is. */
  parameters?: Readonly<Record<string, ParameterInput>>;
}

export type Range = readonly [least: number, most: number];

export const RANGES = {
  seconds: [0.01, 3600],
  seed: [0, 2 ** 32 - 1],
  terrain: [0, 1],
  friction: [0, 10],
  timeStep: [0.0001, 0.02],
  startHeight: [0, 100],
  /** Of a command or a push, on each axis. */
  velocity: [-20, 20],
  time: [0, 3600],
  pushSpeed: [0, 20],
  pushInterval: [0.1, 3600],
} as const satisfies Record<string, Range>;

/** Of a script's segments, and of its exact pushes. */
export const MOST_ENTRIES = 1000;

export function isWithin(value: number, [least, most]: Range): boolean {
  return value >= least && value <= most;
}

export function secondsOf({ seconds, script = [] }: RolloutSettings): number {
  return seconds ?? scriptSeconds(script);
}

function check(what: string, value: number | undefined, range: Range): void {
  if (value === undefined || isWithin(value, range)) return;
  throw new RangeError(`${what} must be from ${range[0]} to ${range[1]}, not ${value}.`);
}

/** Throws a `RangeError` that names the first setting that is wrong. */
export function checkSettings(settings: RolloutSettings): void {
  const { script = [], pushes = [], randomPushes, seed = 0 } = settings;
  check('The number of segments', script.length, [0, MOST_ENTRIES]);
  check('The number of pushes', pushes.length, [0, MOST_ENTRIES]);
  script.forEach(({ seconds, command, ramp }, i) => {
    check(`The seconds of segment ${i + 1}`, seconds, RANGES.seconds);
    check(`The ramp of segment ${i + 1}`, ramp, [0, seconds]);
    for (const value of command) check(`The command of segment ${i + 1}`, value, RANGES.velocity);
  });
  pushes.forEach(({ time, velocity }, i) => {
    check(`The time of push ${i + 1}`, time, RANGES.time);
    for (const value of velocity) check(`The velocity of push ${i + 1}`, value, RANGES.velocity);
  });
  check("The run's length in seconds", secondsOf(settings), RANGES.seconds);
  check("The pushes' speed", randomPushes?.speed, RANGES.pushSpeed);
  check('The time between pushes', randomPushes?.every, RANGES.pushInterval);
  check('The seed', seed, RANGES.seed);
  if (!Number.isInteger(seed)) throw new RangeError(`The seed must be whole, not ${seed}.`);
  check("The terrain's height", settings.terrain, RANGES.terrain);
  check('The friction', settings.friction, RANGES.friction);
  check('The time step', settings.timeStep, RANGES.timeStep);
  check('The start height', settings.startHeight, RANGES.startHeight);
}
