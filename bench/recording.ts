// A 2 GB recording is written, and then opened and played by a process that does nothing else.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MEGABYTE } from '../worker/formats/limits.ts';
import { MessageRegistry } from '../worker/messages/registry.ts';
import { RecordingWriter } from '../worker/recording/writer.ts';
import { report } from './measure.ts';
import type { Figures } from './recording-player.ts';

const FILE_BYTES = 2048 * MEGABYTE;
const TARGET_MB = 300;
const TICK_NS = 10_000_000n;

/** A camera at 10 Hz and joints at 100 Hz, each stamped with its tick. Returns the last piece. */
function generate(path: string): Uint8Array {
  const [registry, writer] = [new MessageRegistry(), new RecordingWriter()];
  function topic(name: string, type: string, fields: object): (tick: number) => void {
    const codec = registry.codec(type);
    const id = writer.addChannel({
      name,
      type,
      schema: codec.schema,
      latched: false,
      queueSize: 5,
    });
    return (tick) => {
      const time = BigInt(tick + 1) * TICK_NS;
      const header = { stamp: { sec: tick } };
      writer.addMessage(id, time, time, codec.encodeShared({ ...fields, header }));
    };
  }
  const [width, height] = [640, 480];
  const data = new Uint8Array(3 * width * height).map((_, i) => i);
  const image = { width, height, encoding: 'rgb8', step: 3 * width, data };
  const camera = topic('camera', 'sensor_msgs/msg/Image', image);
  const joints = topic('joint_states', 'sensor_msgs/msg/JointState', {
    position: new Float64Array(12),
  });
  const once = topic('once', 'sensor_msgs/msg/Imu', {});
  once(0);
  for (let tick = 0, written = 0; written < FILE_BYTES; tick++) {
    joints(tick);
    if (tick % 10 === 0) camera(tick);
    if (writer.held < MEGABYTE) continue;
    const piece = writer.takePiece();
    appendFileSync(path, piece);
    written += piece.length;
  }
  return writer.finish();
}

function measure(scene: string, path: string): void {
  const script = fileURLToPath(new URL('recording-player.ts', import.meta.url));
  const output = execFileSync(process.execPath, ['--import', 'tsx', script, path], {
    encoding: 'utf8',
  });
  const { beforeMb, peakMb, openMs, seekMs, seeks } = JSON.parse(output) as Figures;
  const [size, before, peak, open, seek] = [
    statSync(path).size / MEGABYTE,
    beforeMb,
    peakMb,
    openMs,
    seekMs,
  ].map(Math.round);
  report(
    scene,
    `${size} MB opens in ${open} ms; ${seeks} seeks, median ${seek} ms; the process peaks at ${peak} MB, from ${before} MB`,
    `at most ${TARGET_MB} MB`,
    peakMb <= TARGET_MB,
  );
}

export async function benchRecording(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sultana-recording-'));
  const path = join(folder, 'large.mcap');
  try {
    const last = generate(path);
    measure('Recording, cut short', path);
    appendFileSync(path, last);
    measure('Recording, finished', path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
