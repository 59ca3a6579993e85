import { useThree } from '@react-three/fiber';
import { useLayoutEffect } from 'react';
import type { Pose } from '../../worker/math/spatial.ts';
import { poseChanged, REMOTE_ROBOT, useRemoteRobot } from '../store/remote-robot.ts';
import { useView } from '../store/view.ts';
import { treeFigure } from './figure.ts';
import type { Stage } from './stage.ts';

/** The point of the floor under the remote robot. Following that leaves its rise and fall in view. */
export function remoteFootprint(): Pose | undefined {
  const { pose, looks } = useRemoteRobot.getState();
  const base = looks && pose.trunk(looks.tree);
  return base && { ...base, position: [base.position[0], base.position[1], 0] };
}

/** Keeps the stage showing the remote robot alone, where it last said that it was. */
export function RemoteRobot({ stage }: { stage: Stage }): React.JSX.Element {
  const invalidate = useThree((state) => state.invalidate);
  const looks = useRemoteRobot((robot) => robot.looks);
  const pose = useRemoteRobot((robot) => robot.pose);
  const collisionShapes = useView((view) => view.collisionShapes);
  const framing = useView((view) => view.framing);

  useLayoutEffect(() => {
    if (looks) stage.showFigure(REMOTE_ROBOT, treeFigure(looks.model, looks.tree), collisionShapes);
    invalidate();
    return () => stage.dispose();
  }, [stage, looks, collisionShapes, invalidate]);

  // Once a frame, however many messages come; and at once for the camera, when it is about to frame.
  useLayoutEffect(() => {
    if (!looks) return undefined;
    let pending: number | undefined;
    const place = (): void => {
      pending = undefined;
      const numbers = pose
        .bodyPoses(looks.tree)
        .flatMap((body) => [...body.position, ...body.orientation]);
      const objects = new Map([[REMOTE_ROBOT, { poses: Float64Array.from(numbers) }]]);
      if (stage.setFrame({ time: 0, realTimeFactor: 1, objects })) invalidate();
    };
    place();
    const stop = poseChanged.add(() => (pending ??= requestAnimationFrame(place)));
    return () => {
      stop();
      cancelAnimationFrame(pending ?? 0);
    };
  }, [stage, looks, pose, collisionShapes, framing, invalidate]);

  return <primitive object={stage.root} />;
}
