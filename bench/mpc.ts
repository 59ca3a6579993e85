// The MPC on the full simulated robot: how well it follows commands, and what that costs.
import { existsSync } from 'node:fs';
import { corpusPath } from '../testing/corpus.ts';
import {
  COMMANDS,
  PUBLISHED_QUADRUPEDS,
  SALUKI_FILE,
  sceneFrom,
  walk,
} from '../testing/walking.ts';
import type { Scene } from '../worker/formats/load-world.ts';
import { Solver } from '../worker/learning/mpc/solver.ts';
import type { RolloutSummary } from '../worker/learning/rollout/result.ts';
import { mapThree } from '../worker/math/columns.ts';
import { median, report } from './measure.ts';
import { heldMegabytes } from './memory.ts';

const SECONDS = 20;
const MOST_ERROR = 0.15;
/** In simulated seconds. The first is once the compilers have settled. */
const SOAK = { from: 30, to: 330 };
/** A leak of one state a solve would be several times this. */
const MOST_GROWTH_MB = 0.5;

/** Runs `work`, and gives the milliseconds of each solve within it. */
async function timeSolves(work: () => Promise<void>): Promise<number[]> {
  const times: number[] = [];
  const solve: Solver['solve'] = Reflect.get(Solver.prototype, 'solve');
  Solver.prototype.solve = function (...request): void {
    const start = performance.now();
    solve.apply(this, request);
    times.push(performance.now() - start);
  };
  await work().finally(() => (Solver.prototype.solve = solve));
  return times;
}

async function benchRobot(name: string, scene: Scene, tracks = true): Promise<void> {
  const runs: RolloutSummary[] = [];
  const solves = await timeSolves(async () => {
    for (const command of Object.values(COMMANDS))
      runs.push((await walk(scene, command, SECONDS)).summary);
  });
  const speed = median(runs.map((run) => run.realTimeFactor));
  const rate = solves.length / (SECONDS * runs.length);
  report(
    `${name} speed`,
    `${speed.toFixed(1)}× real time with physics; ${median(solves).toFixed(2)} ms a solve, ${rate.toFixed(0)} a second, state ${runs.at(-1)!.stateHash.slice(0, 8)}`,
    'at least 2×',
    speed >= 2,
  );
  if (!tracks) return;
  const errors = mapThree((i) => Math.max(...runs.map((run) => run.meanAbsoluteError[i])));
  const falls = runs.filter((run) => run.fell).length;
  report(
    `${name} tracking`,
    `worst mean error ${errors.map((error) => error.toFixed(3)).join(', ')}; ${falls} falls`,
    `at most ${MOST_ERROR}, and no fall`,
    falls === 0 && Math.max(...errors) <= MOST_ERROR,
  );
}

async function benchMemory(scene: Scene): Promise<void> {
  const held: number[] = [];
  const { summary } = await walk(scene, COMMANDS.mixed, SOAK.to + 1, {
    onProgress(time) {
      if (time >= [SOAK.from, SOAK.to][held.length]) held.push(heldMegabytes());
    },
  });
  const growth = held[1] - held[0];
  report(
    'Saluki memory',
    `${growth.toFixed(2)} MB more after ${SOAK.to - SOAK.from} s of trotting`,
    `under ${MOST_GROWTH_MB} MB`,
    !summary.fell && growth < MOST_GROWTH_MB,
  );
}

export async function benchMpc(): Promise<void> {
  const saluki = await sceneFrom(SALUKI_FILE);
  await benchMemory(saluki);
  await benchRobot('Saluki', saluki);
  await benchRobot('Meerkat', await sceneFrom('public/robots/meerkat/meerkat.urdf'), false);
  for (const [name, path] of Object.entries(PUBLISHED_QUADRUPEDS)) {
    if (existsSync(corpusPath(path))) await benchRobot(name, await sceneFrom(corpusPath(path)));
    else console.log(`${name}: skipped. Set SULTANA_CORPUS; see docs/benchmarks.md.`);
  }
}
