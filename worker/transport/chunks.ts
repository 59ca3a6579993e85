// What a packet carries. docs/raft-protocol.md describes the same bytes.
import { after, Malformed, varintBytes, type Reader, type Writer } from './bytes.ts';
import { RAFT_LIMITS } from './limits.ts';

export interface Ack {
  kind: 'ack';
  carrier: number;
  newest: number;
  /** When the newest came, and how long it waited for this answer, in the receiver's ticks. */
  heardTick: number;
  heldTicks: number;
  /** Back from the newest: so many came, so many did not, so many came… */
  runs: number[];
}

/** Every symbol before `next` has been dealt with. */
export interface Receipt {
  kind: 'receipt';
  stream: number;
  next: number;
}

interface Coded {
  stream: number;
  /** A source's own, or the first that a repair covers. */
  sequence: number;
  /** Nothing before this will be sent again. */
  floor: number;
  data: Uint8Array;
}

export interface Source extends Coded {
  kind: 'source';
  resent: boolean;
  wantsReceipt: boolean;
}

export interface Repair extends Coded {
  kind: 'repair';
  count: number;
  /** It seeds the coefficients. */
  key: number;
}

export type Chunk = { kind: 'ping' } | Ack | Receipt | Source | Repair;

const TAG = { ping: 1, ack: 2, receipt: 3, source: 4, repair: 5 } as const;
const RESENT = 0x10;
const WANTS_RECEIPT = 0x20;

/** A repair's, which is the longer: tag, stream, sequence, floor, count, key and length. */
export const LONGEST_SYMBOL_HEADER = 1 + 5 + 4 + 2 + 1 + 2 + 2;
/** Before its runs, which take at most two bytes each. */
export const LONGEST_ACK_HEADER = 1 + 5 + 4 + 4 + 5 + 1;

/** At most. */
export function chunkBytes(chunk: Chunk): number {
  switch (chunk.kind) {
    case 'ping':
      return 1;
    case 'ack':
      return LONGEST_ACK_HEADER + 2 * chunk.runs.length;
    case 'receipt':
      return 1 + varintBytes(chunk.stream) + 4;
    default:
      return LONGEST_SYMBOL_HEADER + chunk.data.length;
  }
}

export function writeChunk(writer: Writer, chunk: Chunk): void {
  const tag = TAG[chunk.kind];
  switch (chunk.kind) {
    case 'ping':
      return void writer.u8(tag);
    case 'ack':
      writer.u8(tag).varint(chunk.carrier).u32(chunk.newest).u32(chunk.heardTick);
      writer.varint(chunk.heldTicks).u8(chunk.runs.length);
      return chunk.runs.forEach((run) => writer.varint(run));
    case 'receipt':
      return void writer.u8(tag).varint(chunk.stream).u32(chunk.next);
    case 'source':
      writer.u8(tag | (chunk.resent ? RESENT : 0) | (chunk.wantsReceipt ? WANTS_RECEIPT : 0));
      return writeCoded(writer, chunk);
    case 'repair':
      writer.u8(tag).u16(chunk.key);
      return writeCoded(writer.u8(chunk.count - 1), chunk);
  }
}

function writeCoded(writer: Writer, { stream, sequence, floor, data }: Coded): void {
  writer.varint(stream).u32(sequence).varint(after(sequence, floor));
  writer.varint(data.length).raw(data);
}

/** Reads to the end. Payloads are views of what is read. */
export function readChunks(reader: Reader): Chunk[] {
  const chunks: Chunk[] = [];
  while (reader.left > 0) chunks.push(readChunk(reader));
  return chunks;
}

function readChunk(reader: Reader): Chunk {
  const tag = reader.u8();
  switch (tag & 0x0f) {
    case TAG.ping:
      return { kind: 'ping' };
    case TAG.ack:
      return {
        kind: 'ack',
        carrier: reader.varint(),
        newest: reader.i32(),
        heardTick: reader.i32(),
        heldTicks: reader.varint(),
        runs: Array.from({ length: reader.u8() }, () => reader.varint()),
      };
    case TAG.receipt:
      return { kind: 'receipt', stream: reader.varint(), next: reader.i32() };
    case TAG.source: {
      const { stream, sequence, floor, data } = readCoded(reader);
      const [resent, wantsReceipt] = [(tag & RESENT) !== 0, (tag & WANTS_RECEIPT) !== 0];
      return { kind: 'source', stream, sequence, floor, data, resent, wantsReceipt };
    }
    case TAG.repair:
      return { kind: 'repair', key: reader.u16(), count: reader.u8() + 1, ...readCoded(reader) };
    default:
      throw new Malformed();
  }
}

function readCoded(reader: Reader): Coded {
  const [stream, sequence] = [reader.varint(), reader.i32()];
  const [depth, length] = [reader.varint(), reader.varint()];
  if (depth >= RAFT_LIMITS.windowSymbols || length > RAFT_LIMITS.symbolBytes) throw new Malformed();
  return { stream, sequence, floor: (sequence - depth) | 0, data: reader.raw(length) };
}
