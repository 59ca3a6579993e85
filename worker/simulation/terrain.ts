// The static surfaces that things stand on.
import { EARTH, parseAppearance } from '../formats/appearance.ts';
import { MASSLESS } from '../formats/inertia.ts';
import type { Rgba } from '../formats/mesh/mesh.ts';
import { checkHeightField } from '../formats/terrain/height-field.ts';
import type { GroundModel, HeightField, HeightMapModel } from '../formats/world-model.ts';
import { IDENTITY, type Pose } from '../math/spatial.ts';
import { checkNumber, checkVector, type Vector } from './arguments.ts';
import { STATIC } from './collision-filter.ts';
import { HeightGridView } from './generated/layout.ts';
import { writeGrid } from './geometry/geometry-store.ts';
import type { Solid } from './geometry/solid.ts';
import { jointAxes } from './joint-layout.ts';
import type { Scene } from './scene.ts';
import { placeShape, writeBodyBox } from './shape-storage.ts';
import { TreeStorage } from './tree-storage.ts';
import { checkIdentity, WorldObject, type Identity } from './world-object.ts';

function fixedSolid(scene: Scene, identity: Identity, solid: Solid, origin: Pose): TreeStorage {
  const shapes = [{ ...identity, solid, pose: IDENTITY }];
  const axes = jointAxes('fixed');
  return new TreeStorage(scene, [
    { name: identity.name, parent: -1, origin, axes, inertial: MASSLESS, shapes },
  ]);
}

/** An endless level plane. Everything below it is solid. */
export class Ground extends WorldObject {
  /** @internal */
  constructor(scene: Scene, model: GroundModel) {
    const identity = checkIdentity({ ...model, group: STATIC }, 'ground');
    const origin: Pose = { ...IDENTITY, position: [0, 0, checkNumber('height', model.height)] };
    super(fixedSolid(scene, identity, { type: 'plane' }, origin), identity);
  }

  getHeight(): number {
    return this.storage.bodies[0].jointPosition[2];
  }

  describe(): GroundModel {
    return { kind: 'ground', ...this.identity, height: this.getHeight() };
  }
}

/** Terrain given by heights on a grid. */
export class HeightMap extends WorldObject {
  readonly #solid: { type: 'heightMap'; field: HeightField };

  /** @internal */
  constructor(scene: Scene, model: HeightMapModel) {
    checkHeightField(model.field);
    const identity = checkIdentity(model, 'heightmap', STATIC);
    const solid = {
      type: 'heightMap' as const,
      field: { ...model.field, heights: model.field.heights.slice() },
    };
    super(fixedSolid(scene, identity, solid, IDENTITY), identity);
    this.#solid = solid;
  }

  /** A new object after each `update`. @internal */
  get field(): HeightField {
    return this.#solid.field;
  }

  /** Outside the map, that of its nearest edge. */
  getHeight(x: number, y: number): number {
    return this.#surfaceAt(x, y).height;
  }

  getNormal(x: number, y: number): Float64Array {
    return this.#surfaceAt(x, y).normal;
  }

  override getPose(): Pose {
    const { centerX, centerY } = this.#solid.field;
    return { ...super.getPose(), position: [centerX, centerY, 0] };
  }

  /** Replaces the heights, and with five arguments the centre and size too. The sample counts stay. */
  update(heights: Vector): void;
  update(centerX: number, centerY: number, xSize: number, ySize: number, heights: Vector): void;
  update(...args: [Vector] | [number, number, number, number, Vector]): void {
    const old = this.#solid.field;
    const [centerX, centerY, xSize, ySize, heights] =
      args.length === 1 ? [old.centerX, old.centerY, old.xSize, old.ySize, args[0]] : args;
    checkVector('heights', heights, old.heights.length);
    const field = { ...old, centerX, centerY, xSize, ySize, heights: Float64Array.from(heights) };
    checkHeightField(field);

    const { shapes, bodies, plans, scene } = this.storage;
    scene.sensors.willReshape();
    this.#solid.field = field;
    writeGrid(new HeightGridView(scene.heap, shapes[0].data), field);
    placeShape(shapes[0], plans[0].shapes[0]);
    writeBodyBox(bodies[0], plans[0].shapes);
    this.storage.invalidate();
  }

  describe(): HeightMapModel {
    const { heap, data } = this.storage.shapes[0];
    const field = this.#solid.field;
    const heights = heap.read(new HeightGridView(heap, data).heights, field.heights.length);
    return { kind: 'heightMap', ...this.identity, field: { ...field, heights } };
  }

  /** @internal */
  override colorOf(): Rgba {
    return parseAppearance(this.identity.appearance) ?? EARTH;
  }

  #surfaceAt(x: number, y: number): { height: number; normal: Float64Array } {
    const { heap, data } = this.storage.shapes[0];
    let height = 0;
    checkVector('[x, y]', [x, y], 2);
    const normal = heap.query(3, (out) => (height = heap.kernel.surfaceAt(data, out, x, y)));
    return { height, normal };
  }
}
