import { formatBytes, LIMITS } from '../../limits.ts';
import { SourceError } from '../../problem.ts';
import type { MeshBuilder } from '../mesh-builder.ts';
import { EXPORT_AGAIN, type MeshFile } from '../mesh-file.ts';
import { decodeDataUri } from './container.ts';
import type { Accessor, BufferRange, Gltf, Meshopt, Span } from './schema.ts';

interface Component {
  size: number;
  /** What a normalised value is divided by. */
  range: number;
  read: (view: DataView, at: number) => number;
}

const COMPONENTS = new Map<number, Component>([
  [5120, { size: 1, range: 127, read: (view, at) => view.getInt8(at) }],
  [5121, { size: 1, range: 255, read: (view, at) => view.getUint8(at) }],
  [5122, { size: 2, range: 32767, read: (view, at) => view.getInt16(at, true) }],
  [5123, { size: 2, range: 65535, read: (view, at) => view.getUint16(at, true) }],
  [5125, { size: 4, range: 1, read: (view, at) => view.getUint32(at, true) }],
  [5126, { size: 4, range: 1, read: (view, at) => view.getFloat32(at, true) }],
]);

const WIDTHS = new Map([
  ['SCALAR', 1],
  ['VEC2', 2],
  ['VEC3', 3],
  ['VEC4', 4],
]);

/** A glTF's binary data, as the numbers that its accessors describe. */
export class GltfBuffers {
  readonly #gltf: Gltf;
  readonly #buffers: (Uint8Array | undefined)[];
  readonly #builder: MeshBuilder;
  readonly #decompressed = new Map<Meshopt, Uint8Array>();

  private constructor(gltf: Gltf, buffers: (Uint8Array | undefined)[], builder: MeshBuilder) {
    this.#gltf = gltf;
    this.#buffers = buffers;
    this.#builder = builder;
  }

  /** Undefined if a buffer's file is missing, which `file` has then reported. */
  static async open(
    gltf: Gltf,
    binary: Uint8Array | undefined,
    file: MeshFile,
    builder: MeshBuilder,
  ): Promise<GltfBuffers | undefined> {
    const location = { file: file.path };
    const buffers: (Uint8Array | undefined)[] = [];
    let complete = true;
    for (const { uri } of gltf.buffers ?? []) {
      const bytes = uri
        ? (decodeDataUri(uri, file.path) ??
          (await file.open({ uri, kind: 'buffer', location }))?.bytes)
        : binary;
      if (uri && !bytes) complete = false;
      buffers.push(bytes);
    }
    if (!complete) return undefined;
    const result = new GltfBuffers(gltf, buffers, builder);
    await result.#decompress();
    return result;
  }

  /** The entry of one of the file's lists. */
  item<T>(
    list: readonly (T | undefined)[] | undefined,
    index: number | undefined,
    kind: string,
  ): T {
    const entry = typeof index === 'number' ? list?.[index] : undefined;
    return entry ?? this.#refuse(`the glTF uses ${kind} ${Number(index)}, which does not exist`);
  }

  view(index: number | undefined): Uint8Array {
    const view = this.item(this.#gltf.bufferViews, index, 'buffer view');
    const meshopt =
      view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    return meshopt ? this.#decompressed.get(meshopt)! : this.#slice(view);
  }

  /** The first `width` components of each element. Floats hold every index within the limits. */
  read(index: number, width: number): Float32Array {
    const accessor = this.item(this.#gltf.accessors, index, 'accessor');
    const { sparse } = accessor;
    const values = this.#readElements(accessor, accessor, width);
    if (sparse) {
      const { count, indices } = sparse;
      const places = this.#readElements(indices, { ...indices, count, type: 'SCALAR' }, 1);
      const changes = this.#readElements(sparse.values, { ...accessor, count }, width);
      places.forEach((place, i) =>
        values.set(changes.subarray(width * i, width * (i + 1)), width * place),
      );
    }
    return values;
  }

  #readElements(
    { bufferView, byteOffset = 0 }: Span,
    layout: Accessor,
    width: number,
  ): Float32Array {
    const { count, normalized } = layout;
    const component = COMPONENTS.get(layout.componentType);
    const stored = WIDTHS.get(layout.type) ?? 0;
    if (!component || stored < width || !Number.isInteger(count) || count < 0) {
      this.#refuse('a glTF accessor has the wrong type or count');
    }
    this.#builder.checkRoom(width === 1 ? { triangles: count / 3 } : { vertices: count });
    if (bufferView === undefined) return new Float32Array(width * count);

    const bytes = this.view(bufferView);
    const stride = this.#gltf.bufferViews![bufferView].byteStride || stored * component.size;
    if (!(byteOffset + stride * (count - 1) + stored * component.size <= bytes.length)) {
      this.#refuse('a glTF accessor runs past the end of its data');
    }
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = new Float32Array(width * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < width; k++) {
        const value = component.read(view, byteOffset + stride * i + component.size * k);
        values[width * i + k] = normalized ? Math.max(-1, value / component.range) : value;
      }
    }
    return values;
  }

  #slice({ buffer, byteOffset = 0, byteLength }: BufferRange): Uint8Array {
    const bytes = this.item<Uint8Array>(this.#buffers, buffer, 'buffer').subarray(
      byteOffset,
      byteOffset + byteLength,
    );
    return bytes.length === byteLength ? bytes : this.#refuse('a glTF buffer is cut off');
  }

  async #decompress(): Promise<void> {
    const compressed = (this.#gltf.bufferViews ?? []).flatMap(
      ({ extensions }) =>
        extensions?.EXT_meshopt_compression ?? extensions?.KHR_meshopt_compression ?? [],
    );
    if (compressed.length === 0) return;
    const sizeOf = ({ count, byteStride }: Meshopt): number => Math.abs(count * byteStride);
    const bytes = compressed.reduce((sum, view) => sum + sizeOf(view), 0);
    if (!(bytes <= LIMITS.fileBytes)) {
      const cause = `the meshopt data unpacks to ${formatBytes(bytes)}, over the limit of ${formatBytes(LIMITS.fileBytes)}`;
      throw new SourceError({ file: this.#builder.file }, cause, 'Simplify or split it.');
    }
    const { MeshoptDecoder } = await import('three/addons/libs/meshopt_decoder.module.js');
    await MeshoptDecoder.ready;
    for (const view of compressed) {
      const source = this.#slice(view);
      const target = new Uint8Array(sizeOf(view));
      try {
        MeshoptDecoder.decodeGltfBuffer(
          target,
          view.count,
          view.byteStride,
          source,
          view.mode,
          view.filter,
        );
      } catch {
        this.#refuse('the meshopt-compressed data is damaged');
      }
      this.#decompressed.set(view, target);
    }
  }

  #refuse(cause: string): never {
    throw new SourceError({ file: this.#builder.file }, cause, EXPORT_AGAIN);
  }
}
