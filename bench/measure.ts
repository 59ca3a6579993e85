import { createHash } from 'node:crypto';
import type { World } from '../worker/index.ts';

/** A simulation under test. */
export interface Runner {
  /** Back to the start. Not timed. */
  reset(): void;
  step(index: number): void;
  /** The positions, as evidence of what was computed. */
  state(): ArrayLike<number>;
}

export interface WorldRunner extends Runner {
  world: World;
}

/** Starts each round from the state that the world is in now. `control` runs before each step. */
export function worldRunner(world: World, control?: (index: number) => void): WorldRunner {
  const start = world.saveState();
  return {
    world,
    reset: () => world.restoreState(start),
    step(index) {
      control?.(index);
      world.integrate();
    },
    state: () =>
      world
        .getObjList()
        .toReversed()
        .flatMap((object) => object.getPose().position),
  };
}

export interface Timing {
  /** The median over the rounds. */
  stepsPerSecond: number;
  hash: string;
}

export const ROUNDS = 9;

/** The least value that more than this share of them do not exceed, or the greatest. NaN of none. */
export function quantile(values: number[], share: number): number {
  const rank = Math.min(Math.floor(share * values.length), values.length - 1);
  return Float64Array.from(values).sort()[rank] ?? NaN;
}

export const median = (values: number[]): number => quantile(values, 0.5);

export const percent = (share: number, decimals = 1): string =>
  `${(100 * share).toFixed(decimals)}%`;

function stepsPerSecond(runner: Runner, steps: number): number {
  runner.reset();
  const start = performance.now();
  for (let i = 0; i < steps; i++) runner.step(i);
  return (1000 * steps) / (performance.now() - start);
}

function hashOf(values: ArrayLike<number>): string {
  return createHash('sha256').update(Float64Array.from(values)).digest('hex').slice(0, 8);
}

/** Times the runners in turn, so that all meet the same machine. One round first warms the compilers. */
export function race(runners: Runner[], steps: number): Timing[] {
  const rates = runners.map((): number[] => []);
  for (let round = 0; round <= ROUNDS; round++) {
    runners.forEach((runner, i) => rates[i].push(stepsPerSecond(runner, steps)));
  }
  return runners.map((runner, i) => ({
    stepsPerSecond: median(rates[i].slice(1)),
    hash: hashOf(runner.state()),
  }));
}

const count = (value: number): string => Math.round(value).toLocaleString('en-US');

export function reportRace(scene: string, [ours, peer]: Timing[], target: number): void {
  const ratio = ours.stepsPerSecond / peer.stepsPerSecond;
  report(
    scene,
    `${ratio.toFixed(2)}× MuJoCo (${count(ours.stepsPerSecond)} against ${count(peer.stepsPerSecond)} steps/s), state ${ours.hash}`,
    `at least ${target}×`,
    ratio >= target,
  );
}

/** Prints a figure beside its target. A miss fails the run. */
export function report(scene: string, figure: string, target: string, met: boolean): void {
  console.log(`${scene.padEnd(28)} ${figure}  [${target}: ${met ? 'met' : 'MISSED'}]`);
  if (!met) process.exitCode = 1;
}
