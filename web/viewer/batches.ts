import {
  Box3,
  type BufferGeometry,
  Group,
  InstancedMesh,
  Matrix4,
  MeshStandardMaterial,
  type Object3D,
} from 'three';
import { SEE_THROUGH, toColor } from './appearance.ts';
import type { Lease } from './mesh-cache.ts';
import { outlineOf } from './outline.ts';
import type { Piece } from './pieces.ts';
import type { Dress } from './settings.ts';

/** With more round pieces than this, each is too small on screen to need as many sides. */
const CROWD = 100;

interface Batch {
  mesh: InstancedMesh<BufferGeometry, MeshStandardMaterial>;
  pieces: Piece[];
}

/** Draws any number of pieces with one call for each solid and opacity. */
export class Batches {
  readonly root = new Group();
  readonly #batches: Batch[];
  readonly #outlines = new Group();
  readonly #cache: Lease;

  constructor(pieces: readonly Piece[], cache: Lease) {
    this.#cache = cache;
    const sides = pieces.filter(({ solid }) => solid !== 'box').length > CROWD ? 16 : 40;
    const groups = new Map<string, Piece[]>();
    for (const piece of pieces) {
      const key = [piece.solid, opacityOf(piece), piece.ghost, piece.selectable].join();
      groups
        .set(key, groups.get(key) ?? [])
        .get(key)!
        .push(piece);
    }
    this.#batches = [...groups.values()].map((alike) => {
      const [{ solid, selectable }] = alike;
      const material = this.#material(opacityOf(alike[0]));
      const mesh = new InstancedMesh(cache.solid(solid, sides), material, alike.length);
      Object.assign(mesh, { castShadow: !material.transparent, receiveShadow: true });
      mesh.frustumCulled = false;
      mesh.userData.selectable = selectable;
      alike.forEach(({ color }, i) => mesh.setColorAt(i, toColor(color)));
      this.root.add(mesh);
      return { mesh, pieces: alike };
    });
    this.root.add(this.#outlines);
    this.dress();
  }

  dress({ shapes = 'visual', transparent }: Partial<Dress> = {}): void {
    for (const { mesh, pieces } of this.#batches) {
      mesh.visible = !pieces[0].ghost || shapes !== 'visual';
      mesh.material = this.#material(opacityOf(pieces[0]) * (transparent ? SEE_THROUGH : 1));
    }
  }

  /** Moves every piece to where it is now. */
  place(): void {
    const matrix = new Matrix4();
    for (const { mesh, pieces } of this.#batches) {
      pieces.forEach((piece, i) => {
        piece.place(matrix);
        mesh.setMatrixAt(i, matrix);
      });
      mesh.instanceMatrix.needsUpdate = true;
      mesh.boundingSphere = null;
    }
  }

  /** Outlines one object. A tint would hide the colour that is being chosen for it. */
  highlight(selected: number | undefined): void {
    this.#outlines.clear();
    for (const { mesh, pieces } of this.#batches) {
      for (const piece of pieces)
        if (piece.id === selected && !piece.ghost)
          this.#outlines.add(outlineOf(piece, mesh.geometry, this.#cache));
    }
  }

  /** Of the object or wire that an instance draws, if the mesh is one of these. */
  idOf(mesh: Object3D, instance: number): number | undefined {
    return this.#batches.find((batch) => batch.mesh === mesh)?.pieces[instance].id;
  }

  /** Grows `bounds` to hold the pieces of one object, or all of them. */
  expand(bounds: Box3, only?: number): void {
    const [matrix, box] = [new Matrix4(), new Box3()];
    for (const { mesh, pieces } of this.#batches) {
      pieces.forEach(({ id, ghost }, i) => {
        if (only === undefined ? ghost : id !== only) return;
        mesh.getMatrixAt(i, matrix);
        bounds.union(box.copy(mesh.geometry.boundingBox!).applyMatrix4(matrix));
      });
    }
  }

  dispose(): void {
    this.root.removeFromParent();
    for (const { mesh } of this.#batches) mesh.dispose();
    this.#cache.release();
  }

  #material(opacity: number): MeshStandardMaterial {
    const clear = opacity < 1;
    return this.#cache.take(
      `opacity ${opacity}`,
      () =>
        new MeshStandardMaterial({
          roughness: 0.5,
          opacity,
          transparent: clear,
          depthWrite: !clear,
        }),
    );
  }
}

/** In tenths, which bounds the number of batches. */
function opacityOf({ color }: Piece): number {
  return Math.round(10 * color[3]) / 10;
}
