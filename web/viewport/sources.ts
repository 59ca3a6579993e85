// Where the studio's viewer gets its scenes.
import type { RobotObjectModel } from '../../worker/formats/world-model.ts';
import { IDENTITY, type Pose } from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { latestFrame } from '../store/frames.ts';
import { REMOTE_ROBOT, useRemoteRobot } from '../store/remote-robot.ts';
import { useScene } from '../store/scene.ts';
import { type Contents, EMPTY, NO_MOTION, type SceneSource } from '../viewer/source.ts';

const FLOOR = -10;

export const SIMULATION: SceneSource = {
  contents: () => useScene.getState().document,
  motion: (wanted) => latestFrame(wanted) ?? NO_MOTION,
};

/** These objects, over the plane z = 0. */
export function onFloor(...objects: [id: number, SceneObject][]): Contents {
  const floor: SceneObject = { kind: 'ground', name: '', pose: IDENTITY };
  return { ...EMPTY, objects: new Map([[FLOOR, floor], ...objects]) };
}

export function robotObject(robot: Omit<RobotObjectModel, 'kind' | 'name'>): SceneObject {
  return { ...robot, kind: 'robot', name: '', pose: IDENTITY };
}

/** The remote robot alone, where it last said that it was. */
export function remoteSource(): SceneSource {
  let shown = { looks: undefined as unknown, contents: onFloor() };
  return {
    contents() {
      const { looks } = useRemoteRobot.getState();
      if (looks !== shown.looks) {
        const robot = looks && robotObject({ model: looks.model });
        shown = { looks, contents: robot ? onFloor([REMOTE_ROBOT, robot]) : onFloor() };
      }
      return shown.contents;
    },
    motion() {
      const { looks, pose } = useRemoteRobot.getState();
      if (!looks) return NO_MOTION;
      const numbers = pose
        .bodyPoses(looks.tree)
        .flatMap((body) => [...body.position, ...body.orientation]);
      return { objects: new Map([[REMOTE_ROBOT, { poses: Float64Array.from(numbers) }]]) };
    },
  };
}

/** The point of the floor under the remote robot. Following that leaves its rise and fall in view. */
export function remoteFootprint(): Pose | undefined {
  const { pose, looks } = useRemoteRobot.getState();
  const base = looks && pose.trunk(looks.tree);
  return base && { ...base, position: [base.position[0], base.position[1], 0] };
}
