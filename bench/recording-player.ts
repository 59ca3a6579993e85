// Opens the recording that bench/recording.ts made, and seeks in it with every topic subscribed to.
import { withDiskSource } from '../cli/recording-file.ts';
import { Network } from '../worker/network/network.ts';
import { Player } from '../worker/recording/player.ts';
import { Recording } from '../worker/recording/recording.ts';
import { median } from './measure.ts';
import { peakMegabytes } from './peak-memory.ts';

const SEEKS = 100;
const TICK_SECONDS = 0.01;

export interface Figures {
  /** Resident memory of the whole process, both ends of the port included. */
  beforeMb: number;
  peakMb: number;
  openMs: number;
  seekMs: number;
  seeks: number;
}

const [path] = process.argv.slice(2);
const beforeMb = process.memoryUsage.rss() / 2 ** 20;
const figures = await withDiskSource(path, async (source): Promise<Figures> => {
  const startMs = performance.now();
  const recording = await Recording.open(source, path);
  const { port1, port2 } = new MessageChannel();
  const player = new Player(recording, port2);
  const studio = new Network();
  const connection = await studio.connect(port1);
  const openMs = performance.now() - startMs;

  const node = studio.createNode('panels');
  const ticks = new Map<string, number>();
  let check = (): void => {};
  for (const { name } of connection.getEndpoints()) {
    const hear = ({ header }: { header: { stamp: { sec: number } } }): void => {
      ticks.set(name, header.stamp.sec);
      check();
    };
    node.createSubscriber(name, undefined, hear, { connection });
  }
  const times: number[] = [];
  for (let i = 1; i <= SEEKS; i++) {
    // Multiples of the golden ratio spread evenly, and jump both ways.
    const tick = Math.floor((((i * 0.618_034) % 1) * recording.seconds) / TICK_SECONDS);
    const expected = { joint_states: tick, camera: tick - (tick % 10), once: 0 };
    const seekMs = performance.now();
    ticks.clear();
    void player.seek((tick + 0.5) * TICK_SECONDS);
    await new Promise<void>((arrived) => {
      check = () =>
        Object.entries(expected).every(([name, at]) => ticks.get(name) === at) && arrived();
    });
    times.push(performance.now() - seekMs);
  }
  player.close();
  studio.close();
  const peakMb = peakMegabytes();
  return { beforeMb, peakMb, openMs, seekMs: median(times), seeks: SEEKS };
});
console.log(JSON.stringify(figures));
