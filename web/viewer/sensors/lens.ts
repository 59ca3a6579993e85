// A sensor's pose and intrinsics as a three.js camera.
import { Matrix4, PerspectiveCamera, Quaternion, Vector3 } from 'three';
import type { CameraModel } from '../../../worker/formats/sensors/sensor-model.ts';
import type { Pose } from '../../../worker/math/spatial.ts';

export type Intrinsics = Pick<CameraModel, 'width' | 'height' | 'horizontalFov' | 'near' | 'far'>;

/** In metres. A projection needs a near plane beyond the eye, and a far one short of infinity. */
export const [NEAREST, FARTHEST] = [0.002, 10_000];

/** Turns a camera, which looks along -z with y up, to look along `forward`. */
export function facing(forward: Vector3, up: Vector3): Quaternion {
  return new Quaternion().setFromRotationMatrix(new Matrix4().lookAt(new Vector3(), forward, up));
}

export const AHEAD = facing(new Vector3(1, 0, 0), new Vector3(0, 0, 1));

export function place(
  camera: PerspectiveCamera,
  { position, orientation }: Pose,
  turn = AHEAD,
): void {
  const [w, x, y, z] = orientation;
  camera.position.set(...position);
  camera.quaternion.set(x, y, z, w).multiply(turn);
  camera.updateMatrixWorld();
}

/** It sees layer 0 alone, and so no overlays. */
export function aimLens(
  { width, height, horizontalFov, near, far }: Intrinsics,
  pose: Pose,
  camera = new PerspectiveCamera(),
): PerspectiveCamera {
  camera.aspect = width / height;
  camera.fov = (360 / Math.PI) * Math.atan(Math.tan(horizontalFov / 2) / camera.aspect);
  camera.near = Math.max(near, NEAREST);
  camera.far = Math.min(far, FARTHEST);
  camera.updateProjectionMatrix();
  place(camera, pose);
  return camera;
}
