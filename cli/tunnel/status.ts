// What a tunnel says of itself on standard error.
import { formatCount } from '../../worker/formats/limits.ts';
import type { Ends, TunnelStats } from './tunnel.ts';

const sum = <T>(items: readonly T[], of: (item: T) => number): number =>
  items.reduce((total, item) => total + of(item), 0);

export function readyLine({ streams, carriers }: TunnelStats, isEncrypted: boolean): string {
  const describe = (kind: string, { handle, input, output }: Ends & { handle: number }): string =>
    [`${kind} ${handle}`, input && `on ${input}`, output && `to ${output}`]
      .filter(Boolean)
      .join(' ');
  const parts = [
    ...streams.map((stream) => describe('stream', stream)),
    ...carriers.map((carrier) => describe('carrier', carrier)),
  ];
  return `The tunnel is ready, ${isEncrypted ? '' : 'not '}encrypted: ${parts.join(', ')}. Ctrl+C stops it.`;
}

export function changes(before: TunnelStats, now: TunnelStats): string[] {
  const lines = now.carriers
    .filter(({ state }, i) => (state === 'down') !== (before.carriers[i].state === 'down'))
    .map(({ handle, state }) => `Carrier ${handle} is ${state === 'down' ? 'down' : 'up'}.`);
  return now.restarts > before.restarts ? ['The other end has restarted.', ...lines] : lines;
}

/** Counts are since the start, and those of trouble are left out while they are zero. */
export function statusLine({ connected, carriers, streams, dropped }: TunnelStats): string {
  const states = carriers.map(({ handle, state, roundTripMs, loss }) =>
    state === 'down'
      ? `Carrier ${handle}: down.`
      : `Carrier ${handle}: ${roundTripMs.toFixed(0)} ms, ${(100 * loss).toFixed(1)}% loss.`,
  );
  const counts = Object.entries({
    sent: sum(streams, ({ sending }) => sending.messages),
    delivered: sum(streams, ({ receiving }) => receiving.messages),
    'repaired by FEC': sum(streams, ({ receiving }) => receiving.repaired),
    resent: sum(streams, ({ sending }) => sending.resent),
    'given up': sum(streams, ({ sending, receiving }) => sending.dropped + receiving.givenUp),
    refused: sum(streams, ({ sending }) => sending.refused),
    'bad packets': dropped.corrupt + dropped.foreign,
    'send errors': sum<Ends>([...streams, ...carriers], ({ sendErrors }) => sendErrors),
  })
    .filter(([, count], i) => i < 2 || count > 0)
    .map(([name, count]) => `${formatCount(count)} ${name}`);
  const isMismatched = !connected && dropped.corrupt + dropped.foreign > 0;
  const hint = isMismatched ? ' Check that both ends have the same key and handles.' : '';
  return `${states.join(' ')} ${counts.join(', ')}.${hint}`;
}
