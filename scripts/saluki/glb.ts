import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { MeshoptSimplifier } from 'meshoptimizer/simplifier';
import { type BufferGeometry, Color } from 'three';
import {
  mergeGeometries,
  mergeVertices,
  toCreasedNormals,
} from 'three/addons/utils/BufferGeometryUtils.js';

export interface Finish {
  color: string;
  roughness: number;
  metalness: number;
}

/** The pieces of a mesh, by finish. */
export type Assembly = [Finish, BufferGeometry[]][];

const CREASE_ANGLE = 0.6;
/** glTF is y-up, and readers turn it back. */
const Z_UP_TO_Y_UP = -Math.PI / 2;
/** After the binary point, in metres: 0.12 mm. */
const POSITION_BITS = 13;
/** Triangles are merged while the surface moves less than this, in metres, and its shading hardly at all. */
const TOLERANCE = 2e-4;
const NORMAL_WEIGHT = 0.01;
const FLOAT = 5126;
const BYTE = 5120;
const UNSIGNED_SHORT = 5123;
const EXTENSIONS = ['EXT_meshopt_compression', 'KHR_mesh_quantization'];

await Promise.all([MeshoptEncoder.ready, MeshoptSimplifier.ready]);

function weld(pieces: BufferGeometry[]): BufferGeometry {
  const bare = pieces.map((piece) => piece.deleteAttribute('uv').deleteAttribute('normal'));
  // toCreasedNormals joins vertices within 0.01 units, so it works in millimetres.
  const millimetres = mergeGeometries(bare).scale(1000, 1000, 1000);
  return mergeVertices(toCreasedNormals(millimetres, CREASE_ANGLE), 0.01).scale(1e-3, 1e-3, 1e-3);
}

function rounded(values: ArrayLike<number>, bits: number): Float32Array {
  return Float32Array.from(values, (value) => Math.round(value * 2 ** bits) / 2 ** bits + 0);
}

function padded(bytes: Buffer, fill: number): Buffer {
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);
}

function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

const bytesOf = ({ buffer }: ArrayBufferView): Uint8Array => new Uint8Array(buffer);

/** Binary glTF with one primitive for each finish, compressed since a first visit waits for it. */
export function encodeGlb(assembly: Assembly): Buffer {
  const bufferViews: object[] = [];
  const accessors: object[] = [];
  let binary: Buffer = Buffer.alloc(0);
  let decodedLength = 0;

  function store(bytes: Uint8Array, byteStride: number, accessor: object, filter?: string): number {
    const count = bytes.length / byteStride;
    const mode = filter ? 'ATTRIBUTES' : 'TRIANGLES';
    const encoded = MeshoptEncoder.encodeGltfBuffer(bytes, count, byteStride, mode, 0);
    const source = { buffer: 0, byteOffset: binary.length, byteLength: encoded.length };
    bufferViews.push({
      buffer: 1,
      byteOffset: decodedLength,
      byteLength: bytes.length,
      ...(filter && { byteStride }),
      extensions: { EXT_meshopt_compression: { ...source, byteStride, count, mode, filter } },
    });
    binary = padded(Buffer.concat([binary, encoded]), 0);
    decodedLength += bytes.length + (-bytes.length & 3);
    return accessors.push({ bufferView: accessors.length, count, ...accessor }) - 1;
  }

  const primitives = assembly.map(([, pieces], material) => {
    const { attributes, index } = weld(pieces).rotateX(Z_UP_TO_Y_UP);
    const [indices] = MeshoptSimplifier.simplifyWithAttributes(
      Uint32Array.from(index?.array ?? []),
      Float32Array.from(attributes.position.array),
      3,
      Float32Array.from(attributes.normal.array),
      3,
      [NORMAL_WEIGHT, NORMAL_WEIGHT, NORMAL_WEIGHT],
      null,
      0,
      TOLERANCE,
      ['ErrorAbsolute'],
    );
    const [places, count] = MeshoptEncoder.reorderMesh(indices, true, true);
    const [positions, normals] = [new Float32Array(3 * count), new Float32Array(4 * count)];
    places.forEach((place, vertex) => {
      if (place >= count) return;
      const of = (name: string): ArrayLike<number> =>
        attributes[name].array.subarray(3 * vertex, 3 * vertex + 3);
      positions.set(rounded(of('position'), POSITION_BITS), 3 * place);
      normals.set(of('normal'), 4 * place);
    });
    const axes = [0, 1, 2].map((axis) => positions.filter((_, i) => i % 3 === axis));
    const min = axes.map((values) => Math.min(...values));
    const max = axes.map((values) => Math.max(...values));
    // The exponential filter's form: an 8-bit exponent over a 24-bit whole number.
    const scaled = Int32Array.from(
      positions,
      (value) => (-POSITION_BITS << 24) | ((value * 2 ** POSITION_BITS) & 0xffffff),
    );
    const folded = MeshoptEncoder.encodeFilterOct(normals, count, 4, 7);
    const vector = { type: 'VEC3', componentType: FLOAT };
    const direction = { ...vector, componentType: BYTE, normalized: true };
    const corner = { type: 'SCALAR', componentType: UNSIGNED_SHORT };
    return {
      attributes: {
        POSITION: store(bytesOf(scaled), 12, { ...vector, min, max }, 'EXPONENTIAL'),
        NORMAL: store(folded, 4, direction, 'OCTAHEDRAL'),
      },
      indices: store(bytesOf(Uint16Array.from(indices)), 2, corner),
      material,
    };
  });

  const document = {
    asset: { version: '2.0' },
    extensionsUsed: EXTENSIONS,
    extensionsRequired: EXTENSIONS,
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives }],
    materials: assembly.map(([{ color, roughness, metalness }]) => ({
      pbrMetallicRoughness: {
        baseColorFactor: [...rounded(new Color(color).toArray(), 12), 1],
        roughnessFactor: roughness,
        metallicFactor: metalness,
      },
    })),
    accessors,
    bufferViews,
    buffers: [
      { byteLength: binary.length },
      { byteLength: decodedLength, extensions: { EXT_meshopt_compression: { fallback: true } } },
    ],
  };
  const json = padded(Buffer.from(JSON.stringify(document)), 0x20);
  const chunks = Buffer.concat([
    words(json.length),
    Buffer.from('JSON'),
    json,
    words(binary.length),
    Buffer.from('BIN\0'),
    binary,
  ]);
  return Buffer.concat([Buffer.from('glTF'), words(2, 12 + chunks.length), chunks]);
}
