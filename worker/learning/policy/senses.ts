// What a policy can read of its robot and of its own run.
import { sinCos } from '../../math/scalar.ts';
import {
  add,
  conjugate,
  cross,
  norm,
  rotate,
  toVec3,
  ZERO,
  type Pose,
  type Vec3,
} from '../../math/spatial.ts';
import type { JointInfo } from '../../simulation/articulated/system-state.ts';
import { angularVelocityOf, velocityAt } from '../../simulation/body-access.ts';
import type { ControlContext } from '../controller.ts';
import {
  entryOf,
  type GaitClock,
  type HeightScan,
  type Numbers,
  type ObservationTerm,
} from './manifest-types.ts';

/** In metres. Terrain is looked for from this far above the base, and down to this far below it. */
const [SCAN_ABOVE, SCAN_BELOW] = [1, 10];

/** What the controller keeps up to date for the readers. */
export interface RunState {
  /** Seconds since the first update. */
  time: number;
  command: Vec3;
  readonly lastAction: Float32Array;
}

export function readerOf(
  term: ObservationTerm,
  context: ControlContext,
  run: RunState,
  joints: readonly JointInfo[],
  defaultPose: Numbers,
): () => ArrayLike<number> {
  const { system } = context;
  const onBaseAxes = (vector: Vec3): Vec3 =>
    rotate(conjugate(system.getPose().orientation), vector);
  const spin = (): Vec3 => onBaseAxes(angularVelocityOf(system.storage.posedBodies[0]));
  switch (term.term) {
    case 'linearVelocity':
      return () =>
        add(
          onBaseAxes(velocityAt(system.storage, 0, system.getPose().position)),
          cross(spin(), term.offset ?? ZERO),
        );
    case 'angularVelocity':
      return spin;
    case 'projectedGravity':
      return () => onBaseAxes([0, 0, -1]);
    case 'command':
      return () => run.command;
    case 'jointPositions':
      return () => {
        const q = system.getGeneralizedCoordinate();
        return joints.map(
          ({ coordinateIndex }, i) =>
            q[coordinateIndex] - (term.absolute ? 0 : entryOf(defaultPose, i)),
        );
      };
    case 'jointVelocities':
      return () => {
        const u = system.getGeneralizedVelocity();
        return joints.map(({ velocityIndex }) => u[velocityIndex]);
      };
    case 'lastAction':
      return () => run.lastAction;
    case 'gaitClock':
      return () => gaitClock(term, run);
    case 'heightScan':
      return () => heightScan(term, context, system.getPose());
    case 'baseHeight':
      return () => [heightAboveTerrain(context, system.getPose().position)];
    case 'constant':
      return () => term.values;
    default:
      throw new Error(`${term.term} is read by its drive.`);
  }
}

function gaitClock(
  { period, offsets = [0], order = 'sinCos', zeroBelow = 0 }: GaitClock,
  { time, command }: RunState,
): number[] {
  const still = norm(command) < zeroBelow;
  const pairs = offsets.map((offset) =>
    still ? [0, 0] : sinCos(2 * Math.PI * ((time / period + offset) % 1)),
  );
  if (order === 'cosSin' || order === 'cosinesFirst') for (const pair of pairs) pair.reverse();
  if (order === 'sinCos' || order === 'cosSin') return pairs.flat();
  return [0, 1].flatMap((i) => pairs.map((pair) => pair[i]));
}

function heightScan(
  scan: HeightScan,
  context: ControlContext,
  { position, orientation }: Pose,
): number[] {
  const {
    points: [nx, ny],
    spacing,
    center: [cx, cy] = [0, 0],
    fastest = 'x',
    offset = 0,
  } = scan;
  const [forwardX, forwardY] = rotate(orientation, [1, 0, 0]);
  const [sin, cos] = sinCos(Math.atan2(forwardY, forwardX));
  return Array.from({ length: nx * ny }, (_, n) => {
    const [i, j] = fastest === 'x' ? [n % nx, Math.floor(n / nx)] : [Math.floor(n / ny), n % ny];
    const [x, y] = [cx + spacing * (i - (nx - 1) / 2), cy + spacing * (j - (ny - 1) / 2)];
    return (
      heightAboveTerrain(context, add(position, [cos * x - sin * y, sin * x + cos * y, 0])) - offset
    );
  });
}

/** Terrain is whatever is not the robot. A point under its surface has a negative height. */
export function heightAboveTerrain(
  { world, system }: Omit<ControlContext, 'parameters'>,
  point: Vec3,
): number {
  const hits = world.rayTest(add(point, [0, 0, SCAN_ABOVE]), [0, 0, -1], SCAN_ABOVE + SCAN_BELOW, {
    closestOnly: false,
  });
  const terrain = hits.find(({ object }) => object !== system);
  return terrain ? point[2] - toVec3(terrain.position)[2] : SCAN_BELOW;
}
