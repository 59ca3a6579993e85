import { srgbToLinear } from '../color.ts';
import type { Mesh, MeshMaterial, MeshPart, Texture } from '../mesh.ts';
import type { GltfMaterial } from './schema.ts';

/** By columns. A reader turns glTF's y up to our z, which undoes this exactly. */
const Z_UP_TO_Y_UP = [1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1];
const [FLOAT, UNSIGNED_INT] = [5126, 5125];

/**
 * Binary glTF whose vertices read back to the same bits, so that writing what was read gives the
 * same file. Images stay outside it, at `textureUri`, since meshes share them.
 */
export function writeGlb({ parts }: Mesh, textureUri: (texture: Texture) => string): Blob {
  const arrays: (Float32Array | Uint32Array)[] = [];
  const [accessors, bufferViews, materials]: object[][] = [[], [], []];
  const images: string[] = [];
  let byteLength = 0;

  function accessor(values: Float32Array | Uint32Array, width: number, bounds?: object): number {
    bufferViews.push({ buffer: 0, byteOffset: byteLength, byteLength: values.byteLength });
    byteLength += values.byteLength;
    accessors.push({
      bufferView: arrays.length,
      componentType: values instanceof Float32Array ? FLOAT : UNSIGNED_INT,
      count: values.length / width,
      type: width === 1 ? 'SCALAR' : `VEC${width}`,
      ...bounds,
    });
    return arrays.push(values) - 1;
  }

  function image(texture: Texture): number {
    const uri = textureUri(texture);
    return images.includes(uri) ? images.indexOf(uri) : images.push(uri) - 1;
  }

  const primitive = ({ positions, normals, uvs, colors, indices, material }: MeshPart): object => ({
    attributes: {
      POSITION: accessor(positions, 3, boundsOf(positions)),
      NORMAL: normals && accessor(normals, 3),
      TEXCOORD_0: uvs && accessor(uvs, 2),
      COLOR_0: colors && accessor(colors, 3),
    },
    indices: accessor(indices, 1),
    material: material && materials.push(materialOf(material, image)) - 1,
  });

  const meshes = [{ primitives: parts.map(primitive) }];
  const json = JSON.stringify({
    asset: { version: '2.0', generator: 'Sultana' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, matrix: Z_UP_TO_Y_UP }],
    meshes,
    // glTF allows no empty list.
    ...(materials.length > 0 && { materials }),
    ...(images.length > 0 && {
      textures: images.map((_, source) => ({ source })),
      images: images.map((uri) => ({ uri })),
    }),
    accessors,
    bufferViews,
    buffers: [{ byteLength }],
  });
  const text = new TextEncoder().encode(json);
  const padding = ' '.repeat(-text.length & 3);
  const textLength = text.length + padding.length;
  return new Blob([
    'glTF',
    Uint32Array.of(2, 28 + textLength + byteLength, textLength),
    'JSON',
    text,
    padding,
    Uint32Array.of(byteLength),
    'BIN\0',
    ...(arrays as Float32Array<ArrayBuffer>[]),
  ]);
}

function materialOf(material: MeshMaterial, image: (texture: Texture) => number): GltfMaterial {
  const { color, texture, metalness, roughness } = material;
  const unstated = (['metalness', 'roughness'] as const).filter(
    (key) => material[key] === undefined,
  );
  // Single precision takes up the rounding of the way to sRGB and back.
  const linear = color.slice(0, 3).map((channel) => Math.fround(srgbToLinear(channel)));
  return {
    alphaMode: color[3] < 1 ? 'BLEND' : undefined,
    pbrMetallicRoughness: {
      baseColorFactor: [...linear, color[3]],
      baseColorTexture: texture && { index: image(texture) },
      metallicFactor: metalness ?? 0,
      roughnessFactor: roughness,
    },
    extras: unstated.length > 0 ? { sultanaUnstated: unstated } : undefined,
  };
}

function boundsOf(positions: Float32Array): { min: number[]; max: number[] } {
  const [min, max] = [[...positions.subarray(0, 3)], [...positions.subarray(0, 3)]];
  for (let i = 3; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}
