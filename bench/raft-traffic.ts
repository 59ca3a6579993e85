// The steady messages of the Raft benchmark, sent and received on one clock.
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { numbered, numberOf } from '../testing/raft.ts';
import { MEGABYTE } from '../worker/formats/limits.ts';
import { quantile } from './measure.ts';

export const LOOPBACK = '127.0.0.1';
export const TRAFFIC = { hz: 500, bytes: 1000, seconds: 16, budgetMs: 100 };

const PROBE = Uint8Array.of(0);
const CONNECT_MS = 20_000;
const DRAIN_MS = 300;

export interface Spread {
  median: number;
  p99: number;
  most: number;
}

export function spread(values: number[]): Spread {
  const [median, p99, most] = [0.5, 0.99, 1].map((share) => quantile(values, share));
  return { median, p99, most };
}

export async function openSocket(): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 2 * MEGABYTE });
  await once(socket.bind(0, LOOPBACK), 'listening');
  return socket;
}

/** Sends single bytes until one comes through. */
export async function waitForPassage(socket: Socket, port: number): Promise<void> {
  const probing = setInterval(() => socket.send(PROBE, port, LOOPBACK), 50);
  try {
    await once(socket, 'message', { signal: AbortSignal.timeout(CONNECT_MS) });
  } catch (cause) {
    throw new Error(`Nothing came through in ${CONNECT_MS / 1000} s.`, { cause });
  } finally {
    clearInterval(probing);
  }
}

/** Each message's delay, which is infinite if it never came. Throws if one is changed or out of order. */
export async function measureDelays(socket: Socket, port: number): Promise<number[]> {
  const { hz, bytes, seconds } = TRAFFIC;
  const sentMs: number[] = [];
  const delaysMs = Array.from({ length: hz * seconds }, () => Infinity);
  let [last, faults] = [-1, 0];
  socket.on('message', (message) => {
    const nowMs = performance.now();
    if (message.equals(PROBE)) return;
    const number = numberOf(message);
    if (number <= last || !message.equals(numbered(number, bytes))) faults++;
    else delaysMs[number] = nowMs - sentMs[number];
    last = number;
  });

  const startMs = performance.now();
  for (let number = 0; number < delaysMs.length; number++) {
    const waitMs = startMs + (1000 * number) / hz - performance.now();
    if (waitMs > 0) await sleep(waitMs);
    const message = numbered(number, bytes);
    sentMs.push(performance.now());
    socket.send(message, port, LOOPBACK);
  }
  await sleep(DRAIN_MS);
  if (faults > 0) throw new Error(`${faults} messages were changed, repeated or out of order.`);
  return delaysMs;
}
