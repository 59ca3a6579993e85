import { SourceError } from '../../problem.ts';
import { linearToSrgb, toRgba } from '../color.ts';
import type { MeshFile } from '../mesh-file.ts';
import type { MeshMaterial, Texture } from '../mesh.ts';
import { readTexture } from '../texture.ts';
import type { GltfBuffers } from './buffers.ts';
import { decodeDataUri } from './container.ts';
import type { Gltf, TextureUse } from './schema.ts';

/** A glTF's materials, which share each image. */
export class GltfMaterials {
  readonly #gltf: Gltf;
  readonly #buffers: GltfBuffers;
  readonly #file: MeshFile;
  readonly #images = new Map<number | undefined, Texture | undefined>();

  constructor(gltf: Gltf, buffers: GltfBuffers, file: MeshFile) {
    this.#gltf = gltf;
    this.#buffers = buffers;
    this.#file = file;
  }

  /** The material, and how its image is laid on the surface. */
  async read(index: number): Promise<{ material: MeshMaterial; use?: TextureUse }> {
    const definition = this.#buffers.item(this.#gltf.materials, index, 'material');
    const pbr = definition.pbrMetallicRoughness ?? {};
    const legacy = definition.extensions?.KHR_materials_pbrSpecularGlossiness;
    const use = legacy?.diffuseTexture ?? pbr.baseColorTexture;
    const [red, green, blue, alpha] = toRgba(legacy?.diffuseFactor ?? pbr.baseColorFactor ?? []);
    const opacity = definition.alphaMode === 'BLEND' ? alpha : 1;
    const [metalness, roughness] = toRgba([pbr.metallicFactor ?? 1, pbr.roughnessFactor ?? 1]);
    const material: MeshMaterial = {
      color: toRgba([...[red, green, blue].map(linearToSrgb), opacity]),
      texture: use && (await this.#texture(use.index)),
      // Beside a map, which is not kept, the factors are only its upper bounds.
      ...(!legacy && !pbr.metallicRoughnessTexture && { metalness, roughness }),
    };
    const unstated = definition.extras?.sultanaUnstated;
    for (const key of ['metalness', 'roughness'] as const)
      if (Array.isArray(unstated) && unstated.includes(key)) delete material[key];
    return { material, use };
  }

  async #texture(index: number): Promise<Texture | undefined> {
    const { source, extensions = {} } = this.#buffers.item(this.#gltf.textures, index, 'texture');
    const image = source ?? Object.values(extensions).at(0)?.source;
    if (!this.#images.has(image)) this.#images.set(image, await this.#image(image));
    return this.#images.get(image);
  }

  async #image(index: number | undefined): Promise<Texture | undefined> {
    const location = { file: this.#file.path };
    try {
      const { uri, bufferView } = this.#buffers.item(this.#gltf.images, index, 'image');
      // A copy, so that the image does not keep the whole file alive or drag it between threads.
      if (!uri) return readTexture(Uint8Array.from(this.#buffers.view(bufferView)), location);
      const bytes = decodeDataUri(uri, location.file);
      return bytes ? readTexture(bytes, location) : await this.#file.openTexture({ uri, location });
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.#file.warn({ ...error.problem, severity: 'warning' });
      return undefined;
    }
  }
}

/** KHR_texture_transform: scale, then rotate, then offset. Quantised meshes depend on it. */
export function transformUvs(uvs: Float32Array, use: TextureUse | undefined): Float32Array {
  const transform = use?.extensions?.KHR_texture_transform;
  if (!transform) return uvs;
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = transform;
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  const result = new Float32Array(uvs.length);
  for (let i = 0; i < uvs.length; i += 2) {
    const [u, v] = [scale[0] * uvs[i], scale[1] * uvs[i + 1]];
    result[i] = offset[0] + cos * u + sin * v;
    result[i + 1] = offset[1] - sin * u + cos * v;
  }
  return result;
}
