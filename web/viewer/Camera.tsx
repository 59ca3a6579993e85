import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useState } from 'react';
import { MathUtils, type PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Pose, Vec3 } from '../../worker/math/spatial.ts';
import { useScene } from '../store/scene.ts';
import { cameraFocus, useView } from '../store/view.ts';
import { isModified } from '../teleop/keys.ts';
import { Follower } from './follower.ts';
import type { Stage } from './stage.ts';

/** From the front left, a little above. */
const VIEWPOINT = new Vector3(0.85, 1, 0.44).normalize();
const MARGIN = 1.15;
/** Of the radius: aiming a little low lifts the subject clear of the playback bar. */
const AIM_BELOW = 0.07;
/** What is framed in a scene with nothing to draw. */
const EMPTY = new Sphere(new Vector3(), 1);
/** In radians. A hint places the camera without knowing our lens, so it is taken to be for this one. */
const HINTED_FIELD = MathUtils.degToRad(45);
/** In pixels. The arrows drive, where there is a robot. */
const PANS = new Map<string, [x: number, y: number]>([
  ['KeyI', [0, 20]],
  ['KeyJ', [20, 0]],
  ['KeyK', [0, -20]],
  ['KeyL', [-20, 0]],
]);
/** A still scene is not drawn, so the first frame after it may seem very long. */
const LONGEST_FRAME = 0.25;

/** Moves the camera to see all of the sphere, or to `offset` from its centre. */
function frame(camera: PerspectiveCamera, target: Vector3, bounds: Sphere, offset?: Vec3): void {
  const halfView = Math.tan(MathUtils.degToRad(camera.fov / 2)) * Math.min(1, camera.aspect);
  const hint = new Vector3(...(offset ?? [0, 0, 0]));
  const away =
    hint.length() > 0
      ? hint.multiplyScalar(Math.tan(HINTED_FIELD / 2) / halfView)
      : VIEWPOINT.clone().multiplyScalar((MARGIN * bounds.radius) / Math.sin(Math.atan(halfView)));
  target.copy(bounds.center).setZ(bounds.center.z - AIM_BELOW * bounds.radius);
  camera.position.copy(target).add(away);
}

interface CameraProps {
  stage: Stage;
  poseOf?: (id: number) => Pose | undefined;
}

/** Orbits on drag, frames on request, and keeps up with the object that it follows. */
export function Camera({ stage, poseOf = stage.trunkPose }: CameraProps): null {
  const get = useThree((state) => state.get);
  const framing = useView((view) => view.framing);
  const followed = useView((view) => view.followed);
  const driven = useView((view) => view.driven);
  const [follower] = useState(() => new Follower(get().camera.position, stage.focus));

  useEffect(() => {
    const { gl, invalidate } = get();
    const camera = get().camera as PerspectiveCamera;
    const controls = new OrbitControls(camera, gl.domElement);
    controls.target = stage.focus;
    controls.listenToKeyEvents(gl.domElement);
    controls.keyRotateSpeed = 12;
    controls.keyPanSpeed = 20;
    controls.addEventListener('change', () => invalidate());
    controls.addEventListener('start', () => follower.endSwing());
    const pan = (event: KeyboardEvent): void => {
      const pixels = PANS.get(event.code);
      if (pixels && !isModified(event)) controls.pan(...pixels);
    };
    gl.domElement.addEventListener('keydown', pan);

    const subject = stage.measure(framing.subject);
    const measured = (subject.isEmpty() ? stage.measure() : subject).getBoundingSphere(
      new Sphere(),
    );
    const bounds = measured.radius > 0 ? measured : EMPTY;
    frame(camera, stage.focus, bounds, framing.offset);
    const distance = camera.position.distanceTo(stage.focus);
    controls.minDistance = Math.min(distance / 20, 0.5);
    controls.maxDistance = Math.max(distance * 25, 200);
    controls.update();
    follower.forget();
    follower.endSwing();
    useView.setState({ gridSpacing: 10 ** Math.round(Math.log10(distance / 25)) });
    invalidate();
    return () => {
      gl.domElement.removeEventListener('keydown', pan);
      controls.dispose();
    };
  }, [get, stage, framing, follower]);

  useEffect(() => follower.forget(), [follower, followed]);

  useEffect(() => {
    const pose = driven && poseOf(driven.id);
    const { center, radius } = stage.measure(driven?.id ?? 0).getBoundingSphere(new Sphere());
    if (!pose || !(radius > 0)) return undefined;
    follower.swingTo(radius, center.z - pose.position[2]);
    get().invalidate();
    return () => follower.endSwing();
  }, [get, stage, follower, driven, poseOf]);

  useFrame((state, seconds) => {
    const camera = state.camera as PerspectiveCamera;
    const pose = followed === undefined ? undefined : poseOf(followed);
    if (pose && !stage.held) {
      const isDriven = followed === driven?.id;
      const smooth = isDriven || useScene.getState().robots.has(followed!);
      const chase = isDriven && useView.getState().chase;
      if (follower.update(pose, Math.min(seconds, LONGEST_FRAME), { smooth, chase }))
        state.invalidate();
      camera.lookAt(stage.focus);
    }
    const distance = camera.position.distanceTo(stage.focus);
    Object.assign(camera, { near: distance / 100, far: distance * 200 }).updateProjectionMatrix();
    cameraFocus.point = stage.focus.toArray();
    cameraFocus.eye = camera.position.toArray();
  });

  return null;
}
