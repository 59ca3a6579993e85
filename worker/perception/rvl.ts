// Wilson, "Fast Lossless Depth Image Compression", 2017.
import { BadMessage, viewOf } from './message.ts';

/** Runs of zeros alternate with runs of readings, each stored as its zigzag difference from the last. */
export function unpackRvl(bytes: Uint8Array, pixels: number): Uint16Array {
  const view = viewOf(bytes);
  let nibbles = 0;

  /** Three bits to a nibble, lowest first, and a fourth to go on. Words fill from the top. */
  function next(): number {
    for (let value = 0, shift = 0; shift < 30; shift += 3) {
      const word = 4 * (nibbles >> 3);
      if (word + 4 > bytes.length) break;
      const nibble = view.getUint32(word, true) >>> (28 - 4 * (nibbles++ & 7));
      value |= (nibble & 7) << shift;
      if ((nibble & 8) === 0) return value;
    }
    throw new BadMessage('its RVL data is cut off or damaged');
  }

  const levels = new Uint16Array(pixels);
  for (let at = 0, level = 0; at < pixels;) {
    at += next();
    const end = at + next();
    if (end > pixels) throw new BadMessage('its RVL data holds more pixels than its size says');
    while (at < end) {
      const zigzag = next();
      levels[at++] = level += (zigzag >> 1) ^ -(zigzag & 1);
    }
  }
  return levels;
}
