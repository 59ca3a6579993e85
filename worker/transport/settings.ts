// A Raft's settings. Their names are those of the configuration file, so they are in snake case.

export type DeliveryPolicy = 'on_timeout' | 'on_ordered';

export interface StreamSettings {
  /** Unique, and the same at both ends. */
  stream_handle: number;
  /** Milliseconds from sending until a message is given up: 100 by default, and 0 for never. */
  timeout?: number;
  /** `on_timeout` by default, or `on_ordered` if the timeout is 0. */
  delivery_policy?: DeliveryPolicy;
  /** Sends every packet on every live carrier instead of coding. */
  extension?: { fixed_replication?: Record<string, never> | null };
  /** Takes each message, which is its own to keep, and when that was sent, on this end's clock. */
  output?: (message: Uint8Array, sentMs: number) => void;
}

export interface CarrierSettings {
  /** Unique, and the same at both ends. */
  carrier_handle: number;
  /** Takes each packet, which is its own to keep. It may lose, repeat or reorder them. */
  output: (packet: Uint8Array) => void;
  /** The largest packet that it takes, if that is known. */
  mtu?: number;
  /** On all carriers or none. Larger ones fill first, and equal ones take turns. */
  bandwidth_priority?: number;
  /** With priorities only; 1 by default. */
  max_bandwidth_mbps?: number;
  force_max_bandwidth?: boolean;
  /** Without priorities: it carries streams only while no carrier of a lower standby is up. */
  standby?: number;
  /** How long its packets wait for an acknowledgement: 2 by default, and the same at both ends. */
  ack_delay_ms?: number;
}

export interface RaftSettings {
  /** The smallest of the carriers' MTUs by default. */
  max_packet_bytes?: number;
  /** A secret of both ends, which encrypts and authenticates every packet. */
  key?: Uint8Array;
  streams?: readonly StreamSettings[];
  carriers?: readonly CarrierSettings[];
}

export const DEFAULT_TIMEOUT_MS = 100;
export const DEFAULT_CAP_MBPS = 1;
export const DEFAULT_ACK_DELAY_MS = 2;

export function timeoutOf({ timeout = DEFAULT_TIMEOUT_MS }: StreamSettings): number {
  return timeout === 0 ? Infinity : timeout;
}
