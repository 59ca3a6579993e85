// The parts of glTF 2.0 that are read. A file may break these types: see `readGltf`.

export interface Gltf {
  asset?: { version?: string };
  extensionsRequired?: string[];
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: GltfNode[];
  meshes?: { primitives: GltfPrimitive[] }[];
  accessors?: Accessor[];
  bufferViews?: BufferView[];
  buffers?: { uri?: string }[];
  materials?: GltfMaterial[];
  textures?: { source?: number; extensions?: Record<string, { source?: number } | undefined> }[];
  images?: { uri?: string; bufferView?: number }[];
}

export interface GltfNode {
  children?: number[];
  mesh?: number;
  skin?: number;
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing?: { attributes: Record<string, number | undefined> } };
}

export interface GltfPrimitive {
  attributes: Record<string, number | undefined>;
  indices?: number;
  material?: number;
  mode?: number;
}

export interface Span {
  bufferView?: number;
  byteOffset?: number;
}

export interface Accessor extends Span {
  componentType: number;
  normalized?: boolean;
  count: number;
  type: string;
  sparse?: { count: number; indices: Span & { componentType: number }; values: Span };
}

export interface BufferRange {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export interface BufferView extends BufferRange {
  byteStride?: number;
  extensions?: { EXT_meshopt_compression?: Meshopt; KHR_meshopt_compression?: Meshopt };
}

export interface Meshopt extends BufferRange {
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

export interface TextureUse {
  index: number;
  texCoord?: number;
  extensions?: {
    KHR_texture_transform?: { offset?: number[]; rotation?: number; scale?: number[] };
  };
}

export interface GltfMaterial {
  alphaMode?: string;
  pbrMetallicRoughness?: {
    baseColorFactor?: number[];
    baseColorTexture?: TextureUse;
    metallicFactor?: number;
    roughnessFactor?: number;
    metallicRoughnessTexture?: TextureUse;
  };
  extensions?: {
    KHR_materials_pbrSpecularGlossiness?: { diffuseFactor?: number[]; diffuseTexture?: TextureUse };
  };
  /** Factors that are written only because glTF's defaults would make a metal of it. */
  extras?: { sultanaUnstated?: ('metalness' | 'roughness')[] };
}
