// Plain-data vectors, rotations and poses for loading and editing. The step uses wasm/math.
import { sinCos } from './scalar.ts';

export type Vec3 = readonly [x: number, y: number, z: number];
export type Quat = readonly [w: number, x: number, y: number, z: number];
/** 3×3, row-major. */
export type Mat3 = readonly number[];

/** Maps a child frame's coordinates to its parent's. */
export interface Pose {
  position: Vec3;
  orientation: Quat;
}

export const ZERO: Vec3 = [0, 0, 0];
export const NO_ROTATION: Quat = [1, 0, 0, 0];
export const IDENTITY: Pose = { position: ZERO, orientation: NO_ROTATION };

export const toVec3 = (v: ArrayLike<number>, at = 0): Vec3 => [v[at], v[at + 1], v[at + 2]];
export const toQuat = (v: ArrayLike<number>, at = 0): Quat => [v[at], ...toVec3(v, at + 1)];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, s: number): Vec3 => [a[0] * s, a[1] * s, a[2] * s];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export const conjugate = ([w, x, y, z]: Quat): Quat => [w, -x, -y, -z];

export function normalizeQuat([w, x, y, z]: Quat): Quat {
  const length = Math.sqrt(w * w + x * x + y * y + z * z);
  return [w / length, x / length, y / length, z / length];
}

/** The rotation `b` followed by `a`. */
export function multiplyQuat([aw, ...a]: Quat, [bw, ...b]: Quat): Quat {
  return [aw * bw - dot(a, b), ...add(add(scale(b, aw), scale(a, bw)), cross(a, b))];
}

export function rotate(q: Quat, v: Vec3): Vec3 {
  const axis = toVec3(q, 1);
  const t = scale(cross(axis, v), 2);
  return add(v, add(scale(t, q[0]), cross(axis, t)));
}

export function quatFromAxisAngle(unitAxis: Vec3, angle: number): Quat {
  const [sin, cos] = sinCos(angle / 2);
  return [cos, ...scale(unitAxis, sin)];
}

/** URDF's convention: roll, pitch, then yaw, about the fixed x, y and z axes. */
export function quatFromRpy([roll, pitch, yaw]: Vec3): Quat {
  const rollThenPitch = multiplyQuat(
    quatFromAxisAngle([0, 1, 0], pitch),
    quatFromAxisAngle([1, 0, 0], roll),
  );
  return multiplyQuat(quatFromAxisAngle([0, 0, 1], yaw), rollThenPitch);
}

export function matrixFromQuat(q: Quat): Mat3 {
  const inverse = conjugate(q);
  return [
    rotate(inverse, [1, 0, 0]),
    rotate(inverse, [0, 1, 0]),
    rotate(inverse, [0, 0, 1]),
  ].flat();
}

/** Each candidate is the quaternion times one of its own components; the largest is best conditioned. */
export function quatFromMatrix([xx, xy, xz, yx, yy, yz, zx, zy, zz]: Mat3): Quat {
  const candidates: Quat[] = [
    [1 + xx + yy + zz, zy - yz, xz - zx, yx - xy],
    [zy - yz, 1 + xx - yy - zz, xy + yx, xz + zx],
    [xz - zx, xy + yx, 1 - xx + yy - zz, yz + zy],
    [yx - xy, xz + zx, yz + zy, 1 - xx - yy + zz],
  ];
  const squares = candidates.map((candidate, i) => candidate[i]);
  return normalizeQuat(candidates[squares.indexOf(Math.max(...squares))]);
}

export function transformPoint(pose: Pose, point: Vec3): Vec3 {
  return add(pose.position, rotate(pose.orientation, point));
}

/** `child`, given in the frame `parent`, as seen from the frame that `parent` is given in. */
export function compose(parent: Pose, child: Pose): Pose {
  return {
    position: transformPoint(parent, child.position),
    orientation: multiplyQuat(parent.orientation, child.orientation),
  };
}

export function invert(pose: Pose): Pose {
  const orientation = conjugate(pose.orientation);
  return { position: scale(rotate(orientation, pose.position), -1), orientation };
}
