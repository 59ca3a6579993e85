import { crc32 } from '@foxglove/crc';
import { McapChunkBuilder, McapRecordBuilder, type McapTypes, Opcode } from '@mcap/core';
import { qosMetadata } from './qos.ts';

export interface RecordedTopic {
  name: string;
  type: string;
  schema: string;
  latched: boolean;
  queueSize: number;
}

/** A footer's CRC covers the summary and the footer itself, up to that field. */
const CRC_BYTES = 4;

/**
 * An MCAP file as a series of pieces, any first few of which are a file that can be read through.
 * `McapWriter` cannot end a chunk on demand, so this is made of the builders beneath it.
 */
export class RecordingWriter {
  /** What the next piece begins with. Definitions lie outside the chunks, to be found without them. */
  readonly #piece = new McapRecordBuilder();
  readonly #chunk = new McapChunkBuilder({ useMessageIndex: true });
  readonly #chunkIndexes = new McapRecordBuilder();
  readonly #schemas = new Map<string, McapTypes.Schema>();
  readonly #channels: McapTypes.Channel[] = [];
  readonly #counts = new Map<number, bigint>();
  #span?: { start: bigint; end: bigint };
  #chunks = 0;
  #written = 0;

  constructor() {
    this.#piece.writeMagic();
    this.#piece.writeHeader({ profile: 'ros2', library: 'sultana' });
  }

  /** Bytes that no piece has taken yet. */
  get held(): number {
    return this.#piece.length + this.#chunk.byteLength;
  }

  addChannel({ name, type, schema: text, latched, queueSize }: RecordedTopic): number {
    const key = `${type}\n${text}`;
    let schema = this.#schemas.get(key);
    if (!schema) {
      const data = new TextEncoder().encode(text);
      schema = { id: this.#schemas.size + 1, name: type, encoding: 'ros2msg', data };
      this.#schemas.set(key, schema);
      this.#piece.writeSchema(schema);
    }
    const channel = {
      id: this.#channels.length + 1,
      schemaId: schema.id,
      topic: `/${name}`,
      messageEncoding: 'cdr',
      metadata: qosMetadata(latched, queueSize),
    };
    this.#channels.push(channel);
    this.#piece.writeChannel(channel);
    return channel.id;
  }

  /** Times are nanoseconds since 1970, and `logTime` never falls. */
  addMessage(channelId: number, logTime: bigint, publishTime: bigint, data: Uint8Array): void {
    const count = (this.#counts.get(channelId) ?? 0n) + 1n;
    this.#counts.set(channelId, count);
    (this.#span ??= { start: logTime, end: logTime }).end = logTime;
    const sequence = Number(BigInt.asUintN(32, count));
    this.#chunk.addMessage({ channelId, sequence, logTime, publishTime, data });
  }

  /** Ends the chunk, and gives all that has been added since the last piece. */
  takePiece(): Uint8Array<ArrayBuffer> {
    if (this.#chunk.numMessages > 0) this.#endChunk();
    const bytes = new Uint8Array(this.#piece.buffer);
    this.#written += bytes.length;
    this.#piece.reset();
    return bytes;
  }

  /** The last piece, with the summary. */
  finish(): Uint8Array<ArrayBuffer> {
    const piece = this.#piece;
    if (this.#chunk.numMessages > 0) this.#endChunk();
    // Zero says that there is no CRC of the whole, as rosbag2 has it. Each chunk has its own.
    piece.writeDataEnd({ dataSectionCrc: 0 });
    const rest = this.takePiece();

    const summaryStart = this.#position;
    const groups: McapTypes.SummaryOffset[] = [];
    const group = (groupOpcode: Opcode, write: () => unknown): void => {
      const groupStart = this.#position;
      write();
      groups.push({ groupOpcode, groupStart, groupLength: this.#position - groupStart });
    };
    group(Opcode.SCHEMA, () => this.#schemas.forEach((schema) => piece.writeSchema(schema)));
    group(Opcode.CHANNEL, () => this.#channels.forEach((channel) => piece.writeChannel(channel)));
    group(Opcode.STATISTICS, () => piece.writeStatistics(this.#statistics()));
    const [head, indexes] = [this.takePiece(), this.#chunkIndexes.buffer];
    group(Opcode.CHUNK_INDEX, () => (this.#written += indexes.length));

    const summaryOffsetStart = this.#position;
    for (const one of groups) if (one.groupLength > 0n) piece.writeSummaryOffset(one);
    piece.writeFooter({ summaryStart, summaryOffsetStart, summaryCrc: 0 });
    const crcAt = rest.length + head.length + indexes.length + piece.length - CRC_BYTES;
    piece.writeMagic();
    const bytes = joined([rest, head, indexes, this.takePiece()]);
    new DataView(bytes.buffer).setUint32(crcAt, crc32(bytes.subarray(rest.length, crcAt)), true);
    return bytes;
  }

  get #position(): bigint {
    return BigInt(this.#written + this.#piece.length);
  }

  #endChunk(): void {
    const { buffer: records, messageStartTime, messageEndTime, indices } = this.#chunk;
    const size = BigInt(records.length);
    const shared = { messageStartTime, messageEndTime, uncompressedSize: size, compression: '' };
    const chunkStartOffset = this.#position;
    this.#piece.writeChunk({ ...shared, uncompressedCrc: crc32(records), records });
    const chunkEnd = this.#position;
    const messageIndexOffsets = new Map<number, bigint>();
    for (const index of indices) {
      messageIndexOffsets.set(index.channelId, this.#position);
      this.#piece.writeMessageIndex(index);
    }
    this.#chunkIndexes.writeChunkIndex({
      ...shared,
      chunkStartOffset,
      chunkLength: chunkEnd - chunkStartOffset,
      messageIndexOffsets,
      messageIndexLength: this.#position - chunkEnd,
      compressedSize: size,
    });
    this.#chunks++;
    this.#chunk.reset();
  }

  #statistics(): McapTypes.Statistics {
    return {
      messageCount: [...this.#counts.values()].reduce((sum, count) => sum + count, 0n),
      schemaCount: this.#schemas.size,
      channelCount: this.#channels.length,
      attachmentCount: 0,
      metadataCount: 0,
      chunkCount: this.#chunks,
      messageStartTime: this.#span?.start ?? 0n,
      messageEndTime: this.#span?.end ?? 0n,
      channelMessageCounts: this.#counts,
    };
  }
}

function joined(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}
