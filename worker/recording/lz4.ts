// LZ4's frame and block formats, decoded into a buffer that they can never outgrow or read outside.

const MAGIC = 0x184d2204;
/** With any last digit. */
const SKIPPABLE = 0x184d2a50;
const Flag = { DICTIONARY: 1, CONTENT_CHECKSUM: 4, CONTENT_SIZE: 8, BLOCK_CHECKSUM: 16 };
const STORED = 2 ** 31;
const LEAST_MATCH = 4;
/** Shorter runs are copied faster one byte at a time. */
const SHORT = 32;

const broken = (): Error => new Error('it is not LZ4 data of the stated size');

/** Fills `out` exactly, or throws. The frames' own checksums are left to MCAP's. */
export function decodeLz4(packed: Uint8Array, out: Uint8Array): void {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  let [at, filled] = [0, 0];
  function word(): number {
    if (at + 4 > packed.length) throw broken();
    return view.getUint32((at += 4) - 4, true);
  }
  while (at < packed.length) {
    const magic = word();
    if (magic >>> 4 === SKIPPABLE >>> 4) {
      const skipped = word();
      at += skipped;
      continue;
    }
    const flags = packed[at];
    if (magic !== MAGIC || flags >> 6 !== 1 || flags & Flag.DICTIONARY) throw broken();
    at += flags & Flag.CONTENT_SIZE ? 11 : 3;
    for (let header = word(); header !== 0; header = word()) {
      const size = header % STORED;
      if (at + size > packed.length) throw broken();
      const block = packed.subarray(at, at + size);
      if (header < STORED) filled = decodeBlock(block, out, filled);
      else if (filled + size > out.length) throw broken();
      else out.set(block, (filled += size) - size);
      at += size + (flags & Flag.BLOCK_CHECKSUM ? 4 : 0);
    }
    if (flags & Flag.CONTENT_CHECKSUM) at += 4;
  }
  if (filled !== out.length) throw broken();
}

/** Each sequence is some literal bytes, and then a copy of earlier output. Returns the new end. */
function decodeBlock(block: Uint8Array, out: Uint8Array, to: number): number {
  let at = 0;
  function extended(length: number): number {
    if (length === 15)
      do length += block[at] ?? Infinity;
      while (block[at++] === 255);
    return length;
  }
  while (at < block.length) {
    const token = block[at++];
    const literals = extended(token >> 4);
    if (at + literals > block.length || to + literals > out.length) throw broken();
    if (literals < SHORT) for (let i = 0; i < literals; i++) out[to + i] = block[at + i];
    else out.set(block.subarray(at, at + literals), to);
    at += literals;
    to += literals;
    if (at === block.length) break;

    const from = to - (block[at] | (block[at + 1] << 8));
    at += 2;
    const length = extended(token & 15) + LEAST_MATCH;
    if (at > block.length || from < 0 || from === to || to + length > out.length) throw broken();
    // A match may overlap what it writes, and so repeat it.
    if (length >= SHORT && from + length <= to) out.copyWithin(to, from, from + length);
    else for (let i = 0; i < length; i++) out[to + i] = out[from + i];
    to += length;
  }
  return to;
}
