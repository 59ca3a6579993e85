import { MCAP_MAGIC } from '@mcap/core';
import { MEGABYTE } from '../formats/limits.ts';
import { SourceError } from '../formats/problem.ts';
import type { Catalog } from './catalog.ts';
import { type Chunk, compareTimes, messagesOf, readRecords } from './chunks.ts';
import { RECORDING_LIMITS } from './limits.ts';
import type { ByteSource, RecordedMessage } from './records.ts';
import { scanFile } from './scan.ts';
import { hasMagic, readSummary } from './summary.ts';

/** Enough that the topics of one seek share the chunks around it. */
const CACHE_BYTES = 32 * MEGABYTE;
/** About what a parsed message weighs, besides its bytes. */
const MESSAGE_BYTES = 200;

interface Unpacked {
  messages: RecordedMessage[];
  bytes: number;
}

export interface Query {
  /** All by default. */
  channels?: readonly number[];
  /** Forward, messages after this time. Backward, those at it or before. */
  from?: bigint;
  /** Newest first. */
  backward?: boolean;
  /** No chunk is read that lies wholly past this time. */
  until?: bigint;
}

/** An MCAP file, of which only the index and a few chunks are ever in memory. */
export class Recording {
  readonly catalog: Catalog;
  /** Its first and last message's times, in nanoseconds. */
  readonly start: bigint;
  readonly end: bigint;
  readonly #source: ByteSource;
  /** In the order in which each direction comes to them. */
  readonly #forward: Chunk[];
  readonly #backward: Chunk[];
  /** Least lately used first. */
  readonly #cache = new Map<Chunk, Unpacked>();
  readonly #damaged = new Set<Chunk>();
  #cachedBytes = 0;

  /** `onProgress` is called only if the file has to be read through. */
  static async open(
    source: ByteSource,
    file: string,
    onProgress?: (share: number) => void,
  ): Promise<Recording> {
    if (!hasMagic(await source.read(0, Math.min(MCAP_MAGIC.length, source.size)))) {
      const remedy = 'Convert a .db3 or ROS 1 bag first, and unpack a compressed file.';
      const cause = source.size === 0 ? 'the file is empty' : 'this is not an MCAP file';
      throw new SourceError({ file }, cause, remedy);
    }
    const catalog = (await readSummary(source, file)) ?? (await scanFile(source, file, onProgress));
    return new Recording(source, catalog);
  }

  private constructor(source: ByteSource, catalog: Catalog) {
    const chunks = catalog.chunks.toSorted((a, b) => a.offset - b.offset);
    this.catalog = catalog;
    this.#source = source;
    this.#forward = chunks.toSorted((a, b) => compareTimes(a.start, b.start));
    this.#backward = chunks.toSorted((a, b) => compareTimes(a.end, b.end)).reverse();
    this.start = this.#forward.at(0)?.start ?? 0n;
    this.end = this.#backward.at(0)?.end ?? 0n;
  }

  get seconds(): number {
    return Number(this.end - this.start) / 1e9;
  }

  /** In order of time, merged from chunks that overlap. Equal times keep the file's order. */
  async *read({
    channels,
    from,
    backward = false,
    until,
  }: Query = {}): AsyncGenerator<RecordedMessage> {
    const precedes = (a: bigint, b: bigint): boolean => (backward ? a > b : a < b);
    const isWanted = (channel: number): boolean => channels?.includes(channel) ?? true;
    const isAhead = (time: bigint): boolean => from === undefined || time > from !== backward;
    const [entry, exit] = backward ? (['end', 'start'] as const) : (['start', 'end'] as const);
    const coming = (backward ? this.#backward : this.#forward).values();
    function nextChunk(): Chunk | undefined {
      for (let chunk; (chunk = coming.next().value);) {
        if (until !== undefined && precedes(until, chunk[entry])) break;
        if (isAhead(chunk[exit]) && chunk.channels.some(isWanted)) return chunk;
      }
      return undefined;
    }

    /** Each one's next message is its last. */
    const open = new Set<Unpacked>();
    let openBytes = 0;
    for (let chunk = nextChunk(); ;) {
      let first: Unpacked | undefined;
      for (const one of open) if (!first || precedes(nextTime(one), nextTime(first))) first = one;
      // Past the limit, what overlaps comes late instead of filling the memory.
      const isDue = (next: Chunk): boolean =>
        !first ||
        (precedes(next[entry], nextTime(first)) && openBytes < RECORDING_LIMITS.mergedBytes);
      if (chunk && isDue(chunk)) {
        const { messages: all, bytes } = await this.#unpack(chunk);
        const messages = all.filter(({ channel, time }) => isWanted(channel) && isAhead(time));
        if (messages.length > 0) {
          open.add({ messages: backward ? messages : messages.reverse(), bytes });
          openBytes += bytes;
        }
        chunk = nextChunk();
        continue;
      }
      if (!first) return;
      yield first.messages.pop()!;
      if (first.messages.length > 0) continue;
      open.delete(first);
      openBytes -= first.bytes;
    }
  }

  async #unpack(chunk: Chunk): Promise<Unpacked> {
    const cache = this.#cache;
    const unpacked = cache.get(chunk) ?? (await this.#load(chunk));
    this.#cachedBytes += unpacked.bytes - (cache.get(chunk)?.bytes ?? 0);
    cache.delete(chunk);
    cache.set(chunk, unpacked);
    for (const [oldest, { bytes }] of cache) {
      if (this.#cachedBytes <= CACHE_BYTES || oldest === chunk) break;
      cache.delete(oldest);
      this.#cachedBytes -= bytes;
    }
    return unpacked;
  }

  async #load(chunk: Chunk): Promise<Unpacked> {
    try {
      if (!this.#damaged.has(chunk)) {
        const records = await readRecords(this.#source, chunk);
        const messages = messagesOf(records);
        return { messages, bytes: records.length + MESSAGE_BYTES * messages.length };
      }
    } catch (error) {
      this.catalog.skip('chunk', chunk.offset, error);
      this.#damaged.add(chunk);
    }
    return { messages: [], bytes: MESSAGE_BYTES };
  }
}

const nextTime = ({ messages }: Unpacked): bigint => messages[messages.length - 1].time;
