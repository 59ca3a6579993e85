// Little-endian integers and LEB128 varints, for the wire format.

/** Bytes that passed their integrity check and still make no sense. */
export class Malformed extends Error {}

export function varintBytes(value: number): number {
  return Math.max(1, Math.ceil((32 - Math.clz32(value)) / 7));
}

export class Writer {
  readonly bytes: Uint8Array;
  length = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  /** What has been written, which is good until the writer is used again. */
  get written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  u8(value: number): this {
    this.bytes[this.length++] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value).u8(value >>> 8);
  }

  u32(value: number): this {
    return this.u16(value).u16(value >>> 16);
  }

  varint(value: number): this {
    for (; value >= 0x80; value >>>= 7) this.u8(value | 0x80);
    return this.u8(value);
  }

  raw(bytes: Uint8Array): this {
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }
}

export class Reader {
  readonly #bytes: Uint8Array;
  position = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get left(): number {
    return this.#bytes.length - this.position;
  }

  u8(): number {
    if (this.left === 0) throw new Malformed();
    return this.#bytes[this.position++];
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  /** Signed, since numbers that wrap are compared as `(a - b) | 0`. */
  i32(): number {
    return this.u16() | (this.u16() << 16);
  }

  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 35; shift += 7) {
      const byte = this.u8();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    throw new Malformed();
  }

  /** A view, not a copy. */
  raw(length: number): Uint8Array {
    if (length > this.left) throw new Malformed();
    return this.#bytes.subarray(this.position, (this.position += length));
  }
}

/** How far `a` is after `b`, among numbers that wrap at 2³². */
export function after(a: number, b: number): number {
  return (a - b) | 0;
}

/** Packets and symbols start just short of the wrap, so that every run goes through it. */
export const FIRST_NUMBER = 2 ** 32 - 300;
