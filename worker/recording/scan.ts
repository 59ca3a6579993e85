// The way into a file with no summary to go by: from record to record, up to the last whole one.
import { MCAP_MAGIC, Opcode } from '@mcap/core';
import { formatCount, MEGABYTE } from '../formats/limits.ts';
import { Catalog } from './catalog.ts';
import { checkChunkSize, checkCompression, type Chunk, messagesOf, readRecords } from './chunks.ts';
import {
  type ByteSource,
  CHUNK_HEADER_BYTES,
  MESSAGE_HEADER_BYTES,
  parseChunkHeader,
  parseMessage,
  PREFIX_BYTES,
  recordsOf,
  sizeAt,
  viewOf,
} from './records.ts';

const WINDOW_BYTES = 128 * 1024;
/** Messages outside chunks are read in runs of about this size. */
const RUN_BYTES = MEGABYTE;
const INDEX_ENTRY_BYTES = 16;

class Scan {
  readonly catalog: Catalog;
  readonly #source: ByteSource;
  #window: { offset: number; bytes: Uint8Array } = { offset: 0, bytes: new Uint8Array() };
  /** The last chunk, and its messages by channel as the indexes after it have counted them. */
  #pending?: { chunk: Chunk; counts: Map<number, number> };
  #run?: { chunk: Chunk; channels: Set<number> };

  constructor(source: ByteSource, file: string) {
    this.#source = source;
    this.catalog = new Catalog(file);
  }

  async run(onProgress?: (share: number) => void): Promise<void> {
    const { size } = this.#source;
    let at = MCAP_MAGIC.length;
    while (at + PREFIX_BYTES <= size) {
      const head = this.#peek(at, CHUNK_HEADER_BYTES) ?? (await this.#load(at, CHUNK_HEADER_BYTES));
      if (at === this.#window.offset) onProgress?.(at / size);
      const opcode: Opcode = head[0];
      const length = PREFIX_BYTES + sizeAt(viewOf(head), 1);
      // After a power cut, a file may end in zeros.
      if (head[0] === 0 || at + length > size) break;
      if (opcode !== Opcode.MESSAGE_INDEX && this.#pending) await this.#endChunk(true);
      if (opcode === Opcode.DATA_END || opcode === Opcode.FOOTER) return this.#endRun();
      try {
        if (opcode === Opcode.SCHEMA || opcode === Opcode.CHANNEL) await this.#define(at, length);
        else this.#take(opcode, head.subarray(0, length), at, length);
      } catch (error) {
        this.catalog.skip(opcode === Opcode.CHUNK ? 'chunk' : 'record', at, error);
      }
      at += length;
    }
    await this.#endChunk(false);
    this.#endRun();
    this.catalog.isComplete = false;
    const rest =
      at < size ? `, or is damaged from byte ${formatCount(at)} of ${formatCount(size)}` : '';
    this.catalog.warn(`the recording was cut short${rest}`, 'It plays up to its last whole chunk.');
  }

  #peek(at: number, length: number): Uint8Array | undefined {
    const { offset, bytes } = this.#window;
    const end = Math.min(at + length, this.#source.size) - offset;
    return end <= bytes.length ? bytes.subarray(at - offset, end) : undefined;
  }

  async #load(offset: number, length: number): Promise<Uint8Array> {
    const wanted = Math.min(Math.max(length, WINDOW_BYTES), this.#source.size - offset);
    this.#window = { offset, bytes: await this.#source.read(offset, wanted) };
    return this.#window.bytes.subarray(0, length);
  }

  async #define(at: number, length: number): Promise<void> {
    this.catalog.checkDefinitionSize(length);
    this.catalog.define(this.#peek(at, length) ?? (await this.#load(at, length)));
  }

  /** `head` is the start of the record. */
  #take(opcode: Opcode, head: Uint8Array, offset: number, length: number): void {
    if (opcode === Opcode.MESSAGE) return this.#addLoose(head, offset, length);
    if (opcode === Opcode.MESSAGE_INDEX && head.length >= PREFIX_BYTES + 6) {
      const view = viewOf(head);
      const count = Math.floor(view.getUint32(PREFIX_BYTES + 2, true) / INDEX_ENTRY_BYTES);
      if (count > 0) this.#pending?.counts.set(view.getUint16(PREFIX_BYTES, true), count);
    }
    if (opcode !== Opcode.CHUNK) return;
    const { start, end, compression, unpackedBytes } = parseChunkHeader(head);
    checkChunkSize(Math.max(length, unpackedBytes));
    checkCompression(compression);
    this.catalog.compressions.add(compression);
    const chunk = { offset, length, start, end, channels: new Uint16Array() };
    this.#pending = { chunk, counts: new Map() };
  }

  /** A chunk is unpacked only if its indexes leave something unknown. */
  async #endChunk(hasAllIndexes: boolean): Promise<void> {
    if (!this.#pending) return;
    const { chunk, counts } = this.#pending;
    const { catalog } = this;
    this.#pending = undefined;
    const isDefined = (id: number): boolean => {
      const schemaId = catalog.channels.get(id)?.schemaId;
      return schemaId === 0 || catalog.schemas.has(schemaId ?? 0);
    };
    const isKnown = hasAllIndexes && counts.size > 0 && [...counts.keys()].every(isDefined);
    try {
      if (!isKnown || chunk.start > chunk.end) await this.#lookInside(chunk, counts);
    } catch (error) {
      return catalog.skip('chunk', chunk.offset, error);
    }
    if (counts.size === 0) return;
    counts.forEach((count, channel) => catalog.count(channel, count));
    catalog.addChunk({ ...chunk, channels: Uint16Array.from(counts.keys()) });
  }

  async #lookInside(chunk: Chunk, counts: Map<number, number>): Promise<void> {
    const records = await readRecords(this.#source, chunk);
    const messages = messagesOf(records);
    for (const { opcode, bytes } of recordsOf(records)) {
      try {
        if (opcode === Opcode.SCHEMA || opcode === Opcode.CHANNEL) this.catalog.define(bytes);
      } catch (error) {
        this.catalog.skip('record', chunk.offset, error);
      }
    }
    counts.clear();
    for (const { channel } of messages) counts.set(channel, (counts.get(channel) ?? 0) + 1);
    chunk.start = messages.at(0)?.time ?? 0n;
    chunk.end = messages.at(-1)?.time ?? 0n;
  }

  #addLoose(head: Uint8Array, offset: number, length: number): void {
    checkChunkSize(length);
    const { channel, time } = parseMessage(head.subarray(0, PREFIX_BYTES + MESSAGE_HEADER_BYTES));
    if (this.#run && offset + length - this.#run.chunk.offset > RUN_BYTES) this.#endRun();
    const { chunk, channels } = (this.#run ??= {
      chunk: { offset, length, start: time, end: time, channels: new Uint16Array(), isLoose: true },
      channels: new Set(),
    });
    chunk.length = offset + length - chunk.offset;
    if (time < chunk.start) chunk.start = time;
    if (time > chunk.end) chunk.end = time;
    channels.add(channel);
    this.catalog.count(channel, 1);
  }

  #endRun(): void {
    const run = this.#run;
    this.#run = undefined;
    if (run) this.catalog.addChunk({ ...run.chunk, channels: Uint16Array.from(run.channels) });
  }
}

export async function scanFile(
  source: ByteSource,
  file: string,
  onProgress?: (share: number) => void,
): Promise<Catalog> {
  const scan = new Scan(source, file);
  await scan.run(onProgress);
  return scan.catalog;
}
