// The last minute of the link to a remote robot, whether or not its panel is open.
import { create } from 'zustand';
import type { Connection } from '../../worker/network/connection.ts';
import type { LinkStats } from '../../worker/network/raft/streams.ts';
import { useSource } from '../store/source.ts';
import { type Rates, ratesBetween } from './rates.ts';

export const HISTORY_MS = 60_000;
/** A rate is over this long, since a slow topic has only a few messages a second. */
export const WINDOW_MS = 2000;
const SAMPLE_MS = 500;

export interface Sample {
  timeMs: number;
  /** Absent while the link is down. */
  rates?: Rates;
}

/** The oldest first. None for the simulation, or for a robot that does not speak Raft. */
export const useLinkHistory = create<{ samples: readonly Sample[] }>(() => ({ samples: [] }));

function watch(connection: Connection): () => void {
  let recent: { timeMs: number; stats: LinkStats }[] = [];
  const timer = setInterval(() => {
    const [timeMs, stats] = [performance.now(), connection.getLinkStats()];
    const { samples } = useLinkHistory.getState();
    const [first] = recent;
    const rates =
      stats && first && ratesBetween(first.stats, stats, (timeMs - first.timeMs) / 1000);
    const kept = recent.filter((old) => old.timeMs > timeMs - WINDOW_MS + SAMPLE_MS / 2);
    recent = stats ? [...kept, { timeMs, stats }] : [];
    if (!stats && samples.length === 0) return;
    const history = samples.filter((old) => old.timeMs > timeMs - HISTORY_MS);
    useLinkHistory.setState({ samples: [...history, { timeMs, rates }] });
  }, SAMPLE_MS);
  // The next link counts from zero.
  const stop = connection.onChange(() => connection.state !== 'open' && (recent = []));
  return () => {
    clearInterval(timer);
    stop();
  };
}

export function followLinkHistory(): void {
  let stop: (() => void) | undefined;
  useSource.subscribe(({ remote }, before) => {
    if (remote === before.remote) return;
    stop?.();
    useLinkHistory.setState({ samples: [] });
    stop = remote && watch(remote.connection);
  });
}
