// Zips too large to hold in memory. They are read a piece at a time, and made of the blobs that they hold.
import { Inflate } from 'fflate';
import { crc32 } from './crc32.ts';
import { MEGABYTE } from './limits.ts';
import {
  asDamage,
  checkEntry,
  CHUNK_SIZE,
  dataOffset,
  END_SIZE,
  type Entry,
  findDirectory,
  readEntries,
  refuseEntry,
  SIGNATURE,
  STORED,
} from './zip.ts';

const PIECE = 4 * MEGABYTE;
/** The end record, its comment and the two records of zip64 before it. */
const TAIL = END_SIZE + 0xffff + 1024;
const MOST_DIRECTORY_BYTES = 64 * MEGABYTE;
const LOCAL_SIGNATURE = 0x04034b50;

async function viewOf(blob: Blob, start: number, length: number): Promise<DataView> {
  return new DataView(await blob.slice(start, start + length).arrayBuffer());
}

async function* pieces(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += PIECE)
    yield new Uint8Array(await blob.slice(at, at + PIECE).arrayBuffer());
}

async function checksumOf(blob: Blob): Promise<number> {
  let crc = 0;
  for await (const piece of pieces(blob)) crc = crc32(piece, crc);
  return crc;
}

/** Its files, without its folders. Only the directory is read. */
export async function listZip(zip: Blob, file: string): Promise<Entry[]> {
  try {
    const start = Math.max(0, zip.size - TAIL);
    const { count, offset } = findDirectory(await viewOf(zip, start, TAIL), file, start);
    const directory = await viewOf(zip, offset, MOST_DIRECTORY_BYTES);
    return readEntries(directory, 0, count, file).filter(({ name }) => !/[\\/]$/.test(name));
  } catch (error) {
    throw asDamage(error, file);
  }
}

/** Its size and checksum are checked as it comes out. A stored entry is a slice of the zip. */
export async function extractBlob(zip: Blob, entry: Entry, file: string): Promise<Blob> {
  checkEntry(entry, file);
  try {
    const start = entry.headerOffset + dataOffset(await viewOf(zip, entry.headerOffset, 30), 0);
    const packed = zip.slice(start, start + entry.packedSize);
    const content = entry.method === STORED ? packed : await inflated(packed, entry, file);
    if (content.size !== entry.size || (await checksumOf(content)) !== entry.crc)
      refuseEntry(entry, file, 'is damaged');
    return content;
  } catch (error) {
    throw asDamage(error, file);
  }
}

async function inflated(packed: Blob, entry: Entry, file: string): Promise<Blob> {
  const parts: Blob[] = [];
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let [length, left] = [0, packed.size];
  const inflate = new Inflate((chunk) => {
    if ((length += chunk.length) > entry.size)
      refuseEntry(entry, file, 'is larger than its header says');
    chunks.push(chunk.slice());
  });
  for await (const piece of pieces(packed)) {
    for (let at = 0; at < piece.length; at += CHUNK_SIZE) {
      const chunk = piece.subarray(at, at + CHUNK_SIZE);
      inflate.push(chunk, (left -= chunk.length) === 0);
    }
    parts.push(new Blob(chunks.splice(0)));
  }
  return new Blob(parts);
}

/** Little-endian fields, each given as its width in bytes and its value. */
function record(...fields: (readonly [2 | 4, number])[]): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    fields.flatMap(([width, value]) => Array.from({ length: width }, (_, i) => value >>> (8 * i))),
  );
}

/** Nothing is compressed, and so nothing is copied. It must come to under 4 GB and 65,535 files. */
export async function zipBlobs(files: ReadonlyMap<string, Blob>): Promise<Blob> {
  const [body, directory]: BlobPart[][] = [[], []];
  let [offset, directorySize] = [0, 0];
  for (const [path, content] of files) {
    const name = new TextEncoder().encode(path);
    // Version 2.0, names in UTF-8, stored, on 1 January 2000.
    const common = record(
      ...[20, 0x800, STORED, 0, (20 << 9) | 33].map((value) => [2, value] as const),
      [4, await checksumOf(content)],
      [4, content.size],
      [4, content.size],
      [2, name.length],
      [2, 0],
    );
    body.push(record([4, LOCAL_SIGNATURE]), common, name, content);
    const place = record([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]);
    directory.push(record([4, SIGNATURE.entry], [2, 20]), common, place, name);
    offset += 30 + name.length + content.size;
    directorySize += 46 + name.length;
  }
  const count = [2, files.size] as const;
  const end = record(
    [4, SIGNATURE.end],
    [4, 0],
    count,
    count,
    [4, directorySize],
    [4, offset],
    [2, 0],
  );
  return new Blob([...body, ...directory, end], { type: 'application/zip' });
}
