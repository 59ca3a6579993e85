// Casts a camera's or a lidar's rays in the engine, a patch at a time so that its memory stays small.
import { sinCos } from '../math/scalar.ts';
import { conjugate, matrixFromQuat, type Pose } from '../math/spatial.ts';
import { RayGridView } from './generated/layout.ts';
import { Arena, type Heap } from './heap.ts';
import type { TreeStorage } from './tree-storage.ts';

/** Column (x, y) and row (h, z) give the ray d = (h x, h y, z). A range t is the point t d. */
export interface RayPattern {
  columns: Float64Array;
  rows: Float64Array;
}

export interface RayView {
  /** x is forward and z is up. */
  pose: Pose;
  near: number;
  far: number;
  /** What the sensor is mounted on. Rays pass out of its shapes, since housings enclose sensors. */
  carrier?: TreeStorage;
  ignoresCarrier?: boolean;
  /** Anything else that is nearer than `near` hides what is behind it, and gives no range. */
  blindsWhenNear?: boolean;
}

/** Results row by row, which lie in the engine's memory until the next patch. */
export interface RayPatch {
  left: number;
  top: number;
  width: number;
  height: number;
  /** NaN for a miss, which has no normal and no owner. */
  ranges: Float64Array;
  /** Three each, on world axes. */
  normals: Float64Array;
  /** Three each: the object's index in the world, the body's in that, and the shape's in that. */
  owners: Int32Array;
}

const PATCH = 64;

const pairs = (count: number, pair: (index: number) => number[]): Float64Array =>
  Float64Array.from(Array.from({ length: count }, (_, i) => pair(i)).flat());

/** Row 0 is at the top. Ranges are depths along x. */
export function pinholePattern(width: number, height: number, horizontalFov: number): RayPattern {
  const [sin, cos] = sinCos(horizontalFov / 2);
  const focal = ((width / 2) * cos) / sin;
  return {
    columns: pairs(width, (i) => [1, (width / 2 - i - 0.5) / focal]),
    rows: pairs(height, (j) => [1, (height / 2 - j - 0.5) / focal]),
  };
}

/** A column for each yaw and a row for each pitch, which is upward. Ranges are distances. */
export function sphericalPattern(yaws: ArrayLike<number>, pitches: ArrayLike<number>): RayPattern {
  const cosSin = (angles: ArrayLike<number>): Float64Array =>
    pairs(angles.length, (i) => sinCos(angles[i]).toReversed());
  return { columns: cosSin(yaws), rows: cosSin(pitches) };
}

export class RayCaster {
  readonly #heap: Heap;
  /** Made at the first cast, so that a world with no sensors has no room for it. */
  #grid?: RayGridView;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** Each patch sees the world as it is when the patch is asked for. */
  *cast({ columns, rows }: RayPattern, view: RayView): Generator<RayPatch> {
    for (let top = 0; 2 * top < rows.length; top += PATCH) {
      for (let left = 0; 2 * left < columns.length; left += PATCH) {
        const part = {
          columns: columns.subarray(2 * left, 2 * (left + PATCH)),
          rows: rows.subarray(2 * top, 2 * (top + PATCH)),
        };
        yield { left, top, ...this.#castPatch(part, view) };
      }
    }
  }

  #castPatch({ columns, rows }: RayPattern, view: RayView): Omit<RayPatch, 'left' | 'top'> {
    const heap = this.#heap;
    const grid = (this.#grid ??= createGrid(heap));
    const [width, height] = [columns.length / 2, rows.length / 2];
    grid.origin.set(view.pose.position);
    // The engine's matrices are by columns, which are the rows of the inverse.
    grid.rotation.set(matrixFromQuat(conjugate(view.pose.orientation)));
    grid.near = view.near;
    grid.far = Math.min(view.far, Number.MAX_SAFE_INTEGER);
    grid.carrier = view.carrier?.tree.address ?? 0;
    grid.ignoresCarrier = view.ignoresCarrier ?? false;
    grid.blindsWhenNear = view.blindsWhenNear ?? false;
    grid.columnCount = width;
    grid.rowCount = height;
    heap.write(grid.columns, columns);
    heap.write(grid.rows, rows);
    heap.kernel.castGrid(grid.address);

    const count = width * height;
    return {
      width,
      height,
      ranges: heap.reals(grid.ranges, count),
      normals: heap.reals(grid.normals, 3 * count),
      owners: heap.i32.subarray(grid.owners >> 2, (grid.owners >> 2) + 3 * count),
    };
  }
}

function createGrid(heap: Heap): RayGridView {
  const arena = new Arena(heap);
  const grid = arena.struct(RayGridView);
  grid.columns = arena.allocate(8 * 2 * PATCH);
  grid.rows = arena.allocate(8 * 2 * PATCH);
  grid.ranges = arena.allocate(8 * PATCH ** 2);
  grid.normals = arena.allocate(8 * 3 * PATCH ** 2);
  grid.owners = arena.allocate(4 * 3 * PATCH ** 2);
  return grid;
}
