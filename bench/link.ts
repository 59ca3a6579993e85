// Chromium against `sultana robot`, on two test hosts with a bad radio between them.
import { randomInt } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';
import { chooseBrowser } from '../scripts/chromium.ts';
import { type Air, OPERATOR_IP, ROBOT_IP, withAir } from './link/air.ts';
import { whyNoHosts } from './link/hosts.ts';
import { FLOWS, wallMs, type Heard, type Plan } from './link/traffic.ts';
import { percent, report } from './measure.ts';
import { spread } from './raft-traffic.ts';

const SITE = resolve('dist/link-bench');
const TCP_CHOICES = '/proc/sys/net/ipv4/tcp_available_congestion_control';
const SECONDS = 30;
/** For dialing, WebRTC's handshakes and the subscriptions, all under the same loss. */
const WARM_UP_MS = 8000;
const TARGET = { inTime: 0.99, commandMs: 150 };

/** TCP runs CUBIC, as Linux does by default, unless it says otherwise. BBR minds random loss far less. */
const RUNS = [
  { name: 'Raft, 10% loss', raft: true, loss: 0.1, hasTarget: true },
  { name: 'WebSocket, 10% loss', raft: false, loss: 0.1 },
  { name: 'WebSocket with BBR, 10% loss', raft: false, loss: 0.1, tcp: 'bbr' },
  { name: 'Raft, UDP cut midway', raft: true, loss: 0, cutsUdp: true },
];

async function buildPage(): Promise<void> {
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    worker: { format: 'es' },
    build: {
      outDir: SITE,
      target: 'es2023',
      rolldownOptions: { input: 'bench/link/page.ts', output: { entryFileNames: 'page.js' } },
    },
  });
  writeFileSync(`${SITE}/index.html`, '<script type="module" src="page.js"></script>');
}

const ms = (time: number): string => (time < Infinity ? `${time.toFixed(0)} ms` : 'never');

function describe(
  delaysMs: number[],
  inTimeMs: number,
): { inTime: number; p99: number; text: string } {
  const inTime = delaysMs.filter((delay) => delay <= inTimeMs).length / delaysMs.length;
  const { median, p99 } = spread(delaysMs);
  const text = `${percent(inTime, 2)} within ${inTimeMs} ms, median ${ms(median)}, p99 ${ms(p99)}`;
  return { inTime, p99, text };
}

async function measure({ robot, operator, tune }: Air): Promise<void> {
  const address = await robot.run('dist/lib/cli.js', 'robot', '--host', ROBOT_IP, '--insecure');
  const payload = await robot.start<Plan, Heard>('payload.ts');
  const page = await operator.start<Plan, Heard>('operator.ts', chooseBrowser(), SITE);

  for (const { name, raft, loss, hasTarget, cutsUdp, tcp = 'cubic' } of RUNS) {
    if (!readFileSync(TCP_CHOICES, 'utf8').includes(tcp)) {
      console.log(`${name}: skipped, since this kernel has no ${tcp}.`);
      continue;
    }
    robot.ip(`route replace ${OPERATOR_IP} dev radio0 congctl ${tcp}`);
    operator.ip(`route replace ${ROBOT_IP} dev radio1 congctl ${tcp}`);
    const plan = { address, raft, startMs: wallMs() + WARM_UP_MS, seconds: SECONDS };
    const udpEndsMs = cutsUdp ? plan.startMs + 500 * SECONDS : Infinity;
    const order = { delayMs: 25, loss, udpEndsMs, seed: randomInt(1e6) };
    await tune(order);
    const [atPage, atRobot] = await Promise.all([page(plan), payload(plan)]);
    const radio = await tune({ ...order, loss: 0 });

    const bulk = describe(atPage.delaysMs, FLOWS.bulk.deadlineMs);
    const commands = describe(atRobot.delaysMs, TARGET.commandMs);
    const stallMs = Math.max(radio.stallMs, atPage.stallMs, atRobot.stallMs);
    const made = `${percent(radio.lost / radio.packets, 2)} of ${radio.packets} packets lost`;
    console.log(`${name}: ${atPage.carriers}; ${made}; longest stall of a process ${ms(stallMs)}`);
    const rows = [
      ['  4 Mbit/s topic', bulk, `${100 * TARGET.inTime}%`, bulk.inTime >= TARGET.inTime],
      [
        '  50 Hz commands',
        commands,
        `p99 under ${TARGET.commandMs} ms`,
        commands.p99 < TARGET.commandMs,
      ],
    ] as const;
    for (const [flow, { text }, target, met] of rows) {
      if (hasTarget) report(flow, text, target, met);
      else console.log(`${flow.padEnd(28)} ${text}`);
    }
  }
}

export async function benchLink(): Promise<void> {
  const obstacle = whyNoHosts();
  if (obstacle) return console.log(`The link benchmark is skipped: ${obstacle}.`);
  await buildPage();
  await withAir(measure);
}
