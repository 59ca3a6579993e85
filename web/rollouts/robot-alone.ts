import type { Scene } from '../../worker/formats/load-world.ts';
import type { RobotObjectModel } from '../../worker/formats/world-model.ts';
import { toModel } from '../../worker/studio/models.ts';
import { currentRobot, useScene } from '../store/scene.ts';

/** The scene's robot with its edits, alone at the origin under the scene's laws. */
export function sceneRobotAlone(): { robot: RobotObjectModel; scene: Scene } | undefined {
  const state = useScene.getState();
  const { settings, materials, objects } = state.document;
  const object = objects.get(currentRobot(state) ?? NaN);
  if (!object) return undefined;
  const placed = toModel(object) as RobotObjectModel;
  const robot = { ...placed, q: undefined, u: undefined, basePose: undefined };
  const model = {
    settings: { ...settings, time: 0 },
    materials,
    objects: [robot],
    wires: [],
    missing: [],
    warnings: [],
  };
  return { robot, scene: { kind: 'world', model } };
}
