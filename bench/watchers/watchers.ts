// A driver's round trip through `sultana bridge` to its robot, alone and beside 20 watchers.
import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { nodeHost } from '../../cli/host/node-host.ts';
import { Network } from '../../worker/network/network.ts';
import { ControlClient } from '../../worker/safety/control-client.ts';
import { median, percent, quantile, report } from '../measure.ts';
import { reportFlatness, residentMegabytes } from '../resident.ts';
import { FEEDS, READERS, type Counts } from './feeds.ts';

const SECONDS = Number(process.env.SULTANA_SECONDS ?? 60);
/** A prime, so that the calls fall on no topic's beat. */
const CALL_MS = 23;
const DELIVERED = 0.95;

/** A process's next word. Rejects if it ends first. */
async function hear<T>(child: ChildProcess, word = once(child, 'message')): Promise<T> {
  const [said] = (await Promise.race([word, once(child, 'exit').then(() => [])])) as T[];
  if (said === undefined) throw new Error(`${child.spawnargs.join(' ')} has ended.`);
  return said;
}

/** It has the lease, holds the deadman, and calls the robot's `echo`. */
async function startDriver(
  network: Network,
  address: string,
): Promise<(seconds: number) => Promise<number[]>> {
  const connection = await network.connect(address, { raft: true });
  const node = network.createNode('driver');
  const echo = node.createClient('echo', undefined, { connection });
  await echo.waitForService(30_000);
  const control = new ControlClient(node, connection);
  await control.takeAndArm();
  node.context.own({ close: control.holdDeadman() });
  node.createSubscriber(FEEDS.joints.name, undefined, () => {}, { connection });
  return async (seconds) => {
    const tripsMs: number[] = [];
    for (const endMs = performance.now() + 1000 * seconds; performance.now() < endMs;) {
      const startMs = performance.now();
      await echo.call();
      tripsMs.push(performance.now() - startMs);
      await sleep(CALL_MS);
    }
    return tripsMs;
  };
}

export async function benchWatchers(): Promise<void> {
  const children: ChildProcess[] = [];
  const owned = <T extends ChildProcess>(child: T): T => (children.push(child), child);
  const network = new Network({ id: 'driver', host: nodeHost });
  try {
    const upstream = await hear<string>(owned(fork(new URL('upstream.ts', import.meta.url))));
    const command = ['bridge', '--upstream', upstream, '--port', '0', '--allow-service', '/echo'];
    const bridge = owned(
      spawn(process.execPath, ['dist/lib/cli.js', ...command], {
        stdio: ['ignore', 'pipe', 'ignore'],
      }),
    );
    const address = await hear<string>(bridge, once(createInterface(bridge.stdout), 'line'));
    const drive = await startDriver(network, address);
    await drive(3);
    const alone = await drive(SECONDS / 6);

    const crowd = owned(fork(new URL('crowd.ts', import.meta.url), [address]));
    const count = (): Promise<Counts> => (crowd.send('count'), hear(crowd));
    await hear(crowd);
    await drive(5);
    const [before, startMs] = [await count(), performance.now()];
    const [loaded, megabytes]: number[][] = [[], []];
    for (let second = 0; second < SECONDS; second++) {
      loaded.push(...(await drive(1)));
      megabytes.push(residentMegabytes(bridge.pid!));
    }
    reportDelivery(before, await count(), (performance.now() - startMs) / 1000);
    reportTrips(alone, loaded);
    reportFlatness("Bridge's memory", megabytes, `${SECONDS} s`);
  } finally {
    network.close();
    for (const child of children.toReversed()) child.kill('SIGKILL');
  }
}

/** A bridge that starved its watchers would have an easy time with the rest. */
function reportDelivery(before: Counts, after: Counts, seconds: number): void {
  for (const kind of ['raft', 'foxglove'] as const) {
    const shares = Object.entries(FEEDS).map(([feed, { name, hz }]) => ({
      feed,
      share: (after[kind][name] - before[kind][name]) / (READERS[kind] * hz * seconds),
    }));
    report(
      `${READERS[kind]} watchers, ${kind}`,
      shares.map(({ feed, share }) => `${feed} ${percent(share, 0)}`).join(', '),
      `at least ${100 * DELIVERED} % of each`,
      shares.every(({ share }) => share >= DELIVERED),
    );
  }
}

function reportTrips(alone: number[], loaded: number[]): void {
  const ratio = median(loaded) / median(alone);
  const pair = (share: number): string =>
    `${quantile(loaded, share).toFixed(2)} against ${quantile(alone, share).toFixed(2)} ms`;
  const figure = `${ratio.toFixed(2)}× unloaded (median ${pair(0.5)}, 95th percentile ${pair(0.95)})`;
  report("Driver's round trip", figure, 'at most 2×', ratio <= 2);
}
