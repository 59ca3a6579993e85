import { useEffect, useMemo } from 'react';
import { Vector3 } from 'three';
import { roughField } from '../../worker/learning/rollout/rough-ground.ts';
import { IDENTITY, type Pose } from '../../worker/math/spatial.ts';
import { fromModel } from '../../worker/studio/models.ts';
import type { SceneSource } from '../viewer/source.ts';
import { useFraming } from '../viewport/camera.ts';
import { useSceneSource, useViewer } from '../viewport/context.ts';
import { onFloor, robotObject } from '../viewport/sources.ts';
import { rowAt } from './lines.ts';
import { usePlayhead } from './playhead.ts';
import type { Run } from './runs.ts';

const [ROBOT, TERRAIN] = [-2, -3];
/** The rough ground is drawn around the robot, and anew when that has gone this many metres. */
const GROUND_SHIFT = 3;

/** As much of a run as is drawn. */
export interface Replayed extends Pick<Run, 'roughness'> {
  robot: Parameters<typeof robotObject>[0];
  trace: Pick<Run['trace'], 'time' | 'position' | 'poses'>;
}

const rowOf = ({ trace }: Replayed): number => rowAt(trace.time, usePlayhead.getState().time);
const footprint = (run: Replayed): Vector3 =>
  new Vector3().fromArray(run.trace.position.values, 3 * rowOf(run)).setZ(0);

function recording(run: Replayed): SceneSource {
  const robot = robotObject(run.robot);
  let contents = onFloor([ROBOT, robot]);
  let groundAt: Vector3 | undefined;
  return {
    contents() {
      const at = footprint(run);
      if (run.roughness && !(groundAt && groundAt.distanceTo(at) < GROUND_SHIFT)) {
        const field = roughField(run.roughness, at.x, at.y);
        contents = onFloor(
          [ROBOT, robot],
          [TERRAIN, fromModel({ kind: 'heightMap', name: '', field })],
        );
        groundAt = at;
      }
      return contents;
    },
    motion() {
      const [{ width, values }, row] = [run.trace.poses, rowOf(run)];
      const poses = Float64Array.from(values.subarray(row * width, (row + 1) * width));
      return { objects: new Map([[ROBOT, { poses }]]) };
    },
  };
}

/** A run's robot and ground, at the playhead. */
export function ReplayScene({ run }: { run: Replayed }): null {
  const viewer = useViewer();
  useSceneSource(useMemo(() => recording(run), [run]));
  useFraming();

  useEffect(() => {
    const pose = (): Pose => ({ ...IDENTITY, position: footprint(run).toArray() });
    viewer.rig.follow({ pose, smooth: false, chase: false });
  }, [viewer, run]);

  return null;
}
