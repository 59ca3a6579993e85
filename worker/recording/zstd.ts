// One Zstandard frame (RFC 8878), into a buffer of the size that its chunk states.
import { decompress } from 'fzstd';

const MAGIC_BYTES = 4;
const Block = { RAW: 0, RUN: 1 };

/** The least that it unpacks to, by its blocks' headers. Only a compressed block does not say. */
function leastSize(frame: Uint8Array): number {
  const flags = frame[MAGIC_BYTES];
  const isOneSegment = (flags >> 5) & 1;
  const sizeBytes = [isOneSegment, 2, 4, 8][flags >> 6];
  let at = MAGIC_BYTES + 2 - isOneSegment + [0, 1, 2, 4][flags & 3] + sizeBytes;
  let least = 0;
  for (let isLast = 0; !isLast && at + 3 <= frame.length;) {
    const header = frame[at] | (frame[at + 1] << 8) | (frame[at + 2] << 16);
    const [type, size] = [(header >> 1) & 3, header >> 3];
    isLast = header & 1;
    least += type === Block.RAW || type === Block.RUN ? size : 1;
    at += 3 + (type === Block.RUN ? 1 : size);
  }
  return least;
}

export function decodeZstd(packed: Uint8Array, out: Uint8Array): void {
  // The decoder would work through a bomb of runs to its end, though it has nowhere to put them.
  if (leastSize(packed) > out.length || decompress(packed, out) !== out)
    throw new Error('It is not one frame of the stated size.');
}
