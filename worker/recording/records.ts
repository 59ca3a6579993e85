// MCAP's records: https://mcap.dev/spec. Each is an opcode, a 64-bit length and that many bytes.
import { McapStreamReader, type McapTypes, Opcode } from '@mcap/core';

export const PREFIX_BYTES = 9;
/** Its channel, sequence number and two times. */
export const MESSAGE_HEADER_BYTES = 22;

/** A `Blob`, or a file on disk. */
export interface ByteSource {
  readonly size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (offset, length) =>
      new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  };
}

/** A fault of one part of a file, as a clause about that part. */
export class Damage extends Error {}

export interface RecordedMessage {
  channel: number;
  /** When it was recorded, in nanoseconds. */
  time: bigint;
  /** A view of its chunk. */
  data: Uint8Array;
}

export interface RawRecord {
  opcode: Opcode;
  /** With its prefix. */
  bytes: Uint8Array;
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Inexact only where it is past the end of any file. */
export function sizeAt(view: DataView, at: number): number {
  return view.getUint32(at, true) + 2 ** 32 * view.getUint32(at + 4, true);
}

export function* recordsOf(bytes: Uint8Array): Generator<RawRecord> {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const content = at + PREFIX_BYTES;
    const end = content > bytes.length ? Infinity : content + sizeAt(view, at + 1);
    if (bytes[at] === 0 || end > bytes.length) throw new Damage('its records do not add up');
    yield { opcode: bytes[at], bytes: bytes.subarray(at, end) };
    at = end;
  }
}

/** Of a record that is neither a message nor a chunk. */
export function parseRecord(bytes: Uint8Array): McapTypes.TypedMcapRecord | undefined {
  const reader = new McapStreamReader({ noMagicPrefix: true });
  reader.append(bytes);
  try {
    return reader.nextRecord();
  } catch {
    throw new Damage('a record’s fields do not fit it');
  }
}

/** Unlike the library's, it copies nothing. */
export function parseMessage(record: Uint8Array): RecordedMessage {
  const start = PREFIX_BYTES + MESSAGE_HEADER_BYTES;
  if (record.length < start) throw new Damage('a message is shorter than its header');
  const view = viewOf(record);
  return {
    channel: view.getUint16(PREFIX_BYTES, true),
    time: view.getBigUint64(PREFIX_BYTES + 6, true),
    data: record.subarray(start),
  };
}

export interface ChunkHeader {
  start: bigint;
  end: bigint;
  unpackedBytes: number;
  crc: number;
  compression: string;
  /** Where its records lie within it. */
  from: number;
  to: number;
}

/** Enough for a header with any compression's name. */
export const CHUNK_HEADER_BYTES = 128;

export function parseChunkHeader(record: Uint8Array): ChunkHeader {
  const view = viewOf(record.subarray(0, CHUNK_HEADER_BYTES));
  const nameAt = PREFIX_BYTES + 32;
  const nameEnd = view.byteLength < nameAt ? Infinity : nameAt + view.getUint32(nameAt - 4, true);
  if (view.byteLength < nameEnd + 8 || view.getUint8(0) !== Number(Opcode.CHUNK))
    throw new Damage('its header is broken');
  return {
    start: view.getBigUint64(PREFIX_BYTES, true),
    end: view.getBigUint64(PREFIX_BYTES + 8, true),
    unpackedBytes: sizeAt(view, PREFIX_BYTES + 16),
    crc: view.getUint32(PREFIX_BYTES + 24, true),
    compression: new TextDecoder().decode(record.subarray(nameAt, nameEnd)),
    from: nameEnd + 8,
    to: nameEnd + 8 + sizeAt(view, nameEnd),
  };
}
