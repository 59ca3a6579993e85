// What a robot or a peer may cost a bridge. docs/bridge.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const BRIDGE_LIMITS = {
  /** Of topics, and again of services. Together they stay under what a peer accepts. */
  mirrored: { count: 4000, schemaCharacters: 12 * MEGABYTE },
  actions: 200,
  schemaCharacters: MEGABYTE / 4,
  /** That have been written upstream. */
  outlets: 256,
  /** With more than this waiting in the upstream's socket, a command would arrive late. */
  backlogBytes: 2048,
  /** Calls that need no control, under way at once, and the size of each. */
  reads: { count: 32, bytes: 16 * 1024 },
  /** Requests for parameters that wait for their turn. */
  listings: 256,
  /** Of one kind. */
  problems: 20,
  joints: 512,
  /** Of a joint or a static frame, each of which is kept by its name. */
  nameCharacters: 1024,
  staticTransforms: 10_000,
  profileCharacters: 64 * 1024,
} as const;
