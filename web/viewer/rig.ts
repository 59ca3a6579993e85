import {
  type Box3,
  Euler,
  MathUtils,
  OrthographicCamera,
  PerspectiveCamera,
  Sphere,
  Vector3,
} from 'three';
import { clamp } from '../../worker/math/scalar.ts';
import type { Pose, Vec3 } from '../../worker/math/spatial.ts';
import { Follower, type Following } from './follower.ts';
import { HELPER, OVERLAY } from './layers.ts';
import { direction } from './lights.ts';
import { DEFAULT_SETTINGS } from './settings.ts';

export type ViewCamera = PerspectiveCamera | OrthographicCamera;

interface Followed extends Following {
  pose(): Pose | undefined;
}

/** From the front left, a little above. */
const VIEWPOINT = new Vector3(0.85, 1, 0.44).normalize();
const MARGIN = 1.15;
/** Of the radius: aiming a little low lifts the subject clear of controls along the bottom. */
const AIM_BELOW = 0.07;
/** What is framed in a scene with nothing to draw. */
const EMPTY = new Sphere(new Vector3(), 1);
/** In radians. A hint places the camera without knowing our lens, so it is taken to be for this one. */
const HINTED_FIELD = MathUtils.degToRad(45);
const STEEPEST = Math.PI / 2 - 1e-3;
/** Of the distance to the focus: a move of the camera that is about a tenth of a pixel. */
const UNSEEN = 1e-4;

function anglesOf(eye: Vector3, target: Vector3): [yaw: number, pitch: number] {
  const { x, y, z } = target.clone().sub(eye);
  return [Math.atan2(y, x), Math.atan2(z, Math.hypot(x, y))];
}

/** With z up. Looking straight down, x is up. */
export function aimCamera(camera: ViewCamera, eye: Vector3, target: Vector3): void {
  const [yaw, pitch] = anglesOf(eye, target);
  camera.position.copy(eye);
  camera.quaternion.setFromEuler(new Euler(Math.PI / 2 + pitch, 0, yaw - Math.PI / 2, 'ZYX'));
  camera.updateMatrixWorld();
}

/** The view's camera: an eye, and the focus that it looks at and orbits. */
export class Rig {
  readonly eye = new Vector3(5, 4, 5);
  /** At first, where its line of sight meets z = 0. */
  readonly focus = direction((-3 * Math.PI) / 4, -Math.PI / 6)
    .multiplyScalar(10)
    .add(this.eye);
  readonly follower = new Follower(this.eye, this.focus);
  settings = DEFAULT_SETTINGS;
  /** Whether the pointer holds something, which the camera must not chase. */
  held = false;
  readonly #perspective = new PerspectiveCamera();
  readonly #orthographic = new OrthographicCamera();
  readonly #shown = [new Vector3(), new Vector3()];
  #followed?: Followed;
  #aspect = 1;
  #distances: [least: number, most: number] = [0.05, 1000];

  constructor() {
    for (const { layers } of [this.#perspective, this.#orthographic])
      for (const layer of [OVERLAY, HELPER]) layers.enable(layer);
  }

  get camera(): ViewCamera {
    return this.settings.projection === 'perspective' ? this.#perspective : this.#orthographic;
  }

  get distance(): number {
    return this.eye.distanceTo(this.focus);
  }

  /** The height of the view where it passes through a point. */
  heightAt(point: Vector3): number {
    const ahead = point.clone().sub(this.eye).dot(this.#forward());
    const depth = this.settings.projection === 'perspective' ? ahead : this.distance;
    return 2 * depth * Math.tan(this.settings.fieldOfView / 2);
  }

  /** Turns the line of sight left and up: about the focus, or in flight about the eye. */
  turn(left: number, up: number): void {
    const [yaw, pitch] = anglesOf(this.eye, this.focus);
    const sight = direction(yaw + left, clamp(pitch + up, -STEEPEST, STEEPEST));
    sight.multiplyScalar(this.distance);
    if (this.settings.navigation === 'fly' && !this.settings.fixedTarget)
      this.focus.addVectors(this.eye, sight);
    else this.eye.subVectors(this.focus, sight);
  }

  /** Slides the picture right and down, by shares of its height. */
  pan(right: number, down: number): void {
    const step = new Vector3(-right, down, 0).applyQuaternion(this.camera.quaternion);
    this.#shift(step.multiplyScalar(this.heightAt(this.focus)));
  }

  /** A factor below 1 goes nearer. In flight, the focus goes forward too. */
  zoom(factor: number): void {
    const { fixedDistance, fixedTarget, navigation, projection, cameraSpeed } = this.settings;
    if (fixedDistance) return;
    if (navigation === 'fly' && projection === 'perspective' && !fixedTarget)
      return this.fly([-cameraSpeed * Math.log(factor), 0, 0]);
    const [least, most] = this.#distances;
    const now = this.distance;
    const distance = clamp(now * factor, Math.min(least, now), Math.max(most, now));
    this.eye.copy(this.#forward().multiplyScalar(-distance).add(this.focus));
  }

  /** In metres: along the line of sight, to its left, and straight up. */
  fly([forward, left, up]: Vec3): void {
    const step = new Vector3(-left, 0, -forward).applyQuaternion(this.camera.quaternion);
    this.#shift(step.setZ(step.z + up));
  }

  /** Sees all of the box, or looks at it from `offset`. */
  frame(box: Box3, offset?: Vec3): void {
    const measured = box.getBoundingSphere(new Sphere());
    const { center, radius } = measured.radius > 0 ? measured : EMPTY;
    const halfView = Math.tan(this.settings.fieldOfView / 2) * Math.min(1, this.#aspect);
    const hint = new Vector3(...(offset ?? [0, 0, 0]));
    const away =
      hint.length() > 0
        ? hint.multiplyScalar(Math.tan(HINTED_FIELD / 2) / halfView)
        : VIEWPOINT.clone().multiplyScalar((MARGIN * radius) / Math.sin(Math.atan(halfView)));
    const focus = center.clone().setZ(center.z - AIM_BELOW * radius);
    this.lookAt(away.add(focus), focus);
  }

  lookAt(eye: Vector3, focus: Vector3): void {
    this.eye.copy(eye);
    this.focus.copy(focus);
    this.#distances = [Math.min(this.distance / 20, 0.5), Math.max(this.distance * 25, 200)];
    this.follower.forget();
    this.follower.endSwing();
  }

  follow(followed: Followed | undefined): void {
    this.#followed = followed;
  }

  /** Keeps up with what it follows. */
  advance(seconds: number): void {
    const pose = this.held ? undefined : this.#followed?.pose();
    if (!pose) return;
    this.follower.update(pose, seconds, this.#followed!);
    if (this.settings.fixedTarget) this.centre(pose.position);
  }

  /** Moves the focus there, and the eye with it. */
  centre(point: Vec3): void {
    this.eye.sub(this.focus).add(this.focus.set(...point));
  }

  /** Brings the camera up to date. Returns whether it has moved enough to see. */
  place(aspect = this.#aspect): boolean {
    const { camera, distance, settings } = this;
    this.#aspect = aspect;
    const far = settings.far ?? Math.max(200 * distance, 2 * (settings.near ?? 0));
    const near = settings.near ?? Math.min(distance / 100, far / 2);
    const top = this.heightAt(this.focus) / 2;
    const fov = MathUtils.radToDeg(settings.fieldOfView);
    Object.assign(this.#perspective, { fov, aspect, near, far });
    // Without perspective, what is behind the eye is in the picture too.
    const sides = { left: -aspect * top, right: aspect * top, bottom: -top, top };
    Object.assign(this.#orthographic, sides, { near: -far, far });
    camera.updateProjectionMatrix();
    aimCamera(camera, this.eye, this.focus);

    const points = [this.eye, this.focus];
    if (points.every((point, i) => point.distanceTo(this.#shown[i]) < UNSEEN * distance))
      return false;
    points.forEach((point, i) => this.#shown[i].copy(point));
    return true;
  }

  #forward(): Vector3 {
    return this.focus.clone().sub(this.eye).normalize();
  }

  #shift(step: Vector3): void {
    if (this.settings.fixedTarget) return;
    this.eye.add(step);
    this.focus.add(step);
  }
}
