// A ray against the whole world, at its present state.
import { clamp, square } from '../../math/scalar';
import { Vec3 } from '../../math/vec3';
import { List, scratch } from '../../memory';
import { poseShapes } from '../collision/narrow-phase';
import { poseAtState } from '../dynamics/kinematics';
import { Body } from '../tree';
import { trees } from '../world';
import { Ray } from './ray';
import { castAtShape, placeOrigin } from './shape';

/** @shared */
@unmanaged
export class RayQuery {
  @embed origin: Vec3;
  /** Unit length. */
  @embed direction: Vec3;
  length: f64;
  /** The collision groups that it can hit. */
  mask: u64;
  skipped: Body | null;
  closestOnly: bool;
}

/** @shared */
@unmanaged
export class RayHit {
  @embed normal: Vec3;
  distance: f64;
  body: Body;
}

const hits = scratch<List<RayHit>>();
const ray = scratch<Ray>();

/** Whether the ray comes within the sphere around the body's shapes. */
@inline
function passesNear(query: RayQuery, length: f64, body: Body): bool {
  const toCenter = body.rotation
    .transform(scratch<Vec3>(), body.position, body.boxCenter)
    .subtract(query.origin);
  const along = clamp(toCenter.dot(query.direction), 0, length);
  return (
    toCenter.addScaled(query.direction, -along).lengthSquared() <=
    body.boxHalf.lengthSquared() + square(1e-6)
  );
}

function castAtBody(query: RayQuery, body: Body): void {
  poseShapes(body);
  for (let i = 0; i < body.shapeCount; i++) {
    if (!(body.shapes[i].group & query.mask)) continue;
    const replaces = query.closestOnly && hits.length > 0;
    ray.distance = replaces ? hits[0].distance : query.length;
    placeOrigin(ray, body.shapes[i], query.origin);
    castAtShape(ray, body.shapes[i], query.direction);
    if (!ray.hit) continue;
    const hit = replaces ? hits[0] : hits.push();
    hit.normal.copy(ray.normal);
    hit.distance = ray.distance;
    hit.body = body;
  }
}

/** Finds the first crossing of each shape's surface, or only the nearest. Returns how many there are. */
export function castRay(query: RayQuery): i32 {
  hits.clear();
  for (let i = 0; i < trees.length; i++) {
    const tree = trees[i].tree;
    poseAtState(tree);
    for (let k = 0; k < tree.bodyCount; k++) {
      const body = tree.bodies[k];
      if (body.shapeCount > 0 && body != query.skipped && passesNear(query, query.length, body)) {
        castAtBody(query, body);
      }
    }
  }
  return hits.length;
}

export function rayHitAt(index: i32): RayHit {
  return hits[index];
}
