// What a drag does, by what it started on.
import { type Camera, Plane, type Ray, Raycaster, Vector2, Vector3 } from 'three';
import { invert, type Pose, transformPoint } from '../../worker/math/spatial.ts';
import type { BodyAddress } from '../../worker/studio/protocol.ts';
import { move } from '../store/edits.ts';
import { livePose } from '../store/frames.ts';
import { report } from '../store/problems.ts';
import { session } from '../store/workers.ts';
import type { Hit, Viewer } from '../viewer/viewer.ts';
import type { Drag } from './gizmo.ts';

export interface Gesture {
  drag(ray: Ray, event: PointerEvent): void;
  /** `completed` is false if the browser took the pointer away. */
  end(completed: boolean): void;
}

export function rayThrough(
  { clientX, clientY }: PointerEvent,
  canvas: HTMLCanvasElement,
  camera: Camera,
): Raycaster {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const at = new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height);
  const raycaster = new Raycaster();
  raycaster.setFromCamera(at, camera);
  raycaster.layers.enableAll();
  return raycaster;
}

/** Through any visuals, since a point cloud lies on the very things that the pointer is after. */
export function objectUnder(event: PointerEvent, viewer: Viewer): Hit | undefined {
  viewer.visuals.root.visible = false;
  const hit = viewer.pickUnder(event);
  viewer.visuals.root.visible = true;
  return hit;
}

/** Pulls the point that was pressed after the pointer, in the plane that faces the camera. */
export function pushing(address: BodyAddress, point: Vector3, camera: Camera): Gesture | undefined {
  const { object, body } = address;
  const pose = livePose(object, body);
  if (!pose) return undefined;
  const localPoint = transformPoint(invert(pose), point.toArray());
  const normal = camera.getWorldDirection(new Vector3());
  const plane = new Plane().setFromNormalAndCoplanarPoint(normal, point);
  return {
    drag(ray) {
      const target = ray.intersectPlane(plane, new Vector3());
      if (target) void session.push({ object, body }, localPoint, target.toArray());
    },
    end: () => void session.release(),
  };
}

/** Carries an object by a handle of the gizmo. The whole drag is one edit. */
export function carrying(id: number, start: Pose, drag: Drag): Gesture {
  let pose: Pose | undefined;
  return {
    drag(ray, { shiftKey }) {
      pose = drag(ray, shiftKey) ?? pose;
      if (pose) void session.carry(id, pose);
    },
    end(completed) {
      if (!pose) return;
      const done = completed ? move(id, pose).then(report) : session.carry(id, start);
      void done.then(() => session.letGo());
    },
  };
}
