import { Matrix4 } from 'three/src/math/Matrix4.js';
import { Quaternion } from 'three/src/math/Quaternion.js';
import { Vector3 } from 'three/src/math/Vector3.js';
import { SourceError } from '../../problem.ts';
import { MeshBuilder, sequence, type RawPart } from '../mesh-builder.ts';
import { EXPORT_AGAIN, type MeshFile } from '../mesh-file.ts';
import type { Mesh } from '../mesh.ts';
import { unroll } from '../polygons.ts';
import { GltfBuffers } from './buffers.ts';
import { openContainer } from './container.ts';
import { GltfMaterials, transformUvs } from './material.ts';
import type { Gltf, GltfNode, GltfPrimitive } from './schema.ts';

/** glTF is y-up by definition. RViz turns it a quarter about x, and so does Blender. */
const Y_UP_TO_Z_UP = new Matrix4().set(1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1);

const UNMOVED = new Matrix4();

const MODE = { triangles: 4, strip: 5, fan: 6 };

/** Undefined if a buffer's file is missing. */
export async function readGltf(file: MeshFile): Promise<Mesh | undefined> {
  try {
    const { gltf, binary } = openContainer(file);
    const builder = new MeshBuilder(file.path);
    const buffers = await GltfBuffers.open(gltf, binary, file, builder);
    return buffers && (await new GltfScene(gltf, buffers, builder, file).read());
  } catch (error) {
    // Counts and indices are checked where they are used. JSON of the wrong shape fails as these.
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw new SourceError({ file: file.path }, 'the glTF is malformed', EXPORT_AGAIN);
  }
}

class GltfScene {
  readonly #gltf: Gltf;
  readonly #buffers: GltfBuffers;
  readonly #builder: MeshBuilder;
  readonly #materials: GltfMaterials;
  readonly #parts = new Map<GltfPrimitive, RawPart>();

  constructor(gltf: Gltf, buffers: GltfBuffers, builder: MeshBuilder, file: MeshFile) {
    this.#gltf = gltf;
    this.#buffers = buffers;
    this.#builder = builder;
    this.#materials = new GltfMaterials(gltf, buffers, file);
  }

  async read(): Promise<Mesh> {
    const { scenes, scene = 0, nodes = [], meshes = [] } = this.#gltf;
    const children = new Set(nodes.flatMap((node) => node.children ?? []));
    const roots = scenes?.[scene]?.nodes ?? [...nodes.keys()].filter((i) => !children.has(i));
    for (const root of roots) await this.#addNode(root, Y_UP_TO_Z_UP, 0);
    if (nodes.length === 0)
      for (const mesh of meshes.keys()) await this.#addMesh(mesh, Y_UP_TO_Z_UP);
    return this.#builder.mesh;
  }

  async #addNode(index: number, parent: Matrix4, depth: number): Promise<void> {
    this.#builder.enterNode(depth);
    const node = this.#buffers.item(this.#gltf.nodes, index, 'node');
    const transform = parent.clone().multiply(localTransform(node));
    if (node.mesh !== undefined) {
      // A skinned mesh is shown at rest, where its node's transform does not apply.
      const placement = node.skin === undefined ? transform : Y_UP_TO_Z_UP;
      for (const instance of this.#instances(node)) {
        await this.#addMesh(node.mesh, instance.premultiply(placement));
      }
    }
    for (const child of node.children ?? []) await this.#addNode(child, transform, depth + 1);
  }

  #instances(node: GltfNode): Matrix4[] {
    const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes;
    if (!attributes) return [new Matrix4()];
    const translations = this.#optional(attributes.TRANSLATION, 3);
    const rotations = this.#optional(attributes.ROTATION, 4);
    const scales = this.#optional(attributes.SCALE, 3);
    const length = rotations ? rotations.length / 4 : ((translations ?? scales)?.length ?? 0) / 3;
    this.#builder.enterNode(0, length);
    const entry = (
      values: Float32Array | undefined,
      width: number,
      i: number,
    ): number[] | undefined => values && [...values.subarray(width * i, width * (i + 1))];
    return Array.from({ length }, (_, i) =>
      localTransform({
        translation: entry(translations, 3, i),
        rotation: entry(rotations, 4, i),
        scale: entry(scales, 3, i),
      }),
    );
  }

  async #addMesh(index: number, transform: Matrix4): Promise<void> {
    for (const primitive of this.#buffers.item(this.#gltf.meshes, index, 'mesh').primitives) {
      if (!this.#parts.has(primitive))
        this.#parts.set(primitive, await this.#readPrimitive(primitive));
      const part = this.#parts.get(primitive)!;
      this.#builder.add(part, transform.equals(UNMOVED) ? undefined : transform);
    }
  }

  /** Points and lines give an empty part. */
  async #readPrimitive(primitive: GltfPrimitive): Promise<RawPart> {
    const { attributes, mode = MODE.triangles } = primitive;
    const positions = mode >= MODE.triangles ? this.#optional(attributes.POSITION, 3) : undefined;
    if (!positions) return { positions: new Float32Array() };

    const listed = this.#optional(primitive.indices, 1);
    const corners = listed ? new Uint32Array(listed) : sequence(positions.length / 3);
    const { material, use } =
      primitive.material === undefined ? {} : await this.#materials.read(primitive.material);
    const uvs = this.#optional(attributes[`TEXCOORD_${use?.texCoord ?? 0}`], 2);
    return {
      positions,
      indices:
        mode === MODE.triangles
          ? corners
          : unroll(mode === MODE.fan ? 'fan' : 'strip', corners.length).map((i) => corners[i]),
      normals: this.#optional(attributes.NORMAL, 3),
      uvs: uvs && transformUvs(uvs, use),
      colors: this.#optional(attributes.COLOR_0, 3),
      material,
    };
  }

  #optional(accessor: number | undefined, width: number): Float32Array | undefined {
    return accessor === undefined ? undefined : this.#buffers.read(accessor, width);
  }
}

function localTransform(node: GltfNode): Matrix4 {
  const { matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = node;
  if (matrix) return new Matrix4().fromArray(matrix);
  return new Matrix4().compose(
    new Vector3().fromArray(translation),
    new Quaternion().fromArray(rotation).normalize(),
    new Vector3().fromArray(scale),
  );
}
