import { conjugate, rotate, subtract, ZERO, type Vec3 } from '../../math/spatial.ts';
import { Budget } from '../budget.ts';
import type { ElementReader } from '../element-reader.ts';
import { MASSLESS } from '../inertia.ts';
import { LIMITS } from '../limits.ts';
import { toRgba } from '../mesh/color.ts';
import type { Mesh, Rgba, Texture } from '../mesh/mesh.ts';
import { stem } from '../paths.ts';
import { quote } from '../problem.ts';
import type { Inertial } from '../robot-model.ts';
import { assetUri, type AssetFiles } from './asset-files.ts';
import { entriesOf, optionalChoice, readCompiler, type Compiler } from './compiler.ts';
import type { Defaults, Styled } from './defaults.ts';
import { readHeightGrid, type HeightGrid } from './height-grid.ts';
import { hullOf, mapVertices, readInlineMesh, scaleVertices } from './meshes.ts';
import { readQuat } from './pose.ts';
import { meshSolid, primitiveSolid } from './solids.ts';

export interface MeshAsset {
  uri: string;
  scale: Vec3;
  /** Absent if its file is. */
  mesh?: Mesh;
  /** At unit density. Computed when asked for, since most bodies state their own inertia. */
  solid: () => Inertial;
  /** With the scale in its vertices. */
  scaledMesh: () => Mesh;
}

export interface Material {
  color: Rgba;
  texture?: { uri: string; image: Texture };
}

const NO_MESH: Mesh = { parts: [] };
const UNIT_SOLID = primitiveSolid('sphere', [1, 1, 1]);

const countTriangles = ({ parts }: Mesh): number =>
  parts.reduce((sum, { indices }) => sum + indices.length / 3, 0);

/** Whether its files could pass the limit of triangles, if each use were moved, weighed and scaled. */
export function mayPassTriangleLimit(model: ElementReader, { meshes }: AssetFiles): boolean {
  const compiler = readCompiler(model);
  let triangles = 0;
  for (const asset of entriesOf(model, 'asset'))
    triangles += countTriangles(meshes.get(assetUri(asset, compiler) ?? '') ?? NO_MESH);
  return 3 * triangles > LIMITS.meshTriangles;
}

/** The entries of `<asset>`, each read when a geom first names it. */
export class Assets {
  readonly #elements = new Map<string, ElementReader>();
  readonly #meshes = new Map<ElementReader, MeshAsset>();
  readonly #grids = new Map<ElementReader, HeightGrid | undefined>();
  readonly #triangles = new Budget(LIMITS.meshTriangles, 'triangles weighed or moved');
  readonly #samples = new Budget(LIMITS.heightSamples, 'height samples');
  readonly #compiler: Compiler;
  readonly #defaults: Defaults;
  readonly #files: AssetFiles;
  readonly #onlyCounts: boolean;

  /** With `onlyCounts`, the work on meshes is charged and not done, and what it gives is a stand-in. */
  constructor(
    model: ElementReader,
    compiler: Compiler,
    defaults: Defaults,
    files: AssetFiles,
    onlyCounts = false,
  ) {
    this.#onlyCounts = onlyCounts;
    this.#compiler = compiler;
    this.#defaults = defaults;
    this.#files = files;
    for (const asset of entriesOf(model, 'asset')) {
      this.#elements.set(
        `${asset.element.name} ${asset.text('name') || stem(asset.text('file') ?? '')}`,
        asset,
      );
    }
  }

  mesh(geom: ElementReader): MeshAsset {
    const element = this.#required(geom, 'mesh');
    if (!this.#meshes.has(element)) {
      this.#meshes.set(
        element,
        this.#readMesh(this.#defaults.apply(element), geom.requiredText('mesh')),
      );
    }
    return this.#meshes.get(element)!;
  }

  heightGrid(geom: ElementReader): HeightGrid | undefined {
    const element = this.#required(geom, 'hfield');
    const uri = assetUri(element, this.#compiler);
    const file = this.#files.heightFields.get(uri ?? '');
    if (!this.#grids.has(element))
      this.#grids.set(element, uri && !file ? undefined : readHeightGrid(element, file));
    const grid = this.#grids.get(element);
    this.#samples.spend(grid?.heights.length ?? 0, geom.location);
    return grid;
  }

  material(geom: ElementReader): Material | undefined {
    if (!geom.text('material')) return undefined;
    const element = this.#required(geom, 'material');
    const material = this.#defaults.apply(element);
    const layer = element.children('layer').find((it) => /^rgba?$/.test(it.text('role') ?? ''));
    const texture = this.#elements.get(
      `texture ${(layer ?? material).text('texture') || undefined}`,
    );
    const uri = (texture && assetUri(texture, this.#compiler)) ?? '';
    const image = this.#files.textures.get(uri);
    return {
      color: toRgba(material.partial('rgba', [1, 1, 1, 1])),
      texture: image && { uri, image },
    };
  }

  #required(geom: ElementReader, tag: string): ElementReader {
    const name = geom.requiredText(tag);
    const remedy = 'Check the spelling, or add it under <asset>.';
    return (
      this.#elements.get(`${tag} ${name}`) ??
      geom.refuse(`the ${tag} ${quote(name)} does not exist`, remedy, tag)
    );
  }

  #readMesh(element: Styled, name: string): MeshAsset {
    const file = assetUri(element, this.#compiler);
    const scale = element.vector('scale', [1, 1, 1]);
    if (scale.includes(0)) element.refuse('the scale is zero', 'Write three factors.', 'scale');
    const method = optionalChoice(
      element,
      'inertia',
      { legacy: 'legacy', exact: 'exact', shell: 'shell', convex: 'convex' },
      'legacy',
    );
    const charged = <T>(surface: Mesh, work: (surface: Mesh) => T, standIn: T): T => {
      this.#triangles.spend(countTriangles(surface), element.location);
      return this.#onlyCounts ? standIn : work(surface);
    };
    let uri = file ?? name;
    let mesh = element.has('vertex') ? readInlineMesh(element) : this.#files.meshes.get(uri);
    if (mesh && (element.has('refpos') || element.has('refquat'))) {
      const [origin, turn] = [
        element.vector('refpos', ZERO),
        conjugate(readQuat(element, 'refquat')),
      ];
      const move = (point: Vec3): Vec3 => rotate(turn, subtract(point, origin));
      mesh = charged(mesh, (surface) => mapVertices(surface, move), mesh);
      uri = `${uri}#${name}`;
    }
    let solid: Inertial | undefined;
    const weigh = (surface: Mesh): Inertial =>
      method === 'convex'
        ? meshSolid(hullOf(surface), scale, 'exact')
        : meshSolid(surface, scale, method);
    let scaled: Mesh | undefined;
    return {
      uri,
      scale,
      mesh,
      solid: () => (solid ??= mesh ? charged(mesh, weigh, UNIT_SOLID) : MASSLESS),
      scaledMesh: () =>
        (scaled ??= charged(mesh ?? NO_MESH, (surface) => scaleVertices(surface, scale), NO_MESH)),
    };
  }
}
