// The quick way into a finished file: its footer says where its summary is.
import { crc32 } from '@foxglove/crc';
import { MCAP_MAGIC, type McapTypes, Opcode } from '@mcap/core';
import { Catalog } from './catalog.ts';
import { RECORDING_LIMITS } from './limits.ts';
import {
  type ByteSource,
  Damage,
  parseRecord,
  PREFIX_BYTES,
  recordsOf,
  sizeAt,
  viewOf,
} from './records.ts';

/** The footer's two offsets and CRC, and the magic after it. */
const TAIL_BYTES = PREFIX_BYTES + 20 + MCAP_MAGIC.length;
const CRC_AT = PREFIX_BYTES + 16;

export function hasMagic(bytes: Uint8Array): boolean {
  return MCAP_MAGIC.every((byte, i) => bytes[i] === byte);
}

/** Nothing unless it is sound, and tells every channel, and which chunks have its messages. */
export async function readSummary(source: ByteSource, file: string): Promise<Catalog | undefined> {
  const footerAt = source.size - TAIL_BYTES;
  if (footerAt < 0) return undefined;
  const tail = await source.read(footerAt, TAIL_BYTES);
  if (tail[0] !== Number(Opcode.FOOTER) || !hasMagic(tail.subarray(-MCAP_MAGIC.length)))
    return undefined;
  const start = sizeAt(viewOf(tail), PREFIX_BYTES);
  const length = footerAt - start;
  if (start === 0 || length <= 0 || length > RECORDING_LIMITS.summaryBytes) return undefined;
  const bytes = await source.read(start, length + CRC_AT);
  const crc = viewOf(tail).getUint32(CRC_AT, true);
  if (crc !== 0 && crc !== crc32(bytes)) return undefined;

  const catalog = new Catalog(file);
  try {
    return fill(catalog, bytes.subarray(0, length), start) ? catalog : undefined;
  } catch (error) {
    if (error instanceof Damage) return undefined;
    throw error;
  }
}

function fill(catalog: Catalog, summary: Uint8Array, dataEnd: number): boolean {
  let statistics: McapTypes.Statistics | undefined;
  for (const { opcode, bytes } of recordsOf(summary)) {
    if (opcode === Opcode.SCHEMA || opcode === Opcode.CHANNEL) catalog.define(bytes);
    if (opcode !== Opcode.CHUNK_INDEX && opcode !== Opcode.STATISTICS) continue;
    const record = parseRecord(bytes);
    if (record?.type === 'Statistics') statistics = record;
    if (record?.type !== 'ChunkIndex') continue;
    const [offset, length] = [record.chunkStartOffset, record.chunkLength].map(Number);
    const { messageStartTime: start, messageEndTime: end } = record;
    const channels = Uint16Array.from(record.messageIndexOffsets.keys());
    if (channels.length === 0 || offset + length > dataEnd || start > end) return false;
    catalog.compressions.add(record.compression);
    catalog.addChunk({ offset, length, start, end, channels });
  }
  statistics?.channelMessageCounts.forEach((count, id) => catalog.count(id, Number(count)));
  const { chunks, counts, channels, schemas } = catalog;
  return (
    chunks.length > 0 &&
    chunks.length === statistics?.chunkCount &&
    counts.size > 0 &&
    [...counts.keys()].every((id) => channels.has(id)) &&
    [...channels.values()].every(({ schemaId }) => schemaId === 0 || schemas.has(schemaId))
  );
}
