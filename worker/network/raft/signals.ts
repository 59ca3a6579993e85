// What the two ends of a link say to each other about the link itself, as JSON.
import { NETWORK_LIMITS } from '../limits.ts';
import { malformed } from '../wire/frames.ts';
import type { WayStats } from './streams.ts';

export type LinkSignal =
  /** Of WebRTC. An answer has its offer's `attempt`. */
  | { op: 'offer' | 'answer'; attempt: number; sdp: string }
  | { op: 'repairs'; on: boolean }
  /** By the carriers' handles. */
  | { op: 'report'; ways: WayStats[] };

type Fields = Record<string, unknown>;

const STATES: readonly unknown[] = ['up', 'doubtful', 'down'];

export function encodeSignal(signal: LinkSignal): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(signal));
}

/** One of an unknown kind is passed over, so that a later version may add some. */
export function decodeSignal(bytes: Uint8Array): LinkSignal | undefined {
  if (bytes.length > NETWORK_LIMITS.signalBytes) throw malformed('an oversized signal');
  let fields: Fields;
  try {
    fields = Object(JSON.parse(new TextDecoder().decode(bytes))) as Fields;
  } catch {
    throw malformed('a signal that is not JSON');
  }
  const { op, attempt, sdp, on, ways } = fields;
  if ((op === 'offer' || op === 'answer') && typeof sdp === 'string')
    return { op, attempt: Number(attempt), sdp };
  if (op === 'repairs') return { op, on: on !== false };
  if (op === 'report' && Array.isArray(ways)) return { op, ways: ways.map(readWay) };
  return undefined;
}

function readWay(way: unknown): WayStats {
  const { state, roundTripMs, loss, bandwidthMbps, inUse } = Object(way) as Fields;
  const figure = (value: unknown): number => (typeof value === 'number' ? value : NaN);
  return {
    state: STATES.includes(state) ? (state as WayStats['state']) : 'down',
    roundTripMs: figure(roundTripMs),
    loss: figure(loss),
    bandwidthMbps: figure(bandwidthMbps),
    inUse: inUse === true,
  };
}
