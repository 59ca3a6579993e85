// What the Raft benchmark compares. Each is two processes, one on either side of the relay.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { LOOPBACK, TRAFFIC } from './raft-traffic.ts';

export interface Course {
  /** Messages go in at one port, and must come out to the other. */
  inPort: number;
  outPort: number;
  /** The relay's near and far port for each carrier. */
  relayPorts: [number, number][];
  /** Free for a far end that only listens. */
  listenPort: number;
  /** Of the first carrier, one way. */
  delayMs: number;
  folder: string;
}

export interface Contender {
  name: string;
  /** Whether its far end waits at `listenPort`. It then uses the first carrier only. */
  listens: boolean;
  start(course: Course): ChildProcess[];
}

const SRT_PROGRAM = 'srt-live-transmit';
const udp = (port: number): string => `udp://${LOOPBACK}:${port}`;

export const RAFT: Contender = {
  name: 'Raft',
  listens: false,
  start: ({ inPort, outPort, relayPorts, folder }) =>
    [{ input: udp(inPort) }, { output: udp(outPort) }].map((end, side) => {
      const file = join(folder, `${side}.yaml`);
      const stream = { stream_handle: 1, timeout: TRAFFIC.budgetMs, delivery_policy: 'on_ordered' };
      const carriers = relayPorts.map((ports, i) => ({
        carrier_handle: i + 1,
        input: udp(0),
        output: udp(ports[side]),
      }));
      writeFileSync(file, stringify({ streams: [{ ...stream, ...end }], carriers }));
      return spawn(process.execPath, ['dist/lib/cli.js', 'tunnel', file], { stdio: 'ignore' });
    }),
};

/** SRT counts its latency from when a packet would arrive, so the way there is taken off the budget. */
function srt(name: string, options: string): Contender {
  return {
    name,
    listens: true,
    start({ inPort, outPort, relayPorts, listenPort, delayMs }) {
      const url = (port: number, mode: string): string =>
        `srt://${LOOPBACK}:${port}?mode=${mode}&latency=${TRAFFIC.budgetMs - delayMs}${options}`;
      return [
        [url(listenPort, 'listener'), udp(outPort)],
        [udp(inPort), url(relayPorts[0][0], 'caller')],
      ].map((ends) => spawn(SRT_PROGRAM, ['-q', '-ll:fatal', ...ends], { stdio: 'ignore' }));
    },
  };
}

export const SRT = srt('SRT', '');
export const SRT_FEC = srt(
  'SRT with FEC',
  '&packetfilter=fec,cols:5,rows:4,layout:staircase,arq:always',
);

/** Undefined if it is not installed. */
export function srtVersion(): string | undefined {
  const { error, stdout, stderr } = spawnSync(SRT_PROGRAM, ['-version'], { encoding: 'utf8' });
  return error ? undefined : (/\d+\.\d+\.\d+/.exec(stdout + stderr)?.[0] ?? 'of unknown version');
}
