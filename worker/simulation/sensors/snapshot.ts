// The few numbers that say where things were at one time. An update copies only these, and the
// reading is worked out from them if someone asks for it.
import { Posed } from '../generated/layout.ts';
import { dofCount, zeroPosition } from '../joint-layout.ts';
import type { Scene } from '../scene.ts';
import type { TreeStorage } from '../tree-storage.ts';

/** Where a snapshot's numbers lie in the engine's memory. */
export interface SnapshotPlan {
  /** Indices of reals. */
  cells: Int32Array;
  /** Each tree, and where its cells end. */
  trees: { storage: TreeStorage; end: number }[];
  /** Whether the cells still mean what they did. */
  holds: () => boolean;
}

const run = (address: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => (address >> 3) + i);

const cellsOf = (field: Float64Array): number[] => run(field.byteOffset, field.length);

/** Where a tree's base is, if that is fixed. */
function anchorage({ bodies: [base] }: TreeStorage): number[] {
  return base.slides > 0 ? [] : [base.jointPosition, base.jointOrientation].flatMap(cellsOf);
}

/** All that rays can meet. It holds until the scene is reshaped. */
export function planScenery(scene: Scene): SnapshotPlan {
  const { revision } = scene.sensors;
  const cells: number[] = [];
  const trees = scene.objects.map(({ storage }) => ({
    storage,
    end: cells.push(...anchorage(storage), ...run(storage.tree.q, storage.coordinateCount)),
  }));
  return { cells: Int32Array.from(cells), trees, holds: () => scene.sensors.revision === revision };
}

/** All that an IMU on this body feels: gravity, and the joints between it and the world. */
export function planMotion(storage: TreeStorage, body: number): SnapshotPlan {
  const { tree, bodies, plans, scene } = storage;
  const cells = [...anchorage(storage), ...cellsOf(scene.settings.gravity)];
  for (let i = body; i >= 0; i = plans[i].parent) {
    const { firstCoordinate, firstDof } = bodies[i];
    const { axes } = plans[i];
    cells.push(...run(tree.q + 8 * firstCoordinate, zeroPosition(axes).length));
    for (const rates of [tree.u, tree.acceleration])
      cells.push(...run(rates + 8 * firstDof, dofCount(axes)));
  }
  const trees = [{ storage, end: cells.length }];
  return { cells: Int32Array.from(cells), trees, holds: () => true };
}

export class Snapshot {
  readonly plan: SnapshotPlan;
  readonly values: Float64Array;
  readonly #scene: Scene;

  constructor(scene: Scene, plan: SnapshotPlan, values?: ArrayLike<number>) {
    this.#scene = scene;
    this.plan = plan;
    this.values = values ? Float64Array.from(values) : new Float64Array(plan.cells.length);
  }

  take(): void {
    const { values } = this;
    const { cells } = this.plan;
    const memory = this.#scene.heap.f64;
    for (let i = 0; i < cells.length; i++) values[i] = memory[cells[i]];
  }

  copy(): Snapshot {
    return new Snapshot(this.#scene, this.plan, this.values);
  }

  /** Runs `look` with the world as it was, and then puts the present back bit for bit. */
  visit<T>(look: () => T): T {
    this.#swap();
    try {
      return look();
    } finally {
      this.#swap();
    }
  }

  #swap(): void {
    const { values } = this;
    const { cells, trees } = this.plan;
    const memory = this.#scene.heap.f64;
    let i = 0;
    for (const { storage, end } of trees) {
      let moved = false;
      for (; i < end; i++) {
        const present = memory[cells[i]];
        moved ||= !Object.is(present, values[i]);
        memory[cells[i]] = values[i];
        values[i] = present;
      }
      if (moved) storage.tree.posed = Posed.Stale;
    }
  }
}
