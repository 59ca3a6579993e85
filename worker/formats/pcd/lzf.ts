/** Its longest copy is 264 bytes, and takes 3. */
export const LZF_MOST_RATIO = 88;

/**
 * LZF, in which a byte below 32 begins a run of literals, and any other a copy of earlier output.
 * Returns nothing unless the data unpacks to exactly `size` bytes.
 */
export function unpackLzf(packed: Uint8Array, size: number): Uint8Array | undefined {
  const bytes = new Uint8Array(size);
  let [from, to] = [0, 0];
  while (from < packed.length && to < size) {
    const control = packed[from++];
    if (control < 32) {
      for (let left = control + 1; left > 0; left--) bytes[to++] = packed[from++];
      continue;
    }
    const length = 2 + (control >> 5) + (control >> 5 === 7 ? packed[from++] : 0);
    const distance = 1 + ((control & 31) << 8) + packed[from++];
    if (!(distance <= to)) return undefined;
    // A byte at a time, since a copy may overlap its own output.
    for (const end = to + length; to < end; to++) bytes[to] = bytes[to - distance];
  }
  return from === packed.length && to === size ? bytes : undefined;
}
