// Many rays from one point, as a camera or a lidar casts them. They go tile by tile, and a shape is
// tried only if the cone around it meets the cone around the tile.
import { Mat3 } from '../../math/mat3';
import { greater, lesser, square } from '../../math/scalar';
import { Vec3 } from '../../math/vec3';
import { Integers, List, Reals, scratch } from '../../memory';
import { poseShapes } from '../collision/narrow-phase';
import { Shape, ShapeType } from '../collision/shape';
import { poseAtState } from '../dynamics/kinematics';
import { Body, Tree } from '../tree';
import { trees } from '../world';
import { Ray } from './ray';
import { castAtShape, placeOrigin } from './shape';

/**
 * Column (x, y) and row (h, z) give the ray d = (h x, h y, z) in the sensor's frame. A range t is the
 * point t d, so it is a depth if d has x = 1, and a distance if d is unit.
 * @shared
 */
@unmanaged
export class RayGrid {
  @embed origin: Vec3;

  @embed rotation: Mat3;
  near: f64;
  far: f64;
  columns: Reals;
  rows: Reals;
  columnCount: i32;
  rowCount: i32;
  /** What the sensor is mounted on. Rays pass out of its shapes, since housings enclose sensors. */
  carrier: Tree | null;
  ignoresCarrier: bool;
  /** Anything else that is nearer than `near` hides what is behind it, and gives no range. */
  blindsWhenNear: bool;

  // The results, row by row. A miss has a range of NaN and nothing else.
  ranges: Reals;
  /** On world axes, three reals each. */
  normals: Reals;
  /** Indices of the tree, of the body in it and of the shape in that. */
  owners: Integers;
}

/** A shape in range, and the cone from the sensor that holds it. */
@unmanaged
class Target {
  @embed axis: Vec3;
  cos: f64;
  sin: f64;
  /** No part of it is nearer. */
  distance: f64;
  body: Body;
  index: i32;
}

@unmanaged
class Beam {
  /** Unit length, on world axes. */
  @embed direction: Vec3;

  @embed normal: Vec3;
  /** |d|, which turns a range into a distance. */
  stretch: f64;
  distance: f64;
  target: Target | null;
  /** Its place in the results. */
  pixel: i32;
}

@inline const TILE: i32 = 8;
/** Widens each cone past rounding. */
@inline const SLACK: f64 = 1e-7;

const targets = scratch<List<Target>>();
const beams = scratch<List<Beam>>();
const ray = scratch<Ray>();

function addTarget(grid: RayGrid, body: Body, index: i32): void {
  const shape = body.shapes[index];
  const radius = shape.type == ShapeType.Sphere ? shape.radius : shape.half.length();
  const target = targets.push();
  const distance = target.axis.setDifference(shape.position, grid.origin).length();
  const isAround = shape.type == ShapeType.Plane || distance <= radius + SLACK;
  if (!isAround) target.axis.scale(1 / distance);
  else target.axis.clear();
  target.sin = isAround ? 1 : (radius + SLACK) / distance;
  target.cos = isAround ? -1 : sqrt(1 - square(target.sin));
  target.distance = isAround ? 0 : distance - radius;
  target.body = body;
  target.index = index;
}

function gatherTargets(grid: RayGrid): void {
  targets.clear();
  for (let i = 0; i < trees.length; i++) {
    const tree = trees[i].tree;
    if (grid.ignoresCarrier && tree == grid.carrier) continue;
    poseAtState(tree);
    for (let k = 0; k < tree.bodyCount; k++) {
      const body = tree.bodies[k];
      poseShapes(body);
      for (let index = 0; index < body.shapeCount; index++) addTarget(grid, body, index);
    }
  }
}

function aimBeams(grid: RayGrid, left: i32, top: i32): void {
  const local = scratch<Vec3>();
  beams.clear();
  for (let j = top; j < min(top + TILE, grid.rowCount); j++) {
    const h = grid.rows[2 * j];
    for (let i = left; i < min(left + TILE, grid.columnCount); i++) {
      const beam = beams.push();
      local.set(h * grid.columns[2 * i], h * grid.columns[2 * i + 1], grid.rows[2 * j + 1]);
      beam.stretch = local.length();
      grid.rotation.apply(beam.direction, local.scale(1 / beam.stretch));
      beam.distance = grid.far * beam.stretch;
      beam.target = null;
      beam.pixel = j * grid.columnCount + i;
    }
  }
}

function castAtTarget(grid: RayGrid, target: Target): void {
  const shape: Shape = target.body.shapes[target.index];
  const isCarrier = target.body.tree == grid.carrier;
  const near = grid.blindsWhenNear && !isCarrier ? 0 : grid.near;
  placeOrigin(ray, shape, grid.origin);
  for (let i = 0; i < beams.length; i++) {
    const beam = beams[i];
    if (target.distance > beam.distance || beam.direction.dot(target.axis) < target.cos) continue;
    ray.start = near * beam.stretch;
    ray.distance = beam.distance;
    castAtShape(ray, shape, beam.direction);
    if (!ray.hit || (isCarrier && ray.normal.dot(beam.direction) > 0)) continue;
    beam.distance = ray.distance;
    beam.normal.copy(ray.normal);
    beam.target = target;
  }
}

function castBeams(grid: RayGrid): void {
  const axis = scratch<Vec3>().setSum(beams[0].direction, beams[beams.length - 1].direction);
  axis.scale(1 / greater(axis.length(), SLACK));
  let cos: f64 = 1;
  for (let i = 0; i < beams.length; i++) cos = lesser(cos, axis.dot(beams[i].direction) - SLACK);
  const sin = sqrt(1 - square(cos));

  for (let i = 0; i < targets.length; i++) {
    const target = targets[i];
    // Two cones meet if the angle between their axes is within the sum of their own.
    if (cos <= 0 || axis.dot(target.axis) >= cos * target.cos - sin * target.sin)
      castAtTarget(grid, target);
  }
}

function writeResult(grid: RayGrid, beam: Beam): void {
  const target = beam.target;
  const range = beam.distance / beam.stretch;
  const isSeen = target != null && range >= grid.near;
  grid.ranges[beam.pixel] = isSeen ? range : NaN;
  if (!target) return;
  const first = 3 * beam.pixel;
  for (let k = 0; k < 3; k++) grid.normals[first + k] = beam.normal[k];
  grid.owners[first] = target.body.tree.index;
  grid.owners[first + 1] = target.body.index;
  grid.owners[first + 2] = target.index;
}

export function castGrid(grid: RayGrid): void {
  gatherTargets(grid);
  for (let top = 0; top < grid.rowCount; top += TILE) {
    for (let left = 0; left < grid.columnCount; left += TILE) {
      aimBeams(grid, left, top);
      castBeams(grid);
      for (let i = 0; i < beams.length; i++) writeResult(grid, beams[i]);
    }
  }
}
