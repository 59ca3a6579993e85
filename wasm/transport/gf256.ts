// GF(256) over x⁸ + x⁴ + x³ + x² + 1, the field of RFC 8681. Adding is exclusive or.

const POLYNOMIAL = 0x11d;
/** αⁱ for two periods, so that a sum of logarithms needs no modulo. */
const POWERS = memory.data(512);
const LOGARITHMS = memory.data(256);
/** For each factor, its products with the 16 low nibbles and then with the 16 high ones. */
const NIBBLES = memory.data(256 * 32, 16);

export function multiply(a: u32, b: u32): u32 {
  if (a == 0 || b == 0) return 0;
  return load<u8>(POWERS + <u32>load<u8>(LOGARITHMS + a) + <u32>load<u8>(LOGARITHMS + b));
}

export function inverse(a: u32): u32 {
  return load<u8>(POWERS + 255 - <u32>load<u8>(LOGARITHMS + a));
}

function fillTables(): void {
  for (let i: u32 = 0, power: u32 = 1; i < 255; i++) {
    store<u8>(POWERS + i, power);
    store<u8>(POWERS + i + 255, power);
    store<u8>(LOGARITHMS + power, i);
    power = (power << 1) ^ (power & 0x80 ? POLYNOMIAL : 0);
  }
  for (let factor: u32 = 0; factor < 256; factor++) {
    for (let nibble: u32 = 0; nibble < 16; nibble++) {
      store<u8>(NIBBLES + 32 * factor + nibble, multiply(factor, nibble));
      store<u8>(NIBBLES + 32 * factor + 16 + nibble, multiply(factor, nibble << 4));
    }
  }
}

fillTables();

@inline
function lowTable(factor: u32): v128 {
  return v128.load(NIBBLES + 32 * factor);
}

@inline
function highTable(factor: u32): v128 {
  return v128.load(NIBBLES + 32 * factor, 16);
}

/** Sixteen products at once: c x = c (x & 15) + c (x & 240). */
@inline
function product(low: v128, high: v128, x: v128): v128 {
  const lowNibbles = v128.and(x, i8x16.splat(15));
  return v128.xor(v128.swizzle(low, lowNibbles), v128.swizzle(high, i8x16.shr_u(x, 4)));
}

/** Buffers are this long, with zeros after their content. */
@inline
export function padded(bytes: i32): i32 {
  return (bytes + 15) & ~15;
}

/** target += factor source */
export function addMultiple(target: usize, source: usize, factor: u32, bytes: i32): void {
  const low = lowTable(factor);
  const high = highTable(factor);
  for (const end = source + bytes; source < end; source += 16, target += 16)
    v128.store(target, v128.xor(v128.load(target), product(low, high, v128.load(source))));
}

export function scale(target: usize, factor: u32, bytes: i32): void {
  const low = lowTable(factor);
  const high = highTable(factor);
  for (const end = target + bytes; target < end; target += 16)
    v128.store(target, product(low, high, v128.load(target)));
}

/** The factor of a source symbol in the repair with this key: a hash of both, and never zero. */
export function coefficient(key: u32, sequence: u32): u32 {
  let hash = sequence * 0x9e3779b1 + key * 0x85ebca6b;
  hash = (hash ^ (hash >> 16)) * 0x7feb352d;
  hash = (hash ^ (hash >> 15)) * 0x846ca68b;
  return 1 + ((hash ^ (hash >> 16)) % 255);
}
