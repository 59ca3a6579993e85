import type { Connection } from './connection.ts';
import type { Call, Callable, Entry } from './directory.ts';
import type { Sample, Topic } from './topic.ts';

/** All that peers send passes here first, before any service, subscriber or relay has it. */
export interface Gate {
  /** Makes the call, or throws the reason why not. */
  call(from: Connection, service: Callable, call: Call): Promise<Uint8Array>;
  admits(from: Connection, topic: Topic, sample: Sample): boolean;
  /** Whether a call of this service passes those that its caller has not sent yet, and ends them. */
  isUrgent(service: string): boolean;
}

/** A gate as one connection's session sees it. */
export interface Checkpoint {
  call(service: Callable, call: Call): Promise<Uint8Array>;
  admits(topic: Topic, sample: Sample): boolean;
  isUrgent(entry: Entry): boolean;
}

/** With no gate, everything passes. */
export function checkpointOf(connection: Connection, gate: () => Gate | undefined): Checkpoint {
  return {
    call(service, call) {
      const known = { ...call, connection };
      return gate()?.call(connection, service, known) ?? service.call(known);
    },
    admits: (topic, sample) => gate()?.admits(connection, topic, sample) ?? true,
    isUrgent: (entry) => 'call' in entry && (gate()?.isUrgent(entry.endpoint.name) ?? false),
  };
}
