// How the link to a remote robot is doing, and whether that robot is real.
import { create } from 'zustand';
import { isUpstreamLost, useUpstream } from '../ros/upstream.ts';
import { callService, offers, usePeer } from './network.ts';
import { type Remote, useSource } from './source.ts';

/** Three heartbeats. */
const SILENT_MS = 1500;
const POLL_MS = 250;

interface LinkState {
  /** `lost` is being dialed again, and `closed` is not. The simulation's is always `sound`. */
  status: 'sound' | 'silent' | 'lost' | 'closed';
  roundTripMs?: number;
  /** Since the robot was last heard, while the link is not sound. */
  silentSeconds?: number;
  /** As the remote robot says. One that has not said is treated as real. */
  nature?: 'real' | 'simulated';
}

export const useLink = create<LinkState>(() => ({ status: 'sound' }));

/** Whether what the panels show is current, and a command would arrive now. */
export function useLive(): boolean {
  const open = usePeer((peer) => peer.open);
  return useLink(({ status }) => status === 'sound') && open;
}

/** Returns how to stop. */
function watchLink({ connection, direct, reconnect }: Remote): () => void {
  let heardMs = performance.now();
  let wasSilent = false;
  function poll(): void {
    // A bridge that has lost its robot is no better than a link that has.
    const health = isUpstreamLost() ? undefined : connection.getHealth();
    const isOver = connection.state === 'closed' || (direct !== undefined && !reconnect);
    if (health) heardMs = performance.now() - health.silentMs;
    const silentMs = performance.now() - heardMs;
    // Twice running: after a stall of this page, its timers fire before its messages are read.
    const open = wasSilent && silentMs > SILENT_MS ? 'silent' : 'sound';
    const status = health ? open : isOver ? 'closed' : 'lost';
    wasSilent = silentMs > SILENT_MS;
    useLink.setState({
      status,
      roundTripMs: health && Math.round(health.roundTripMs),
      silentSeconds: status === 'sound' ? undefined : Math.floor(silentMs / 1000),
    });
  }
  const timer = setInterval(poll, POLL_MS);
  const stop = connection.onChange(() => (connection.state === 'open') !== isOpen() && poll());
  const isOpen = (): boolean => ['sound', 'silent'].includes(useLink.getState().status);
  const unfollow = useUpstream.subscribe(poll);
  poll();
  return () => {
    unfollow();
    clearInterval(timer);
    stop();
  };
}

/** Asks each time that the link opens, since another robot may have taken the address. */
function watchNature({ connection }: Remote): () => void {
  let asked: object | undefined;
  return usePeer.subscribe((peer, before) => {
    if (peer.connection !== connection || !peer.open) return void (asked = undefined);
    if (!before.open) useLink.setState({ nature: undefined });
    if (asked || !offers(peer, 'service', 'describe_robot')) return;
    const question = (asked = {});
    callService<{ success?: unknown; is_real_robot?: unknown }>('describe_robot').then(
      ({ success, is_real_robot: real }) => {
        const current = asked === question && usePeer.getState().connection === connection;
        if (current && success !== false && typeof real === 'boolean')
          useLink.setState({ nature: real ? 'real' : 'simulated' });
      },
      () => {}, // It stays unknown.
    );
  });
}

export function followLink(): void {
  let stops: (() => void)[] = [];
  useSource.subscribe(({ remote }, before) => {
    if (remote === before.remote) return;
    for (const stop of stops) stop();
    useLink.setState({ status: 'sound' }, true);
    stops = remote && !remote.isReplay ? [watchLink(remote), watchNature(remote)] : [];
  });
}
