// What a peer may cost before it is refused. docs/network.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const NETWORK_LIMITS = {
  messageBytes: 64 * MEGABYTE,
  /** Of one announcement, and so of one type's schema. */
  controlBytes: MEGABYTE,
  /** Until a peer has said who it is, it may send no larger frame. */
  helloBytes: 4096,
  nameCharacters: 256,
  queueMessages: 100_000,
  queueBytes: 128 * MEGABYTE,

  /** For each peer. */
  endpoints: 10_000,
  directoryCharacters: 32 * MEGABYTE,
  /** Of messages that have begun to come in parts. */
  partedBytes: 128 * MEGABYTE,
  calls: 1024,
  callBytes: 128 * MEGABYTE,
  /** Replies and announcements are never dropped, so a peer that leaves this much unread is. */
  unreadBytes: 192 * MEGABYTE,

  /** Characters are those of types and schemas. */
  relayedForEach: { topics: 256, characters: MEGABYTE / 2 },
  relayed: { topics: 4096, characters: 16 * MEGABYTE },
  /** Of the names and values in one request to set parameters. */
  parameterCharacters: 4 * MEGABYTE,

  /** Of an offer or answer of WebRTC, and of all else that the ends of a link say about it. */
  signalBytes: 16 * 1024,
  deadlineMs: 60_000,

  /** Accepted by one network's servers. */
  connections: 128,
  /** In one process. Further peers have their socket alone. */
  webRtcPeers: 32,
  goals: 256,
} as const;
