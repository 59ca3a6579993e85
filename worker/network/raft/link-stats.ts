// A Raft's statistics, with its carriers and streams named.
import type { RaftStats, StreamStats } from '../../transport/stats.ts';
import type { LinkCarrierStats, LinkStats, StreamLabel, WayStats } from './streams.ts';

export function nameStats(
  stats: RaftStats,
  carrierNames: readonly LinkCarrierStats['name'][],
  inward: readonly WayStats[],
  labels: ReadonlyMap<number, StreamLabel>,
): LinkStats {
  const { carriers } = stats;
  const used =
    carriers.findLast(({ state }) => state === 'up') ??
    carriers.findLast(({ state }) => state === 'doubtful');
  const streams = new Map(stats.streams.map((stream) => [stream.handle, stream]));
  return {
    ...stats,
    carriers: carriers.map((carrier) => ({
      ...carrier,
      name: carrierNames[carrier.handle],
      inUse: carrier === used,
      inward: inward.at(carrier.handle),
    })),
    streams: Array.from(labels, ([handle, label]) => {
      const timed = label.deadlineMs < Infinity ? streams.get(handle + 1) : undefined;
      return { ...joined(streams.get(handle)!, timed), ...label };
    }),
  };
}

export function wayOf({ state, roundTripMs, loss, bandwidthMbps, inUse }: WayStats): WayStats {
  const short = (figure: number): number => Number(figure.toPrecision(3));
  return {
    state,
    roundTripMs: short(roundTripMs),
    loss: short(loss),
    bandwidthMbps: short(bandwidthMbps),
    inUse,
  };
}

function joined(first: StreamStats, second?: StreamStats): StreamStats {
  if (!second) return first;
  return {
    handle: first.handle,
    backlogBytes: first.backlogBytes + second.backlogBytes,
    sending: sum(first.sending, second.sending),
    receiving: sum(first.receiving, second.receiving),
  };
}

function sum<Key extends string>(
  first: Record<Key, number>,
  second: Record<Key, number>,
): Record<Key, number> {
  const total = { ...first };
  for (const key in total) total[key] += second[key];
  return total;
}
