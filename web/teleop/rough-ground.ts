// Something to walk over, one press away.
import { perlinTerrain } from '../../worker/formats/terrain/perlin.ts';
import { IDENTITY, rotate } from '../../worker/math/spatial.ts';
import {
  newId,
  type Noise,
  type SceneDocument,
  unusedName,
  withObject,
} from '../../worker/studio/document.ts';
import { livePose } from '../store/frames.ts';
import { edit } from '../store/history.ts';
import { report } from '../store/problems.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { followDriven } from '../store/view.ts';

const BUMPS: Noise = {
  xSize: 5,
  ySize: 5,
  xSamples: 81,
  ySamples: 81,
  zScale: 1,
  frequency: 2.2,
  fractalOctaves: 1,
  fractalLacunarity: 2,
  fractalGain: 0.4,
  stepSize: 0,
  seed: 3,
};
/** In metres: from hollow to bump, from the ground to a hollow, and from the robot to the near edge. */
const [HEIGHT, CLEARANCE, GAP] = [0.05, 0.002, 0.8];

/** Whether the scene is only robots on a plane. */
export function isBare({ objects }: SceneDocument): boolean {
  const kinds = new Set([...objects.values()].map(({ kind }) => kind));
  return kinds.size === 2 && kinds.has('ground') && kinds.has('robot');
}

/** Lays a patch on the side that the robot faces. It is an edit like any other. */
export async function addRoughGround(): Promise<void> {
  const robot = currentRobot(useScene.getState());
  const problem = await edit('add rough ground', (scene) => {
    const base = livePose(robot ?? 0);
    const ground = [...scene.objects.values()].find(({ kind }) => kind === 'ground');
    if (!base || !ground || !isBare(scene)) return scene;
    const { heights } = perlinTerrain(BUMPS);
    const [low, high] = [Math.min(...heights), Math.max(...heights)];
    const noise = { ...BUMPS, zScale: Number((HEIGHT / (high - low)).toFixed(3)) };
    const field = perlinTerrain(noise);
    // Terrain does not turn, so the heading is stretched to the edge of a square.
    const [dx, dy] = rotate(base.orientation, [1, 0, 0]);
    const reach = (GAP + field.xSize / 2) / Math.max(Math.abs(dx), Math.abs(dy), 1e-9);
    const [x, y] = base.position;
    const z = ground.pose.position[2] + CLEARANCE - low * noise.zScale;
    return withObject(scene, newId(), {
      kind: 'heightMap',
      name: unusedName(scene, 'rough ground'),
      noise,
      field,
      pose: { ...IDENTITY, position: [x + reach * dx, y + reach * dy, z] },
    });
  });
  if (problem) report(problem);
  else followDriven(robot);
}
