// Two `sultana tunnel` processes over a lossy relay in real time, beside SRT on the same relay.
// SULTANA_SEEDS=1,2 repeats a run, SULTANA_LINKS=random,bursts chooses links, and SULTANA_SRT=0 leaves SRT out.
import { fork } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { percent, report } from './measure.ts';
import { RAFT, SRT, SRT_FEC, srtVersion, type Contender } from './raft-contenders.ts';
import type { RelayedCarrier, RelayOrder, RelayReport, RelaySettings } from './raft-relay.ts';
import { measureDelays, openSocket, spread, TRAFFIC, waitForPassage } from './raft-traffic.ts';

/**
 * For timer noise. SRT delivers at the very end of the budget, and `srt-live-transmit` adds up to about
 * 10 ms to that even on a clean link, which must not count against it.
 */
const ALLOWANCE_MS = 20;
/** What is later than this is counted too, to show how much the allowance forgives. */
const STRICT_MS = 2;
const SEEDS = 3;

interface Link {
  title: string;
  carriers: RelayedCarrier[];
  /** Targets: the share of messages, that as a share of SRT's with FEC, and wire bytes for each of theirs. */
  missed: number;
  ofSrt?: number;
  wire?: number;
}

const LINKS: Record<string, Link> = {
  clean: { title: 'Clean', carriers: [{ delayMs: 30 }], missed: 0, wire: 1.12 },
  random: {
    title: '10% random loss',
    carriers: [{ delayMs: 30, loss: 0.1 }],
    missed: 0.0005,
    wire: 1.4,
  },
  bursts: {
    title: '10% loss in runs of 3',
    carriers: [{ delayMs: 30, loss: 0.1, burst: 3 }],
    missed: 0.003,
    ofSrt: 0.5,
    wire: 1.6,
  },
  cuts: {
    title: 'Two carriers, cut in turn',
    carriers: [
      { delayMs: 25, loss: 0.02, cutMs: [3000, 6000] },
      { delayMs: 50, loss: 0.03, cutMs: [9000, 12_000] },
    ],
    missed: 0.005,
  },
};

interface Score {
  missed: number;
  wire: number;
}

const describe = ({ missed, wire }: Score): string =>
  `${percent(missed, 3)} missed, ${wire.toFixed(3)}× on the wire`;

async function freePorts(count: number): Promise<number[]> {
  const sockets = await Promise.all(Array.from({ length: count }, openSocket));
  const ports = sockets.map((socket) => socket.address().port);
  await Promise.all(sockets.map((socket) => once(socket.close(), 'close')));
  return ports;
}

async function runOnce(
  contender: Contender,
  settings: RelaySettings,
): Promise<{ delaysMs: number[]; relayed: RelayReport }> {
  const relay = fork(new URL('raft-relay.ts', import.meta.url), [JSON.stringify(settings)]);
  const [relayPorts] = (await once(relay, 'message')) as [[number, number][]];
  const ask = async (order: RelayOrder): Promise<RelayReport> => {
    relay.send(order);
    return (await once(relay, 'message'))[0] as RelayReport;
  };
  const socket = await openSocket();
  const [inPort, listenPort] = await freePorts(2);
  if (contender.listens) await ask({ farPort: listenPort });
  const folder = mkdtempSync(join(tmpdir(), 'sultana-'));
  const [outPort, { delayMs }] = [socket.address().port, settings.carriers[0]];
  const ends = contender.start({ inPort, outPort, relayPorts, listenPort, delayMs, folder });
  try {
    await waitForPassage(socket, inPort);
    await ask('start');
    const delaysMs = await measureDelays(socket, inPort);
    return { delaysMs, relayed: await ask('report') };
  } finally {
    for (const child of [relay, ...ends]) child.kill('SIGKILL');
    socket.close();
    rmSync(folder, { recursive: true });
  }
}

async function score(contender: Contender, { carriers }: Link, seed: number): Promise<Score> {
  const { delaysMs, relayed } = await runOnce(contender, { carriers, seed });
  const came = delaysMs.filter(Number.isFinite);
  const lost = delaysMs.length - came.length;
  const lateBy = (ms: number): number => came.filter((one) => one > TRAFFIC.budgetMs + ms).length;
  const late = lateBy(ALLOWANCE_MS);
  const missed = (lost + late) / delaysMs.length;
  const wire = relayed.bytes / (delaysMs.length * TRAFFIC.bytes);
  const [delay, excess] = [spread(came), relayed.excessMs];
  console.log(
    `  ${contender.name.padEnd(12)} seed ${seed}: ${describe({ missed, wire })};`,
    `${lost} lost, ${late} late (${lateBy(STRICT_MS)} by over ${STRICT_MS} ms); delay ${delay.median.toFixed(0)} ms, 99% in ${delay.p99.toFixed(0)}.`,
    `Relay: ${percent(relayed.loss)} loss, delay off by ${excess.median.toFixed(1)} ms,`,
    `99% by ${excess.p99.toFixed(1)}, at most ${excess.most.toFixed(1)}`,
  );
  return { missed, wire };
}

function mean(scores: Score[]): Score {
  const of = (key: keyof Score): number =>
    scores.reduce((sum, one) => sum + one[key], 0) / scores.length;
  return { missed: of('missed'), wire: of('wire') };
}

async function benchLink(link: Link, contenders: Contender[], seeds: number[]): Promise<void> {
  const isPartial = link.carriers.length > 1 && contenders.length > 1;
  console.log(`${link.title}${isPartial ? '; SRT has the first one only' : ''}`);
  const scores = contenders.map((): Score[] => []);
  for (const seed of seeds)
    for (const [i, contender] of contenders.entries())
      scores[i].push(await score(contender, link, seed));

  const [ours, ...peers] = scores.map(mean);
  const figures = peers.map((peer, i) => `${contenders[i + 1].name}: ${describe(peer)}`);
  const limits = [percent(link.missed, 3), ...(link.wire ? [`${link.wire}×`] : [])];
  const isMet = ours.missed <= link.missed && ours.wire <= (link.wire ?? Infinity);
  report(
    link.title,
    [describe(ours), ...figures].join('. '),
    `at most ${limits.join(' and ')}`,
    isMet,
  );
  const withFec = peers.at(-1);
  if (!link.ofSrt || !withFec) return;
  const figure = `${(ours.missed / withFec.missed).toFixed(2)}× the misses of SRT with FEC`;
  report(link.title, figure, `at most ${link.ofSrt}×`, ours.missed <= link.ofSrt * withFec.missed);
}

export async function benchRaft(): Promise<void> {
  const { SULTANA_SEEDS, SULTANA_LINKS, SULTANA_SRT } = process.env;
  const fresh = Array.from({ length: SEEDS }, () => randomInt(100_000, 1_000_000));
  const seeds = SULTANA_SEEDS ? SULTANA_SEEDS.split(',').map(Number) : fresh;
  if (!seeds.every(Number.isInteger)) throw new Error('SULTANA_SEEDS must be like 1,2,3.');
  const names = SULTANA_LINKS ? SULTANA_LINKS.split(',') : Object.keys(LINKS);
  if (!names.every((name) => Object.hasOwn(LINKS, name)))
    throw new Error(`SULTANA_LINKS must be some of ${Object.keys(LINKS).join(',')}.`);
  const version = SULTANA_SRT === '0' ? undefined : srtVersion();

  const { hz, bytes, seconds, budgetMs } = TRAFFIC;
  console.log(
    `${hz} messages a second of ${bytes} bytes for ${seconds} s. One that takes over ${budgetMs} ms,`,
    `with ${ALLOWANCE_MS} ms more for timer noise, is missed. SULTANA_SEEDS=${seeds.join(',')}`,
  );
  if (version) console.log(`SRT ${version}`);
  else if (SULTANA_SRT !== '0')
    console.log('SRT is skipped: srt-live-transmit, of the package srt-tools, is not installed.');
  for (const name of names)
    await benchLink(LINKS[name], version ? [RAFT, SRT, SRT_FEC] : [RAFT], seeds);
}
