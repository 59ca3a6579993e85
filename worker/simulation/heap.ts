import type { Kernel } from './generated/layout.ts';

/** What every module built from wasm/ exports. */
export type Allocator = Pick<Kernel, 'memory' | 'allocate' | 'release'>;

/** One instance of a module: its functions, and typed views that follow its memory as it grows. */
export class Heap<K extends Allocator = Kernel> {
  readonly kernel: K;
  #u8 = new Uint8Array();
  #i32 = new Int32Array();
  #u64 = new BigUint64Array();
  #f64 = new Float64Array();

  constructor(kernel: K) {
    this.kernel = kernel;
  }

  // Growing the memory detaches the old views, which then have no length.
  get u8(): Uint8Array {
    if (this.#u8.length === 0) this.#u8 = new Uint8Array(this.kernel.memory.buffer);
    return this.#u8;
  }

  get i32(): Int32Array {
    if (this.#i32.length === 0) this.#i32 = new Int32Array(this.kernel.memory.buffer);
    return this.#i32;
  }

  get u64(): BigUint64Array {
    if (this.#u64.length === 0) this.#u64 = new BigUint64Array(this.kernel.memory.buffer);
    return this.#u64;
  }

  get f64(): Float64Array {
    if (this.#f64.length === 0) this.#f64 = new Float64Array(this.kernel.memory.buffer);
    return this.#f64;
  }

  /** A live view, good until the next call into the engine. */
  reals(address: number, count: number): Float64Array {
    return this.f64.subarray(address >> 3, (address >> 3) + count);
  }

  read(address: number, count: number): Float64Array {
    return this.f64.slice(address >> 3, (address >> 3) + count);
  }

  write(address: number, values: ArrayLike<number>): void {
    this.f64.set(values, address >> 3);
  }

  /** Runs a kernel function that writes `count` reals to the address it is given. */
  query(count: number, fill: (out: number) => void): Float64Array {
    const out = this.kernel.allocate(8 * count);
    fill(out);
    const result = this.read(out, count);
    this.kernel.release(out);
    return result;
  }
}

/** A struct in the engine's memory. The classes with its fields are generated from wasm/. */
export class StructView<K extends Allocator = Kernel> {
  readonly heap: Heap<K>;
  readonly address: number;

  constructor(heap: Heap<K>, address: number) {
    this.heap = heap;
    this.address = address;
  }
}

interface ViewClass<View, K extends Allocator> {
  new (heap: Heap<K>, address: number): View;
  stride: number;
}

/** Allocations that are freed together. */
export class Arena<K extends Allocator = Kernel> {
  readonly heap: Heap<K>;
  readonly #blocks: number[] = [];

  constructor(heap: Heap<K>) {
    this.heap = heap;
  }

  /** Zeroed. */
  allocate(bytes: number): number {
    const block = this.heap.kernel.allocate(bytes);
    this.#blocks.push(block);
    return block;
  }

  integers(values: ArrayLike<number>): number {
    const address = this.allocate(4 * values.length);
    this.heap.i32.set(values, address >> 2);
    return address;
  }

  structs<View>(type: ViewClass<View, K>, count: number): View[] {
    const start = this.allocate(type.stride * count);
    return Array.from({ length: count }, (_, i) => new type(this.heap, start + i * type.stride));
  }

  struct<View>(type: ViewClass<View, K>): View {
    return this.structs(type, 1)[0];
  }

  release(): void {
    for (const block of this.#blocks.splice(0)) this.heap.kernel.release(block);
  }
}
