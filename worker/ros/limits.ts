// What a ROS server may cost before it is refused. docs/ros.md lists the same numbers.
import { MEGABYTE } from '../formats/limits.ts';

export const ROS_LIMITS = {
  /** Of one WebSocket message, and of all the fragments that wait to be joined. */
  frameBytes: 96 * MEGABYTE,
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
  /** Of CBOR and of IDL modules. A message of 32 levels has an array between each two. */
  nesting: 70,
  warningsPerSecond: 20,
  warningCharacters: 500,
} as const;
