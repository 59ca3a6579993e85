// The studio drives by video: Chromium against `sultana bridge`, over HTTPS and a bad radio.
import { randomInt } from 'node:crypto';
import { chooseBrowser } from '../scripts/chromium.ts';
import { hasFfmpeg } from '../testing/ffmpeg.ts';
import { SecureState } from '../testing/secure.ts';
import { type Air, ROBOT_IP, withAir } from './link/air.ts';
import { whyNoHosts } from './link/hosts.ts';
import { percent, quantile, report } from './measure.ts';
import type { OperatorReport, Outing } from './video/operator.ts';
import type { Span, UpstreamReport } from './video/upstream.ts';

const SECONDS = 30;
const TARGET = { decoded: 0.95, extraMs: 150, moving: 0.9 };
const RUNS = [
  { name: 'Clean link', delayMs: 0, loss: 0 },
  { name: '10% loss, 50 ms round trip', delayMs: 25, loss: 0.1 },
];

/** Of the captured frames that were decoded. */
function delaysOf(capturesMs: number[], { decoded }: OperatorReport): number[] {
  return capturesMs.flatMap((ms) => {
    const frame = decoded.find(({ capturedMs }) => Math.abs(capturedMs - ms) < 0.01);
    return frame ? frame.decodedMs - ms : [];
  });
}

async function measure({ robot, operator, tune }: Air, state: SecureState): Promise<void> {
  const upstream = await robot.start<Span, UpstreamReport>('../video/upstream.ts');
  const { url } = await upstream({ fromMs: 0, untilMs: 0 });
  const options = ['--upstream', url, '--host', ROBOT_IP, ...state.args];
  await robot.run('dist/lib/cli.js', 'bridge', ...options);
  const drive = await operator.start<Outing, OperatorReport>(
    '../video/operator.ts',
    chooseBrowser(),
    ...state.chromiumArgs,
  );

  let cleanMs: number | undefined;
  for (const { name, ...impairment } of RUNS) {
    const order = { ...impairment, udpEndsMs: Infinity, seed: randomInt(1e6) };
    await tune(order);
    const seen = await drive({ link: state.link('drive'), seconds: SECONDS });
    const radio = await tune(order);
    const { capturesMs, forwardSpeeds } = await upstream(seen);

    const delaysMs = delaysOf(capturesMs, seen);
    const [median, p95] = [0.5, 0.95].map((share) => quantile(delaysMs, share));
    const decoded = delaysMs.length / capturesMs.length;
    const moving = forwardSpeeds.filter((speed) => speed > 0).length / forwardSpeeds.length;
    const lost = `${percent(radio.lost / radio.packets)} of ${radio.packets} packets lost`;
    console.log(
      `${name}: ${seen.tile}; ${seen.keyFrames} key frames; ${lost}; longest stall of the radio ${radio.stallMs.toFixed(0)} ms`,
    );
    report(
      '  Frames decoded',
      `${percent(decoded)} of ${capturesMs.length}`,
      `at least ${100 * TARGET.decoded}%`,
      decoded >= TARGET.decoded,
    );
    const delay = `median ${median.toFixed(0)} ms, p95 ${p95.toFixed(0)} ms`;
    if (cleanMs === undefined) console.log(`${'  Capture to decode'.padEnd(28)} ${delay}`);
    else
      report(
        '  Capture to decode',
        `${delay}, ${(p95 - cleanMs).toFixed(0)} ms above the clean link's`,
        `at most ${TARGET.extraMs} ms above`,
        p95 - cleanMs <= TARGET.extraMs,
      );
    cleanMs ??= p95;
    report(
      '  Commands upstream',
      `${forwardSpeeds.length}, ${percent(moving)} of them forward; keys pressed again ${seen.restarts} times`,
      `at least ${100 * TARGET.moving}%`,
      moving >= TARGET.moving && forwardSpeeds.length > 5 * SECONDS,
    );
  }
}

export async function benchVideo(): Promise<void> {
  const obstacle = whyNoHosts() ?? (hasFfmpeg() ? undefined : 'it needs FFmpeg');
  if (obstacle) return console.log(`The video benchmark is skipped: ${obstacle}.`);
  const state = new SecureState();
  try {
    await withAir((air) => measure(air, state));
  } finally {
    await state.close();
  }
}
