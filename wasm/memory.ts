// Flat storage for @unmanaged structs. Nothing here is garbage-collected or bounds-checked.

/** A struct's size, rounded up so that arrays of it stay aligned for SIMD. */
@inline
export function strideOf<T>(): usize {
  return (offsetof<T>() + 15) & ~15;
}

/** A struct in static memory, one for each place that calls this: our stand-in for the stack. */
@inline
export function scratch<T>(): T {
  return changetype<T>(memory.data((offsetof<T>() + 15) & ~15, 16));
}

@inline
export function addressOf<T>(struct: T): usize {
  return changetype<usize>(struct);
}

/** The struct after this one in its array. */
@inline
export function following<T>(struct: T): T {
  return changetype<T>(addressOf(struct) + strideOf<T>());
}

/** Zeroed memory, aligned to 16 bytes. */
export function allocate(bytes: usize): usize {
  const block = heap.alloc(bytes);
  memory.fill(block, 0, bytes);
  return block;
}

export function release(block: usize): void {
  heap.free(block);
}

/** An array of f64. Whole arrays are padded to an even length, so they can be walked in pairs. */
@unmanaged
export class Reals {
  @inline @operator('[]') get(index: i32): f64 {
    return load<f64>(addressOf(this) + ((<usize>index) << 3));
  }

  @inline @operator('[]=') set(index: i32, value: f64): void {
    store<f64>(addressOf(this) + ((<usize>index) << 3), value);
  }

  /** The reals from `index` on, seen as a struct. */
  @inline view<T>(index: i32): T {
    return changetype<T>(addressOf(this) + ((<usize>index) << 3));
  }

  @inline pair(index: i32): v128 {
    return v128.load(addressOf(this) + ((<usize>index) << 3));
  }

  @inline setPair(index: i32, pair: v128): void {
    v128.store(addressOf(this) + ((<usize>index) << 3), pair);
  }

  /** The largest magnitude in a whole array; NaN if it holds one. */
  @inline largest(count: i32): f64 {
    let most = f64x2.splat(0);
    let sum = most;
    for (let i = 0; i < count; i += 2) {
      most = f64x2.pmax(most, f64x2.abs(this.pair(i)));
      sum = f64x2.add(sum, this.pair(i));
    }
    const total = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
    return isNaN(total) ? NaN : max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  }

  @inline copy(source: Reals, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = source[i];
  }

  @inline clear(count: i32): void {
    for (let i = 0; i < count; i++) this[i] = 0;
  }
}

/** An array of i32. */
@unmanaged
export class Integers {
  @inline @operator('[]') get(index: i32): i32 {
    return load<i32>(addressOf(this) + ((<usize>index) << 2));
  }

  @inline @operator('[]=') set(index: i32, value: i32): void {
    store<i32>(addressOf(this) + ((<usize>index) << 2), value);
  }
}

/** An array of structs. */
@unmanaged
export class Structs<T> {
  @inline @operator('[]') get(index: i32): T {
    return changetype<T>(addressOf(this) + <usize>index * strideOf<T>());
  }
}

/**
 * A list of structs that keeps its storage when cleared, so a step allocates only when it needs
 * more than any step before. Growing moves the items: across a `push`, hold indices.
 */
@unmanaged
export class List<T> {
  items: Structs<T>;
  length: i32;
  capacity: i32;

  @inline @operator('[]') get(index: i32): T {
    return this.items[index];
  }

  /** Appends an item whose fields the caller must all set. */
  @inline push(): T {
    if (this.length == this.capacity) this.grow();
    return this.items[this.length++];
  }

  @inline clear(): void {
    this.length = 0;
  }

  private grow(): void {
    const old = addressOf(this.items);
    this.capacity = max(16, this.capacity * 2);
    const bytes = <usize>this.capacity * strideOf<T>();
    this.items = changetype<Structs<T>>(old ? heap.realloc(old, bytes) : heap.alloc(bytes));
  }
}

@inline
export function copyStruct<T>(target: T, source: T): void {
  const to = addressOf(target);
  const from = addressOf(source);
  for (let i: usize = 0; i < strideOf<T>(); i += 16) v128.store(to + i, v128.load(from + i));
}
