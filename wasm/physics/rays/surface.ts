// Rays against meshes, through their tree, and against height maps, cell by cell.
import { greater, lesser } from '../../math/scalar';
import { Vec3 } from '../../math/vec3';
import { scratch } from '../../memory';
import { dataOf, HeightGrid, MeshNode, TriangleMesh } from '../collision/geometry';
import { Shape } from '../collision/shape';
import { Ray, Span } from './ray';

/** The slab test. `inverse` is one over each component of the direction. */
@inline
function reaches(ray: Ray, inverse: Vec3, node: MeshNode): bool {
  let entry = ray.start;
  let exit = ray.distance;
  for (let axis = 0; axis < 3; axis++) {
    const middle = (node.center[axis] - ray.origin[axis]) * inverse[axis];
    const half = node.half[axis] * abs(inverse[axis]);
    entry = greater(entry, middle - half);
    exit = lesser(exit, middle + half);
  }
  return entry <= exit;
}

@inline
function reciprocal(x: f64): f64 {
  return abs(x) > 1e-100 ? 1 / x : 1e100;
}

export function castAtMesh(ray: Ray, mesh: TriangleMesh): void {
  const d = ray.direction;
  const inverse = scratch<Vec3>().set(reciprocal(d.x), reciprocal(d.y), reciprocal(d.z));
  const vertices = mesh.vertices;
  const corners = mesh.triangles;
  for (let i = 0; i < mesh.nodeCount;) {
    const node = mesh.nodes[i];
    if (!reaches(ray, inverse, node)) {
      i = node.skip;
      continue;
    }
    for (let k = 6 * node.firstTriangle; k < 6 * node.endTriangle; k += 6) {
      ray.offerTriangle(vertices[corners[k]], vertices[corners[k + 1]], vertices[corners[k + 2]]);
    }
    i++;
  }
  // An open surface has no outside, so it faces whoever looks at it.
  if (ray.hit && !mesh.closed && ray.normal.dot(d) > 0) ray.normal.scale(-1);
}

function castAtCell(ray: Ray, grid: HeightGrid, ix: i32, iy: i32): void {
  const near = grid.sample(scratch<Vec3>(), ix, iy);
  const far = grid.sample(scratch<Vec3>(), ix + 1, iy + 1);
  ray.offerTriangle(near, grid.sample(scratch<Vec3>(), ix + 1, iy), far);
  ray.offerTriangle(near, far, grid.sample(scratch<Vec3>(), ix, iy + 1));
}

@inline
function topOf(grid: HeightGrid, ix: i32, iy: i32): f64 {
  return greater(
    greater(grid.height(ix, iy), grid.height(ix + 1, iy)),
    greater(grid.height(ix, iy + 1), grid.height(ix + 1, iy + 1)),
  );
}

/** How far along the ray it leaves the cell that starts at `start`, on one axis. */
@inline
function cellExit(origin: f64, direction: f64, start: f64, size: f64): f64 {
  return direction == 0 ? Infinity : (start + (direction > 0 ? size : 0) - origin) / direction;
}

/** The ray is in the world frame, as the grid is. */
export function castAtHeightMap(ray: Ray, map: Shape): void {
  const span = scratch<Span>().reset();
  const padded = scratch<Vec3>().set(1e-9, 1e-9, 1e-9).add(map.half);
  if (!span.clipToBox(ray, map.position, padded)) return;
  const grid = dataOf<HeightGrid>(map);
  const d = ray.direction;
  let entry = greater(span.entry, ray.start);
  const start = ray.pointAt(scratch<Vec3>(), entry);
  const end = lesser(span.exit, ray.distance);

  let ix = grid.cellX(start.x);
  let iy = grid.cellY(start.y);
  while (<u32>ix < <u32>(grid.xSamples - 1) && <u32>iy < <u32>(grid.ySamples - 1)) {
    const exitX = cellExit(ray.origin.x, d.x, grid.x + ix * grid.dx, grid.dx);
    const exitY = cellExit(ray.origin.y, d.y, grid.y + iy * grid.dy, grid.dy);
    const exit = lesser(exitX, exitY);
    const lowest = ray.origin.z + d.z * (d.z > 0 ? entry : lesser(exit, end));
    if (lowest <= topOf(grid, ix, iy) + 1e-9) castAtCell(ray, grid, ix, iy);
    if (ray.hit || exit > end) return;
    entry = exit;
    if (exitX < exitY) ix += d.x > 0 ? 1 : -1;
    else iy += d.y > 0 ? 1 : -1;
  }
}
