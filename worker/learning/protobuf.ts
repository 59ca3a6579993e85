// Writes the fields of Protocol Buffers, for ONNX files and TensorBoard's events.

const Wire = { Varint: 0, Fixed64: 1, Bytes: 2, Fixed32: 5 } as const;

export function integer(field: number, value: number): Uint8Array {
  return join([tag(field, Wire.Varint), varint(value)]);
}

export function float(field: number, value: number): Uint8Array {
  return join([tag(field, Wire.Fixed32), new Uint8Array(Float32Array.of(value).buffer)]);
}

export function double(field: number, value: number): Uint8Array {
  return join([tag(field, Wire.Fixed64), new Uint8Array(Float64Array.of(value).buffer)]);
}

export function text(field: number, value: string): Uint8Array {
  return message(field, [new TextEncoder().encode(value)]);
}

export function message(field: number, parts: readonly Uint8Array[]): Uint8Array {
  const body = join(parts);
  return join([tag(field, Wire.Bytes), varint(body.length), body]);
}

function tag(field: number, wire: number): Uint8Array {
  return varint(8 * field + wire);
}

/** A negative number is written as its two's complement in 64 bits. */
function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Uint8Array.of(...bytes, Number(rest));
}

export function join(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
