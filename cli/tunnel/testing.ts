// Tunnels as real processes, and the sockets around them, all on loopback.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { stringify } from 'yaml';
import type { Drop } from '../../worker/formats/testing/robots.ts';
import { folderWith } from '../testing/harness.ts';
import { formatAddress } from './address.ts';
import type { TunnelStats } from './tunnel.ts';

export const ANY_PORT = 'udp://127.0.0.1:0';
export const WAIT = { timeout: 60_000, interval: 10 };

/** A socket that keeps what it is sent. */
export async function mailbox(host = '127.0.0.1') {
  const socket = createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', recvBufferSize: 2 ** 20 });
  await once(socket.bind(0, host), 'listening');
  const { port } = socket.address();
  const received: Buffer[] = [];
  socket.on('message', (datagram) => received.push(datagram));
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => (closed ??= new Promise((done) => socket.close(done)));
  onTestFinished(close);
  const send = (datagram: string | Uint8Array, to: number): void => socket.send(datagram, to, host);
  const texts = (): string[] => received.map(String);
  return { socket, port, url: formatAddress({ host, port }), received, texts, send, close };
}

/** Two addresses, each of which passes packets on to whoever last sent to the other, as NATs do. */
export async function relay(passes = (_packet: Buffer): boolean => true): Promise<string[]> {
  const sides = [await mailbox(), await mailbox()];
  const peers: number[] = [];
  sides.forEach(({ socket }, side) =>
    socket.on('message', (packet, { port }) => {
      peers[side] = port;
      if (peers[1 - side] && passes(packet)) sides[1 - side].send(packet, peers[1 - side]);
    }),
  );
  return sides.map(({ url }) => url);
}

export async function startTunnel(config: object, files: Drop = {}, ...args: string[]) {
  const file = join(folderWith({ ...files, 'tunnel.yaml': stringify(config) }), 'tunnel.yaml');
  const child = spawn(process.execPath, ['dist/lib/cli.js', 'tunnel', file, '--json', ...args]);
  const exited = once(child, 'close');
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream].setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
  const says = (words: string | RegExp): Promise<void> =>
    expect.poll(() => output.stderr, WAIT).toMatch(words);
  await says('is ready');
  return {
    output,
    says,
    /** Where `stream 1` or `carrier 1` listens. */
    portOf: (what: string): number =>
      Number(new RegExp(`${what} on \\S+:(\\d+)`).exec(output.stderr)![1]),
    kill: () => child.kill('SIGKILL') && exited,
    async stop(signal: NodeJS.Signals = 'SIGINT'): Promise<TunnelStats> {
      child.kill(signal);
      expect(await exited).toEqual([0, null]);
      return JSON.parse(output.stdout) as TunnelStats;
    },
  };
}
