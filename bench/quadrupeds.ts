// Quadrupeds stepping on the spot under moving PD targets, in Sultana and in MuJoCo.
import { existsSync, readFileSync } from 'node:fs';
import { convertToMjcf, urdfForMujoco } from '../testing/mujoco.ts';
import { corpusPath } from '../testing/corpus.ts';
import { perlinTerrain } from '../worker/formats/terrain/perlin.ts';
import { parseUrdf } from '../worker/formats/urdf/urdf.ts';
import type { HeightField } from '../worker/formats/world-model.ts';
import { World } from '../worker/index.ts';
import { race, report, reportRace, worldRunner, type Runner, type WorldRunner } from './measure.ts';
import { inMujoco } from './mujoco-runner.ts';
import { terrainMjcf } from './terrain-mjcf.ts';

const TIME_STEP = 0.0025;
const STEPS = 8000;
/** One stride of 0.5 s. */
const STRIDE = 200;

interface Quadruped {
  name: string;
  path: string;
  height: number;
  /** Hip, thigh and knee angles, leg by leg. Legs 0 and 3 are one diagonal. */
  stance: number[][];
  kp: number;
  kd: number;
}

const quadrupeds = (): Quadruped[] => [
  {
    name: 'ANYmal B',
    path: corpusPath('robots/anymal/urdf/anymal.urdf'),
    height: 0.54,
    stance: [
      [0.03, 0.4, -0.8],
      [-0.03, 0.4, -0.8],
      [0.03, -0.4, 0.8],
      [-0.03, -0.4, 0.8],
    ],
    kp: 200,
    kd: 2,
  },
  {
    name: 'A1',
    path: corpusPath('robots/a1/urdf/a1.urdf'),
    height: 0.3,
    stance: [
      [0, 0.8, -1.6],
      [0, 0.8, -1.6],
      [0, 0.8, -1.6],
      [0, 0.8, -1.6],
    ],
    kp: 60,
    kd: 1,
  },
];

/** Joint targets for each step of a stride: the diagonals fold and stretch in turn, so feet lift and land. */
function strideTargets({ stance }: Quadruped): Float64Array[] {
  return Array.from({ length: STRIDE }, (_, step) => {
    const angles = stance.flatMap(([hip, thigh, knee], leg) => {
      const side = leg === 0 || leg === 3 ? 1 : -1;
      const fold = 0.1 * side * Math.sin((2 * Math.PI * step) / STRIDE) * Math.sign(thigh);
      return [hip, thigh + fold, knee - 2 * fold];
    });
    return Float64Array.from(angles);
  });
}

/** Bumps of a few centimetres, sampled every 5 cm. */
const TERRAIN = perlinTerrain({
  xSize: 10,
  ySize: 10,
  xSamples: 201,
  ySamples: 201,
  zScale: 0.1,
  frequency: 0.5,
  seed: 1,
});

function startOf({ height, stance }: Quadruped, terrain?: HeightField): number[] {
  const top = terrain?.heights.reduce((a, b) => Math.max(a, b)) ?? 0;
  return [0, 0, height + top, 1, 0, 0, 0, ...stance.flat()];
}

async function inSultana(
  quadruped: Quadruped,
  urdf: string,
  field?: HeightField,
): Promise<WorldRunner> {
  const world = await World.create();
  world.configure({ timeStep: TIME_STEP, sleeping: false });
  if (field) world.addObject({ kind: 'heightMap', name: 'terrain', field });
  else world.addGround();
  const robot = world.addArticulatedSystem(urdf);
  const still = new Float64Array(18);
  robot.setState(startOf(quadruped, field), still);
  robot.setPdGains(
    still.map(() => quadruped.kp),
    still.map(() => quadruped.kd),
  );
  const targets = strideTargets(quadruped).map((angles) =>
    Float64Array.of(0, 0, 0, 1, 0, 0, 0, ...angles),
  );
  return worldRunner(world, (index) => robot.setPdTarget(targets[index % STRIDE], still));
}

/** With MuJoCo's own position actuators, so that no control law runs in JavaScript. */
async function sceneMjcf(
  { kp, kd }: Quadruped,
  urdf: string,
  terrain?: HeightField,
): Promise<string> {
  const { root, joints } = parseUrdf(urdf);
  const actuators = joints
    .filter(({ type }) => type !== 'fixed')
    .map(({ name }) => `<position joint="${name}" kp="${kp}" kv="${kd}"/>`);
  const [asset, floor] = terrain ? terrainMjcf(terrain) : ['', '<geom type="plane" size="0 0 1"/>'];
  return (await convertToMjcf(urdfForMujoco(urdf, { floatingRoot: root })))
    .replace('<worldbody>', `<option timestep="${TIME_STEP}"/>${asset}<worldbody>${floor}`)
    .replace('</worldbody>', `</worldbody><actuator>${actuators.join('')}</actuator>`);
}

/** A fallen robot would be another scene, so its time would not count. */
function checkStanding(quadruped: Quadruped, runner: Runner, engine: string): void {
  const height = runner.state()[2];
  if (height > 0.7 * quadruped.height) return;
  throw new Error(`${quadruped.name} fell in ${engine}: its base ended ${height} m up.`);
}

function measureMemory(name: string, runner: WorldRunner): void {
  runner.reset();
  const before = runner.world.getMemoryUsage();
  for (let i = 0; i < 1e6; i++) runner.step(i);
  const after = runner.world.getMemoryUsage();
  const figure = `${before / 1024} KiB of WASM memory, ${after / 1024} KiB a million steps later`;
  report(`${name}, memory`, figure, 'at most 4 MB, no growth', after === before && after <= 4e6);
}

async function raceOn(quadruped: Quadruped, urdf: string, terrain?: HeightField): Promise<void> {
  const ours = await inSultana(quadruped, urdf, terrain);
  const mjcf = await sceneMjcf(quadruped, urdf, terrain);
  const peer = await inMujoco(mjcf, startOf(quadruped, terrain), strideTargets(quadruped));
  const timings = race([ours, peer], STEPS);
  checkStanding(quadruped, ours, 'Sultana');
  checkStanding(quadruped, peer, 'MuJoCo');
  reportRace(
    `${quadruped.name}, ${terrain ? 'height map' : 'flat ground'}`,
    timings,
    terrain ? 2 : 3,
  );
}

export async function benchQuadrupeds(): Promise<void> {
  for (const quadruped of quadrupeds()) {
    if (!existsSync(quadruped.path)) {
      console.log(`${quadruped.name}: skipped. Set SULTANA_CORPUS; see docs/benchmarks.md.`);
      continue;
    }
    const urdf = readFileSync(quadruped.path, 'utf8');
    await raceOn(quadruped, urdf);
    await raceOn(quadruped, urdf, TERRAIN);
    measureMemory(quadruped.name, await inSultana(quadruped, urdf));
  }
}
