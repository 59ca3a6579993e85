// What a link over Raft has besides its ordered bytes. docs/protocol.md describes the streams.
import type { CarrierStats, RaftStats, StreamStats } from '../../transport/stats.ts';

/** The streams that every link has. */
export const Stream = {
  /** The link's own ordered bytes. */
  CONTROL: 0,
  /** Replies that are large enough to hold others up. */
  REPLIES: 1,
  /** Between the two ends of the link itself, which the network never sees. */
  SIGNALS: 2,
  REPORTS: 3,
} as const;
/** A subscription takes two handles, and the ends take turns, so that neither picks the other's. */
export const TOPIC_STREAM_STEP = 4;

export function firstTopicStream(side: number): number {
  return TOPIC_STREAM_STEP + 2 * side;
}

/** A carrier's handle is its place here, and a later one is preferred. */
export const CARRIER_KINDS = ['socket', 'data channel', 'RTP'] as const;
export type CarrierKind = (typeof CARRIER_KINDS)[number];

export interface StreamLabel {
  /** A topic's, or `control` or `large replies`. */
  name: string;
  /** A topic goes one way. */
  direction: 'in' | 'out' | 'both';
  /** `Infinity` if it is reliable. */
  deadlineMs: number;
}

/** What one end knows of a carrier, which is the way from it to the other. */
export interface WayStats extends Pick<
  CarrierStats,
  'state' | 'roundTripMs' | 'loss' | 'bandwidthMbps'
> {
  /** Whether the streams go by it just now. */
  inUse: boolean;
}

export interface LinkCarrierStats extends CarrierStats, WayStats {
  name: CarrierKind | 'port';
  /** The way toward this end, as the peer last reported it. RTP has only that way. */
  inward?: WayStats;
}

export interface LinkStats extends Omit<RaftStats, 'carriers' | 'streams'> {
  carriers: LinkCarrierStats[];
  streams: (StreamStats & StreamLabel)[];
}

/** Of the best carrier that is not down, and kept up to date. */
export interface Estimates {
  /** Toward the peer, in bytes a millisecond. */
  rate: number;
  /** NaN until it is measured. */
  roundTripMs: number;
}

export interface Streams {
  /** 0 at the end that dialed, and 1 at the other. */
  readonly side: number;
  readonly estimates: Estimates;
  /** A topic has a reliable stream at `handle`, and if it has a deadline, one with that at the next. */
  openTopic(handle: number, label: StreamLabel, promptMs?: number): void;
  closeTopic(handle: number): void;
  /** Takes the bytes over. */
  send(handle: number, message: Uint8Array): void;
  /** The bytes that have not left yet. A link in another thread cannot tell. */
  backlog?(handle: number): number;
  /** At both ends. Off, streams with a deadline have neither FEC nor resends. */
  setRepairs(repairs: boolean): void;
  getStats(): LinkStats;
}
