// The wheels of a base, found from its joints and its shapes as it stands.
import {
  compose,
  conjugate,
  cross,
  dot,
  IDENTITY,
  normalize,
  rotate,
  scale,
  type Vec3,
} from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { initialPose } from '../simulation/articulated/initial-pose.ts';
import { reachAlong } from '../simulation/geometry/solid.ts';
import { bodyPoses } from './kinematics.ts';

const AHEAD: Vec3 = [1, 0, 0];
const LEFT: Vec3 = [0, 1, 0];
const UP: Vec3 = [0, 0, 1];
const DOWN: Vec3 = [0, 0, -1];
/** The cosine within which two axes count as parallel. */
const PARALLEL = 0.95;
/** As shares of a wheel's radius: how far from round it may be, and how far above the floor. */
const OUT_OF_ROUND = 0.15;
const OFF_FLOOR = 0.5;

export interface Wheel {
  axis: number;
  /** How far forward it rolls for each radian: its radius, with the sign of its joint. */
  travel: number;
  /** To the left of the middle of the track. */
  offset: number;
  /** In rad/s. */
  topSpeed: number;
}

export interface Undercarriage {
  /** Those that can drive: none unless there are some on each side. */
  wheels: Wheel[];
  /** The swivels and wheels of casters. */
  casters: number[];
  /** The way that it rolls, in the base's frame. */
  forward: Vec3;
}

export function findWheels(system: ArticulatedSystem, stance: Float64Array): Undercarriage {
  const { tree, model, storage } = system;
  if (!tree.floating) return { wheels: [], casters: [], forward: AHEAD };
  const upright = { ...IDENTITY, orientation: initialPose(model).base.orientation };
  const poses = bodyPoses(tree, upright, stance);
  const reach = (body: number, direction: Vec3): number =>
    storage.plans[body].shapes.reduce(
      (most, { solid, pose }) =>
        Math.max(most, reachAlong(solid, compose(poses[body], pose), direction)),
      -Infinity,
    );
  const floor = poses.reduce((most, _, body) => Math.max(most, reach(body, DOWN)), -Infinity);
  const axisOf = (body: number): number => storage.bodies[body].firstDof;
  /** Of a joint that can go round and round. */
  const spindle = (body: number): Vec3 | undefined => {
    const { joint } = tree.bodies[body];
    const isHinge = joint?.type === 'continuous' || joint?.type === 'revolute';
    return isHinge && joint.upper - joint.lower > 100
      ? rotate(poses[body].orientation, joint.axis)
      : undefined;
  };

  const casters: number[] = [];
  const rolling = tree.bodies.flatMap(({ joint, parent }, body) => {
    const axle = spindle(body);
    if (!axle || Math.abs(dot(axle, UP)) > 1 - PARALLEL ** 4) return [];
    const { position } = poses[body];
    const ahead = normalize(cross(axle, UP));
    const [radius, ...others] = [DOWN, UP, ahead, scale(ahead, -1)].map(
      (direction) => reach(body, direction) - dot(position, direction),
    );
    const isRound = others.every((other) => Math.abs(other - radius) < OUT_OF_ROUND * radius);
    if (!isRound || floor - reach(body, DOWN) > OFF_FLOOR * radius) return [];
    if (Math.abs(spindle(parent)?.[2] ?? 0) < PARALLEL)
      return [{ joint: joint!, axis: axisOf(body), position, ahead, radius }];
    casters.push(axisOf(parent), axisOf(body));
    return [];
  });

  // Forward is the base's x, unless its wheels only roll along its y.
  const forward =
    [AHEAD, LEFT].find((along) =>
      rolling.some(({ ahead }) => Math.abs(dot(ahead, along)) > PARALLEL),
    ) ?? AHEAD;
  const driven = rolling.filter(
    ({ joint, ahead }) => !joint.mimic && Math.abs(dot(ahead, forward)) > PARALLEL,
  );
  const offsets = driven.map(({ position }) => dot(position, cross(UP, forward)));
  const [right, left] = [Math.min(...offsets), Math.max(...offsets)];
  const wheels = driven.map(({ joint, axis, ahead, radius }, i) => ({
    axis,
    travel: radius * Math.sign(dot(ahead, forward)),
    offset: offsets[i] - (left + right) / 2,
    topSpeed: joint.velocity,
  }));
  const hasTrack = driven.some(({ radius }) => left - right > radius / 2);
  return {
    wheels: hasTrack ? wheels : [],
    casters: [...new Set(casters)],
    forward: rotate(conjugate(upright.orientation), forward),
  };
}
