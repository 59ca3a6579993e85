import type { McapTypes } from '@mcap/core';
import { formatBytes, formatCount } from '../formats/limits.ts';
import { type Problem, SourceError, warning } from '../formats/problem.ts';
import { Signal } from '../network/signal.ts';
import type { Chunk } from './chunks.ts';
import { RECORDING_LIMITS } from './limits.ts';
import { Damage, parseRecord } from './records.ts';

const SPLIT = 'Split it, or keep fewer topics, as with "ros2 bag convert".';

/** What a file holds and where, whether its summary says so or it was read through. */
export class Catalog {
  readonly file: string;
  readonly schemas = new Map<number, McapTypes.Schema>();
  readonly channels = new Map<number, McapTypes.Channel>();
  /** Messages, by channel. */
  readonly counts = new Map<number, number>();
  readonly chunks: Chunk[] = [];
  readonly compressions = new Set<string>();
  readonly problems: Problem[] = [];
  readonly warned = new Signal<Problem>();
  /** Whether it ends as a finished file does. */
  isComplete = true;
  #channelBytes = 0;

  constructor(file: string) {
    this.file = file;
  }

  /** Takes a schema or channel record, which files repeat. */
  define(bytes: Uint8Array): void {
    this.checkDefinitionSize(bytes.length);
    const record = parseRecord(bytes);
    if (record?.type !== 'Schema' && record?.type !== 'Channel') return;
    const known: Map<number, object> = record.type === 'Schema' ? this.schemas : this.channels;
    if (known.has(record.id)) return;
    const { channels, channelBytes } = RECORDING_LIMITS;
    if (known.size >= channels)
      this.#refuse(`it has over ${formatCount(channels)} ${record.type.toLowerCase()}s`);
    if ((this.#channelBytes += bytes.length) > channelBytes)
      this.#refuse(`its schemas and channels come to over ${formatBytes(channelBytes)}`);
    known.set(record.id, record);
  }

  checkDefinitionSize(bytes: number): void {
    const most = RECORDING_LIMITS.definitionBytes;
    if (bytes > most) throw new Damage(`it is a schema or channel of over ${most / 1024} KB`);
  }

  addChunk(chunk: Chunk): void {
    if (this.chunks.push(chunk) > RECORDING_LIMITS.chunks)
      this.#refuse(`it has over ${formatCount(RECORDING_LIMITS.chunks)} chunks`);
  }

  count(channel: number, messages: number): void {
    this.counts.set(channel, (this.counts.get(channel) ?? 0) + messages);
  }

  warn(cause: string, remedy: string): void {
    if (this.problems.length >= RECORDING_LIMITS.problems) return;
    const problem = warning({ file: this.file }, cause, remedy);
    this.problems.push(problem);
    this.warned.emit(problem);
  }

  /** For a `catch`: damage to one part is a warning, and any other error is thrown on. */
  skip(part: 'chunk' | 'record', offset: number, error: unknown): void {
    if (!(error instanceof Damage)) throw error;
    this.warn(
      `the ${part} at byte ${formatCount(offset)} is skipped, since ${error.message}`,
      'The rest is played. If this is a copy, copy the original again.',
    );
  }

  #refuse(cause: string): never {
    throw new SourceError({ file: this.file }, cause, SPLIT);
  }
}
