// A run of symbols by sequence number. Those wrap, so they are only ever compared by difference.
import { addressOf, allocate, copyStruct, release, strideOf, Structs } from '../memory';
import { padded } from './gf256';

/** @shared */
@unmanaged
export class Slot {
  /** Zero until the symbol is known. */
  data: usize;
  bytes: i32;
  /** At the receiver, when it became known; at the sender, its deadline. */
  timeMs: f64;
  /** At the receiver, the equation that begins with this unknown. */
  equation: usize;
  /** At the sender, its copies that are on their way. */
  flights: i32;

  @inline fill(bytes: i32, timeMs: f64): usize {
    this.bytes = bytes;
    this.timeMs = timeMs;
    return (this.data = allocate(padded(bytes)));
  }
}

/** @shared */
@unmanaged
export class Ring {
  first: i32;
  end: i32;
  slots: Structs<Slot>;
  /** A power of two. */
  capacity: i32;

  @inline @operator('[]') get(sequence: i32): Slot {
    return this.slots[sequence & (this.capacity - 1)];
  }

  @inline has(sequence: i32): bool {
    return <u32>(sequence - this.first) < <u32>(this.end - this.first);
  }

  /** Adds empty slots up to `end`. Growing moves them all. */
  extendTo(end: i32): void {
    if (end - this.end <= 0) return;
    if (end - this.first > this.capacity) this.grow(end - this.first);
    this.end = end;
  }

  /** Frees all before `first`, which may lie beyond the end. */
  dropTo(first: i32): void {
    if (first - this.first <= 0) return;
    for (let i = this.first; i != first && i != this.end; i++) {
      release(this[i].data);
      memory.fill(addressOf(this[i]), 0, strideOf<Slot>());
    }
    this.first = first;
    if (this.end - first < 0) this.end = first;
  }

  private grow(count: i32): void {
    const capacity = max(16, 1 << (32 - clz(count - 1)));
    const slots = changetype<Structs<Slot>>(allocate(<usize>capacity * strideOf<Slot>()));
    for (let i = this.first; i != this.end; i++) copyStruct(slots[i & (capacity - 1)], this[i]);
    release(addressOf(this.slots));
    this.slots = slots;
    this.capacity = capacity;
  }
}

export function createRing(first: i32): Ring {
  const ring = changetype<Ring>(allocate(strideOf<Ring>()));
  ring.first = ring.end = first;
  return ring;
}

export function destroyRing(ring: Ring): void {
  ring.dropTo(ring.end);
  release(addressOf(ring.slots));
  release(addressOf(ring));
}
