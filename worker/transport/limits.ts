// What a Raft holds at most, whatever it is sent. docs/raft.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const RAFT_LIMITS = {
  messageBytes: 80 * MEGABYTE,
  /** Of all streams together: waiting to be sent, and again waiting to be delivered. */
  queuedBytes: 256 * MEGABYTE,
  packetBytes: { least: 128, most: 65_507 },
  /** Larger packets hold several symbols. */
  symbolBytes: 9000,
  /** Of one stream, from the oldest symbol that is still wanted to the newest. */
  windowSymbols: 4096,
  streams: 16_384,
  carriers: 8,
  timeoutMs: 3_600_000,
  keyBytes: { least: 16, most: 4096 },
} as const;

/** What a waiting message costs besides its bytes, so that empty ones are bounded too. */
const ENTRY_BYTES = 256;

/** Memory that the streams of one direction share. */
export class Budget {
  #held = 0;

  /** Returns whether there was room. */
  take(bytes: number): boolean {
    if (this.#held + bytes + ENTRY_BYTES > RAFT_LIMITS.queuedBytes) return false;
    this.#held += bytes + ENTRY_BYTES;
    return true;
  }

  giveBack(bytes: number): void {
    this.#held -= bytes + ENTRY_BYTES;
  }
}
