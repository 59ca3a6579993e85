// The directory is read here and fflate only inflates, because a size in a zip is a claim:
// each is checked before memory is set aside, and again as the data comes out.
import { Inflate, zipSync } from 'fflate';
import { crc32 } from './crc32.ts';
import { formatBytes, formatCount, LIMITS } from './limits.ts';
import { quote, SourceError } from './problem.ts';
import { decodeText } from './text.ts';

export interface Entry {
  name: string;
  encrypted: boolean;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  headerOffset: number;
}

export const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, zip64Locator: 0x07064b50 };
export const END_SIZE = 22;
const IN_ZIP64_FIELD = 0xffffffff;
export const STORED = 0;
const DEFLATED = 8;
/** Deflate expands at most 1032 times, so a lying entry is caught within about 16 MB. */
export const CHUNK_SIZE = 16_384;

const DAMAGED = 'Download or create the zip again.';
const UNPACK = "Unpack it yourself, and open only the robot's folder.";

/** The wanted files of an archive, by their names in it. */
export function unzip(
  bytes: Uint8Array,
  file: string,
  wanted: (name: string) => boolean,
): Map<string, Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    const { count, offset } = findDirectory(view, file);
    const entries = readEntries(view, offset, count, file).filter(
      ({ name }) => !/[\\/]$/.test(name) && wanted(name),
    );
    refuseBomb(entries, bytes.length, file);
    return new Map(entries.map((entry) => [entry.name, extract(view, entry, file)]));
  } catch (error) {
    throw asDamage(error, file);
  }
}

/** Any other error means that an offset led outside the file, or that compressed data made no sense. */
export function asDamage(error: unknown, file: string): SourceError {
  if (error instanceof SourceError) return error;
  return new SourceError({ file }, 'the zip is damaged', DAMAGED);
}

/** An archive of these files. The date is fixed, so that equal files give equal bytes. */
export function zipFiles(files: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const pack = (level: 0 | 6): Uint8Array =>
    zipSync(Object.fromEntries(files), { level, mtime: new Date(2000, 0, 1) });
  const packed = pack(6);
  const total = [...files.values()].reduce((sum, { length }) => sum + length, 0);
  // A large flat height map packs so well that it would be taken for a bomb.
  return isTooDense(total, packed.length) ? pack(0) : packed;
}

function isTooDense(size: number, packedSize: number): boolean {
  return size > LIMITS.zipRatioFromBytes && size > LIMITS.zipRatio * packedSize;
}

const uint16 = (view: DataView, at: number): number => view.getUint16(at, true);
const uint32 = (view: DataView, at: number): number => view.getUint32(at, true);
const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function slice(view: DataView, at: number, length: number): Uint8Array {
  if (at + length > view.byteLength) throw new RangeError('past the end of the zip');
  return new Uint8Array(view.buffer, view.byteOffset + at, length);
}

/** `view` runs from `start` to the end of the zip. */
export function findDirectory(
  view: DataView,
  file: string,
  start = 0,
): { count: number; offset: number } {
  // The end record is followed only by a comment of under 64 kB.
  const last = view.byteLength - END_SIZE;
  for (let end = last; end >= Math.max(0, last - 0xffff); end--) {
    if (uint32(view, end) !== SIGNATURE.end) continue;
    if (end < 20 || uint32(view, end - 20) !== SIGNATURE.zip64Locator) {
      return { count: uint16(view, end + 10), offset: uint32(view, end + 16) };
    }
    const end64 = uint64(view, end - 12) - start;
    return { count: uint64(view, end64 + 32), offset: uint64(view, end64 + 48) };
  }
  throw new SourceError({ file }, 'this is not a zip, or its end is cut off', DAMAGED);
}

export function readEntries(view: DataView, offset: number, count: number, file: string): Entry[] {
  if (count > LIMITS.zipEntries) {
    const cause = `the zip has ${formatCount(count)} entries, over the limit of ${formatCount(LIMITS.zipEntries)}`;
    throw new SourceError({ file }, cause, UNPACK);
  }
  const entries: Entry[] = [];
  for (let at = offset; entries.length < count;) {
    if (uint32(view, at) !== SIGNATURE.entry) throw new RangeError('not a directory entry');
    const extraStart = at + 46 + uint16(view, at + 28);
    const extraEnd = extraStart + uint16(view, at + 30);
    const entry: Entry = {
      name: decodeText(slice(view, at + 46, uint16(view, at + 28))),
      encrypted: (uint16(view, at + 8) & 1) !== 0,
      method: uint16(view, at + 10),
      crc: uint32(view, at + 16),
      packedSize: uint32(view, at + 20),
      size: uint32(view, at + 24),
      headerOffset: uint32(view, at + 42),
    };
    for (let extra = extraStart; extra + 4 <= extraEnd; extra += 4 + uint16(view, extra + 2)) {
      if (uint16(view, extra) !== 1) continue;
      (['size', 'packedSize', 'headerOffset'] as const)
        .filter((field) => entry[field] === IN_ZIP64_FIELD)
        .forEach((field, i) => (entry[field] = uint64(view, extra + 4 + 8 * i)));
    }
    entries.push(entry);
    at = extraEnd + uint16(view, at + 32);
  }
  return entries;
}

export function refuseBomb(
  entries: readonly Entry[],
  archiveSize: number,
  file: string,
  mostBytes: number = LIMITS.zipBytes,
): void {
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  const unpacks = `the zip unpacks to ${formatBytes(total)}, over the limit of`;
  if (total > mostBytes) {
    throw new SourceError({ file }, `${unpacks} ${formatBytes(mostBytes)}`, UNPACK);
  }
  if (isTooDense(total, archiveSize)) {
    throw new SourceError({ file }, `${unpacks} ${LIMITS.zipRatio} times its own size`, UNPACK);
  }
  if (entries.reduce((sum, { packedSize }) => sum + packedSize, 0) > archiveSize) {
    throw new SourceError(
      { file },
      'the entries of the zip claim more data than it holds',
      DAMAGED,
    );
  }
}

export function refuseEntry({ name }: Entry, file: string, fault: string, remedy = DAMAGED): never {
  throw new SourceError({ file }, `the entry ${quote(name)} ${fault}`, remedy);
}

export function checkEntry(entry: Entry, file: string): void {
  if (entry.encrypted) refuseEntry(entry, file, 'needs a password', UNPACK);
  if (entry.method !== STORED && entry.method !== DEFLATED)
    refuseEntry(entry, file, `uses compression method ${entry.method}`, UNPACK);
}

/** Just past the local header at `header`. */
export function dataOffset(view: DataView, header: number): number {
  return header + 30 + uint16(view, header + 26) + uint16(view, header + 28);
}

function extract(view: DataView, entry: Entry, file: string): Uint8Array {
  const { method, headerOffset, size } = entry;
  checkEntry(entry, file);
  const packed = slice(view, dataOffset(view, headerOffset), entry.packedSize);
  const bytes = new Uint8Array(size);
  let length = 0;
  function append(chunk: Uint8Array): void {
    if (length + chunk.length > size) refuseEntry(entry, file, 'is larger than its header says');
    bytes.set(chunk, length);
    length += chunk.length;
  }

  if (method === STORED) {
    append(packed);
  } else {
    const inflate = new Inflate(append);
    for (let at = 0; at < packed.length; at += CHUNK_SIZE) {
      inflate.push(packed.subarray(at, at + CHUNK_SIZE), at + CHUNK_SIZE >= packed.length);
    }
  }
  if (length !== size || crc32(bytes) !== entry.crc) refuseEntry(entry, file, 'is damaged');
  return bytes;
}
