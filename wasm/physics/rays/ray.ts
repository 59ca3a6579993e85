import { Vec3 } from '../../math/vec3';
import { scratch } from '../../memory';

/** A ray in one shape's frame, and the nearest crossing of that shape's surface found so far. */
@unmanaged
export class Ray {
  @embed origin: Vec3;
  /** Unit length. */
  @embed direction: Vec3;
  /** Out of the shape, at the hit. */
  @embed normal: Vec3;
  /** Nothing nearer counts. */
  start: f64;
  /** To the hit, or the ray's length until there is one. */
  distance: f64;
  hit: bool;

  @inline pointAt(out: Vec3, distance: f64): Vec3 {
    return out.setSumScaled(this.origin, this.direction, distance);
  }

  /** Takes this crossing if it is ahead, and the nearest so far. */
  @inline offer(distance: f64, normal: Vec3): void {
    if (!(distance >= this.start && distance <= this.distance)) return;
    this.distance = distance;
    this.normal.copy(normal);
    this.hit = true;
  }

  /** Möller–Trumbore, with edges widened a hair so that no ray slips between two triangles. */
  offerTriangle(a: Vec3, b: Vec3, c: Vec3): void {
    const ab = scratch<Vec3>().setDifference(b, a);
    const ac = scratch<Vec3>().setDifference(c, a);
    const normal = scratch<Vec3>().setCross(ab, ac);
    const from = scratch<Vec3>().setDifference(this.origin, a);
    const inverse = -1 / normal.dot(this.direction);
    const lever = scratch<Vec3>().setCross(from, this.direction);
    const u = lever.dot(ac) * inverse;
    const v = -lever.dot(ab) * inverse;
    if (u >= -1e-10 && v >= -1e-10 && u + v <= 1 + 1e-10) {
      this.offer(from.dot(normal) * inverse, normal.normalize());
    }
  }
}

/** The stretch of a ray's line that lies inside some half spaces. */
@unmanaged
export class Span {
  @embed entryNormal: Vec3;

  @embed exitNormal: Vec3;
  entry: f64;
  exit: f64;

  @inline reset(): Span {
    this.entry = -Infinity;
    this.exit = Infinity;
    return this;
  }

  /** Keeps the part with normal·x ≤ offset. */
  @inline clip(ray: Ray, normal: Vec3, offset: f64): void {
    const room = offset - normal.dot(ray.origin);
    const rate = normal.dot(ray.direction);
    if (rate == 0) {
      if (room < 0) this.exit = -Infinity;
    } else if (rate < 0 && room / rate > this.entry) {
      this.entry = room / rate;
      this.entryNormal.copy(normal);
    } else if (rate > 0 && room / rate < this.exit) {
      this.exit = room / rate;
      this.exitNormal.copy(normal);
    }
  }

  /** Keeps the part inside a box. Returns whether the ray still reaches any of it. */
  clipToBox(ray: Ray, center: Vec3, half: Vec3): bool {
    const normal = scratch<Vec3>();
    for (let axis = 0; axis < 3; axis++) {
      normal.clear()[axis] = 1;
      this.clip(ray, normal, half[axis] + center[axis]);
      normal[axis] = -1;
      this.clip(ray, normal, half[axis] - center[axis]);
    }
    return this.entry <= this.exit && this.exit >= ray.start && this.entry <= ray.distance;
  }

  @inline offerTo(ray: Ray): void {
    if (this.entry > this.exit) return;
    ray.offer(this.exit, this.exitNormal);
    ray.offer(this.entry, this.entryNormal);
  }
}
