// What a ROS server may cost before it is refused. docs/ros.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const ROS_LIMITS = {
  /** Of one WebSocket message, and of all the fragments that wait to be joined. */
  frameBytes: 96 * MEGABYTE,
  jsonValues: 5_000_000,
  /** The numbers inside a typed array are not counted. */
  cborValues: 1_000_000,
  nameCharacters: 1024,
  /** Topics, and as many services. */
  entries: 10_000,
  /** Of all the topics' schemas, and as much of the services'. */
  schemaCharacters: 64 * MEGABYTE,
  parameters: 100_000,
  /** Calls, goals and fetches that wait for an answer. */
  requests: 1024,
  /** Of one message. */
  fragments: 10_000,
  /** Messages that have begun to come in fragments. */
  fragmented: 16,
  /** Of CBOR and IDL. The decoder counts twice for an array, so this is 32 messages in arrays. */
  nesting: 100,
  warningsPerSecond: 20,
  warningCharacters: 500,
} as const;
