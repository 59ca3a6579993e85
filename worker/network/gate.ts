import type { Connection } from './connection.ts';
import type { Call, Callable } from './directory.ts';
import type { Sample, Topic } from './topic.ts';

/** All that peers send passes here first, before any service, subscriber or relay has it. */
export interface Gate {
  /** Makes the call, or throws the reason why not. */
  call(from: Connection, service: Callable, call: Call): Promise<Uint8Array>;
  admits(from: Connection, topic: Topic, sample: Sample): boolean;
}

/** A gate as one connection's session sees it. */
export interface Checkpoint {
  call(service: Callable, call: Call): Promise<Uint8Array>;
  admits(topic: Topic, sample: Sample): boolean;
}

/** With no gate, everything passes. */
export function checkpointOf(connection: Connection, gate: () => Gate | undefined): Checkpoint {
  return {
    call(service, call) {
      const known = { ...call, connection };
      return gate()?.call(connection, service, known) ?? service.call(known);
    },
    admits: (topic, sample) => gate()?.admits(connection, topic, sample) ?? true,
  };
}
