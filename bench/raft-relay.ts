// The bad links of the Raft benchmark, as a process of their own. Each carrier is two UDP sockets: what
// one is sent leaves by the other, for whoever last sent to that, as through a NAT.
import { createHash } from 'node:crypto';
import type { Socket } from 'node:dgram';
import { seededRandom } from '../testing/numbers.ts';
import { BadLink, type Impairment } from '../worker/transport/bad-link.ts';
import { Fifo } from '../worker/transport/fifo.ts';
import { LOOPBACK, openSocket, spread, type Spread } from './raft-traffic.ts';

export interface RelayedCarrier extends Pick<Impairment, 'loss' | 'burst'> {
  delayMs: number;
  /** From and until, after the start of the measurement. */
  cutMs?: [number, number];
}

export interface RelaySettings {
  carriers: RelayedCarrier[];
  seed: number;
}

/** `farPort` is of a far end that only listens, and so cannot be learned. */
export type RelayOrder = { farPort: number } | 'start' | 'report';

export interface RelayReport {
  /** All UDP payload that it was sent, in both directions. */
  bytes: number;
  /** The share of packets, outside cuts. */
  loss: number;
  /** How much longer than asked it held them. */
  excessMs: Spread;
}

interface Side {
  socket: Socket;
  peerPort?: number;
}

const { carriers, seed } = JSON.parse(process.argv[2]) as RelaySettings;
const counting = (startMs: number) => ({
  startMs,
  bytes: 0,
  packets: 0,
  lost: 0,
  excessMs: [] as number[],
});
let counts = counting(Infinity);

function relay(from: Side, to: Side, carrier: RelayedCarrier, name: string): void {
  const signed = seededRandom(
    createHash('sha256').update(`${seed} ${name}`).digest().readInt32LE(),
  );
  const link = new BadLink(carrier, () => (signed() + 1) / 2);
  const [cutFromMs, cutUntilMs] = carrier.cutMs ?? [0, 0];
  const held = new Fifo<{ packet: Buffer; dueMs: number }>();

  // Timers count whole milliseconds, so a packet leaves at the one that is nearest to its time.
  const release = (): void => {
    while (held.length > 0 && held.at(0)!.dueMs < performance.now() + 0.5) {
      const { packet, dueMs } = held.shift()!;
      if (to.peerPort) to.socket.send(packet, to.peerPort, LOOPBACK);
      counts.excessMs.push(performance.now() - dueMs);
    }
    if (held.length > 0) setTimeout(release, held.at(0)!.dueMs - performance.now());
  };

  from.socket.on('message', (packet, { port }) => {
    const nowMs = performance.now();
    const sinceMs = nowMs - counts.startMs;
    from.peerPort = port;
    counts.bytes += packet.length;
    if (sinceMs >= cutFromMs && sinceMs < cutUntilMs) return;
    const dueMs = link.pass(packet.length, nowMs);
    counts.packets++;
    counts.lost += Number(dueMs === undefined);
    if (dueMs === undefined) return;
    held.push({ packet, dueMs });
    if (held.length === 1) release();
  });
}

const sides: Side[][] = [];
for (const [i, carrier] of carriers.entries()) {
  const [near, far] = [{ socket: await openSocket() }, { socket: await openSocket() }];
  relay(near, far, carrier, `${i} out`);
  relay(far, near, carrier, `${i} back`);
  sides.push([near, far]);
}

process.on('disconnect', () => process.exit());
process.on('message', (order: RelayOrder) => {
  const { bytes, lost, packets, excessMs } = counts;
  if (order === 'start') counts = counting(performance.now());
  else if (order !== 'report') sides[0][1].peerPort = order.farPort;
  process.send!({ bytes, loss: lost / packets, excessMs: spread(excessMs) } satisfies RelayReport);
});
process.send!(sides.map((pair) => pair.map(({ socket }) => socket.address().port)));
