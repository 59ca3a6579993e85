// What a recording may cost. docs/recording.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const RECORDING_LIMITS = {
  /** Each applies to schemas too. */
  channels: 4000,
  channelBytes: 12 * MEGABYTE,
  /** One schema or channel record. */
  definitionBytes: MEGABYTE / 4,
  chunks: 500_000,
  /** As stored, and again unpacked. It also bounds a message that lies outside any chunk. */
  chunkBytes: 128 * MEGABYTE,
  chunkRecords: 1_000_000,
  /** A larger summary is passed over, and the file read through. */
  summaryBytes: 64 * MEGABYTE,
  /** Of overlapping chunks that are merged at once. */
  mergedBytes: 128 * MEGABYTE,
  /** Of damage that is listed. */
  problems: 50,

  /** What may wait for storage before messages are dropped, and before latched ones are. */
  backlogBytes: 64 * MEGABYTE,
  latchedBacklogBytes: 192 * MEGABYTE,
} as const;
