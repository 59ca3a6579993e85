// A pipe does not say where a frame ends, and FFmpeg's parsers learn that only from the next one.
// So frames go in as IVF and come out as AVI, which both give each frame's size ahead of it.
import type { Size } from '../../worker/perception/picture.ts';

const MOST_PACKET_BYTES = 16 * 1024 * 1024;

/** `tag` is four characters, and a tick of its clock is 1/`hz` seconds. */
export function ivfHeader(tag: string, { width, height }: Size, hz: number): Buffer {
  const header = Buffer.alloc(32);
  header.write('DKIF');
  header.writeUInt16LE(header.length, 6);
  header.write(tag, 8, 4, 'latin1');
  header.writeUInt16LE(width, 12);
  header.writeUInt16LE(height, 14);
  header.writeUInt32LE(hz, 16);
  header.writeUInt32LE(1, 20);
  return header;
}

export function ivfFrameHeader(bytes: number, tick: number): Buffer {
  const header = Buffer.alloc(12);
  header.writeUInt32LE(bytes);
  header.writeBigUInt64LE(BigInt(tick), 4);
  return header;
}

/** Reads the frames of an AVI stream as they come. It has an empty one for each tick with no frame. */
export class AviReader {
  #held: Buffer = Buffer.alloc(0);
  #tick = 0;

  *read(piece: Buffer): Generator<{ tick: number; data: Uint8Array }> {
    this.#held = this.#held.length > 0 ? Buffer.concat([this.#held, piece]) : piece;
    while (this.#held.length >= 8) {
      const held = this.#held;
      const id = held.toString('latin1', 0, 4);
      // A list is entered, and not skipped: on a pipe its size is never filled in.
      const size = id === 'RIFF' || id === 'LIST' ? 4 : held.readUInt32LE(4);
      if (size > MOST_PACKET_BYTES) throw new Error('its output is not AVI');
      const end = 8 + size + (size % 2);
      if (held.length < end) return;
      this.#held = held.subarray(end);
      if (id !== '00dc') continue;
      const tick = this.#tick++;
      if (size > 0) yield { tick, data: held.subarray(8, 8 + size) };
    }
  }
}
