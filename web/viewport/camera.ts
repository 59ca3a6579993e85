import { useEffect } from 'react';
import { Box3, Sphere } from 'three';
import type { Pose } from '../../worker/math/spatial.ts';
import { useScene } from '../store/scene.ts';
import { cameraFocus, useView } from '../store/view.ts';
import { useViewer } from './context.ts';

/** Frames the scene at first, and on request. */
export function useFraming(): void {
  const viewer = useViewer();
  const framing = useView((view) => view.framing);

  useEffect(() => {
    const { rig, stage } = viewer;
    viewer.updateObjectLists();
    const { bounds } = framing;
    const subject = bounds
      ? new Box3().setFromArray([...bounds.min, ...bounds.max])
      : stage.measure(framing.subject);
    rig.frame(subject.isEmpty() ? stage.measure() : subject, framing.offset);
    useView.setState({ gridSpacing: 10 ** Math.round(Math.log10(rig.distance / 25)) });
  }, [viewer, framing]);
}

/** Keeps up with the object that the studio follows, which is where `poseOf` says. */
export function useFollowing(poseOf: (id: number) => Pose | undefined): void {
  const viewer = useViewer();
  const followed = useView((view) => view.followed);
  const driven = useView((view) => view.driven);
  const chase = useView((view) => view.chase);
  const isRobot = useScene(({ robots }) => robots.has(followed ?? 0));

  useEffect(() => viewer.rig.follower.forget(), [viewer, followed]);

  useEffect(() => {
    if (followed === undefined) return undefined;
    const isDriven = followed === driven?.id;
    const following = { smooth: isDriven || isRobot, chase: isDriven && chase };
    viewer.rig.follow({ ...following, pose: () => poseOf(followed) });
    return () => viewer.rig.follow(undefined);
  }, [viewer, poseOf, followed, driven, chase, isRobot]);

  useEffect(() => {
    const { rig, stage } = viewer;
    const pose = driven && poseOf(driven.id);
    const { center, radius } = stage.measure(driven?.id ?? 0).getBoundingSphere(new Sphere());
    if (!pose || !(radius > 0)) return undefined;
    rig.follower.swingTo(radius, center.z - pose.position[2]);
    return () => rig.follower.endSwing();
  }, [viewer, driven, poseOf]);

  useEffect(
    () =>
      viewer.drawing.add(() => {
        cameraFocus.point = viewer.rig.focus.toArray();
        cameraFocus.eye = viewer.rig.eye.toArray();
      }),
    [viewer],
  );
}
