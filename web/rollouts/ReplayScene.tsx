import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useState } from 'react';
import { Vector3 } from 'three';
import { buildBodyTree } from '../../worker/formats/body-tree.ts';
import { roughField, type Roughness } from '../../worker/learning/rollout/rough-ground.ts';
import { IDENTITY } from '../../worker/math/spatial.ts';
import { useView } from '../store/view.ts';
import { Camera } from '../viewer/Camera.tsx';
import { FigureView } from '../viewer/figure-view.ts';
import { figureOf, treeFigure } from '../viewer/figure.ts';
import { Ground } from '../viewer/Ground.tsx';
import { Lighting } from '../viewer/Lighting.tsx';
import { Stage } from '../viewer/stage.ts';
import { rowAt } from './lines.ts';
import { watchPlayhead } from './playhead.ts';
import { type Run, useRuns } from './runs.ts';

const ROBOT = -2;
/** The rough ground is drawn around the robot, and anew when that has gone this many metres. */
const GROUND_SHIFT = 3;

/** The camera is moved with the recording, not with anything in the live scene. */
const nothing = (): undefined => undefined;

function groundAround(roughness: Roughness, { x, y }: Vector3): FigureView {
  const field = roughField(roughness, x, y);
  const view = new FigureView(figureOf({ kind: 'heightMap', name: '', field, pose: IDENTITY }));
  view.setPoses(Float64Array.of(field.centerX, field.centerY, 0, ...IDENTITY.orientation));
  return view;
}

function Recording({ stage, run }: { stage: Stage; run: Run }): React.JSX.Element {
  const get = useThree((state) => state.get);
  const collisionShapes = useView((view) => view.collisionShapes);
  const [lastSeen] = useState(() => new Vector3());

  useLayoutEffect(() => {
    const { robot, trace, roughness } = run;
    const { width, values } = trace.poses;
    let ground: { view: FigureView; at: Vector3 } | undefined;
    stage.showFigure(
      ROBOT,
      treeFigure(robot.model, buildBodyTree(robot.model, robot)),
      collisionShapes,
    );

    const stop = watchPlayhead((time) => {
      const row = rowAt(trace.time, time);
      const poses = Float64Array.from(values.subarray(row * width, (row + 1) * width));
      stage.setFrame({ time, realTimeFactor: 1, objects: new Map([[ROBOT, { poses }]]) });
      const at = new Vector3().fromArray(trace.position.values, 3 * row).setZ(0);
      for (const point of [get().camera.position, stage.focus]) point.add(at).sub(lastSeen);
      lastSeen.copy(at);
      if (roughness && !(ground && ground.at.distanceTo(at) < GROUND_SHIFT)) {
        ground?.view.dispose();
        ground = { view: groundAround(roughness, at), at };
        stage.root.add(ground.view.root);
      }
      get().invalidate();
    });
    return () => {
      stop();
      ground?.view.dispose();
      stage.dispose();
    };
  }, [get, stage, run, collisionShapes, lastSeen]);

  return <primitive object={stage.root} />;
}

/** The watched run's robot and ground, at the playhead. */
export function ReplayScene(): React.JSX.Element | null {
  const [stage] = useState(() => new Stage());
  const run = useRuns(({ watched }) => watched);
  if (!run) return null;
  return (
    <>
      <Recording stage={stage} run={run} />
      <Camera stage={stage} poseOf={nothing} />
      <Lighting stage={stage} />
      <Ground stage={stage} plain />
    </>
  );
}
