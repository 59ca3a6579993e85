// What a Raft says of itself. Counts run from its start.
import type { CarrierState } from './path.ts';

export interface CarrierCounts {
  packetsSent: number;
  bytesSent: number;
  packetsReceived: number;
  bytesReceived: number;
  repairsSent: number;
  resent: number;
}

/** The estimates are of the way toward the peer. */
export interface CarrierStats extends CarrierCounts {
  handle: number;
  state: CarrierState;
  /** NaN until it is measured. */
  roundTripMs: number;
  /** The share of packets, and the mean length of a run of them. */
  loss: number;
  burst: number;
  /** What it is paced at. On a link that was never filled, that is more than is known to fit. */
  bandwidthMbps: number;
}

export interface SendingCounts {
  /** Messages that were accepted, and their bytes. */
  messages: number;
  bytes: number;
  refused: number;
  /** Accepted, and given up before all of them had left. */
  dropped: number;
  /** These three are packets. */
  sources: number;
  repairs: number;
  resent: number;
}

export interface ReceivingCounts {
  /** Messages that were delivered, and their bytes. */
  messages: number;
  bytes: number;
  givenUp: number;
  /** Packets that came at the first try, that FEC made up, and that came when sent again. */
  sources: number;
  repaired: number;
  resent: number;
}

export interface StreamStats {
  handle: number;
  /** What waits to be sent. */
  backlogBytes: number;
  sending: SendingCounts;
  receiving: ReceivingCounts;
}

export interface DroppedPackets {
  /** Cut, changed, sealed with another key, or from before a restart. */
  corrupt: number;
  /** Seen before, or too far out of order to tell. */
  repeated: number;
  /** Of another protocol or version, or for a carrier or stream that this end lacks. */
  foreign: number;
}

export interface RaftStats {
  /** Whether any carrier reaches the peer. */
  connected: boolean;
  /** How often the peer has started anew. */
  restarts: number;
  dropped: DroppedPackets;
  carriers: CarrierStats[];
  streams: StreamStats[];
}
