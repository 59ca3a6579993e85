// From a place in the file to the records that it holds.
import { crc32 } from '@foxglove/crc';
import { Opcode } from '@mcap/core';
import { formatBytes, formatCount } from '../formats/limits.ts';
import { quote } from '../formats/problem.ts';
import { RECORDING_LIMITS } from './limits.ts';
import { decodeLz4 } from './lz4.ts';
import {
  type ByteSource,
  type ChunkHeader,
  Damage,
  parseChunkHeader,
  parseMessage,
  PREFIX_BYTES,
  type RecordedMessage,
  recordsOf,
  sizeAt,
  viewOf,
} from './records.ts';
import { decodeZstd } from './zstd.ts';

export interface Chunk {
  offset: number;
  length: number;
  /** Its first and last message's times. */
  start: bigint;
  end: bigint;
  /** That have messages in it. */
  channels: Uint16Array;
  /** Whether it is no chunk record, but a run of messages in a file that has none. */
  isLoose?: boolean;
}

const DECODERS = new Map<string, (packed: Uint8Array, out: Uint8Array) => void>([
  ['lz4', decodeLz4],
  ['zstd', decodeZstd],
]);

export function checkChunkSize(bytes: number): void {
  if (bytes <= RECORDING_LIMITS.chunkBytes) return;
  const [size, limit] = [bytes, RECORDING_LIMITS.chunkBytes].map(formatBytes);
  throw new Damage(`it has ${size}, over the limit of ${limit}`);
}

export function checkCompression(compression: string): void {
  if (compression !== '' && !DECODERS.has(compression))
    throw new Damage(`its compression ${quote(compression)} is neither zstd nor lz4`);
}

function unpack(packed: Uint8Array, { compression, unpackedBytes }: ChunkHeader): Uint8Array {
  if (compression === '') return packed;
  checkCompression(compression);
  checkChunkSize(unpackedBytes);
  const out = new Uint8Array(unpackedBytes);
  try {
    DECODERS.get(compression)!(packed, out);
  } catch {
    throw new Damage(`its ${compression} data is broken`);
  }
  return out;
}

/** Throws `Damage`. */
export async function readRecords(source: ByteSource, chunk: Chunk): Promise<Uint8Array> {
  checkChunkSize(chunk.length);
  const bytes = await source.read(chunk.offset, chunk.length);
  if (chunk.isLoose) return bytes;
  const header = parseChunkHeader(bytes);
  if (header.to > bytes.length) throw new Damage('its header is broken');
  const records = unpack(bytes.subarray(header.from, header.to), header);
  if (header.crc !== 0 && header.crc !== crc32(records)) throw new Damage('its checksum is wrong');
  return records;
}

/** Oldest first, which writers need not keep to. Throws `Damage`. */
export function messagesOf(records: Uint8Array): RecordedMessage[] {
  const most = RECORDING_LIMITS.chunkRecords;
  const view = viewOf(records);
  // Counted first, which is quick, since each weighs several times its least size once it is parsed.
  for (let at = 0, count = 0; at + PREFIX_BYTES <= records.length; count++) {
    if (count === most) throw new Damage(`it has over ${formatCount(most)} records`);
    at += PREFIX_BYTES + sizeAt(view, at + 1);
  }
  const messages: RecordedMessage[] = [];
  for (const { opcode, bytes } of recordsOf(records))
    if (opcode === Opcode.MESSAGE) messages.push(parseMessage(bytes));
  return messages.sort((a, b) => compareTimes(a.time, b.time));
}

export const compareTimes = (a: bigint, b: bigint): number => (a < b ? -1 : a > b ? 1 : 0);
