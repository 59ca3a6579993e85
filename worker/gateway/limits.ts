// What a Foxglove client may cost. docs/foxglove.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const GATEWAY_LIMITS = {
  textCharacters: MEGABYTE,
  /** A message counts once more for each `bytes` of its size. */
  messages: { perSecond: 2000, burst: 10_000, bytes: 4096 },
  /** Of subscriptions or channels in one message. */
  listItems: 10_000,
  publishers: 64,
  schemaCharacters: 64 * 1024,
  /** Calls, and requests for parameters, that have no answer yet. */
  requests: 64,
  assetRequests: 1024,
  watchedParameters: 50_000,
  parameterNameCharacters: 512,
  /** For each subscription. The newest message stays whatever its size. */
  queue: { messages: 100, bytes: MEGABYTE / 4 },
  /** Replies are never dropped, so a client that leaves this much unread is. */
  unreadBytes: 128 * MEGABYTE,
  /** A client may be silent for `ms`, and for as long again as its unread bytes take at this rate. */
  silence: { ms: 5000, bytesPerMs: 200 },
} as const;
