// A ray of the world against one posed shape. A height map's own frame is the world's.
import { Vec3 } from '../../math/vec3';
import { dataOf, Hull, TriangleMesh } from '../collision/geometry';
import { Shape, ShapeType } from '../collision/shape';
import {
  castAtBox,
  castAtCapsule,
  castAtCylinder,
  castAtHull,
  castAtPlane,
  castAtSphere,
} from './convex';
import { Ray } from './ray';
import { castAtHeightMap, castAtMesh } from './surface';

@inline
export function placeOrigin(ray: Ray, shape: Shape, origin: Vec3): void {
  if (shape.type == ShapeType.HeightMap) ray.origin.copy(origin);
  else shape.toLocal(ray.origin, origin);
}

/** The ray's origin, start and distance are set. Leaves the result in it, with a world normal. */
export function castAtShape(ray: Ray, shape: Shape, direction: Vec3): void {
  ray.hit = false;
  const type = shape.type;
  if (type == ShapeType.HeightMap) {
    ray.direction.copy(direction);
    castAtHeightMap(ray, shape);
    return;
  }

  shape.rotation.applyTransposed(ray.direction, direction);
  if (type == ShapeType.Sphere) castAtSphere(ray, shape);
  else if (type == ShapeType.Capsule) castAtCapsule(ray, shape);
  else if (type == ShapeType.Box) castAtBox(ray, shape);
  else if (type == ShapeType.Cylinder) castAtCylinder(ray, shape);
  else if (type == ShapeType.Hull) castAtHull(ray, dataOf<Hull>(shape));
  else if (type == ShapeType.Mesh) castAtMesh(ray, dataOf<TriangleMesh>(shape));
  else castAtPlane(ray);
  if (ray.hit) shape.rotation.apply(ray.normal, ray.normal);
}
