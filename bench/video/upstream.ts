// The ROS 2 robot behind the bridge: a rover whose camera pans over a textured scene.
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { seededRandom } from '../../testing/numbers.ts';
import { toStamp } from '../../worker/network/stamp.ts';
import { serve } from '../link/hosts.ts';
import { wallMs } from '../link/traffic.ts';

/** On the wall clock. */
export interface Span {
  fromMs: number;
  untilMs: number;
}

export interface UpstreamReport {
  url: string;
  /** Within the span. */
  capturesMs: number[];
  forwardSpeeds: number[];
}

const TOPIC = '/camera/image_raw';
const [WIDTH, HEIGHT, HZ] = [640, 480, 30];
const SCENE = 1024;

/** Blocks of colour at four scales. The finest is single pixels. */
function paintScene(): Uint8Array {
  const random = seededRandom(1);
  const noise = Float32Array.from({ length: 1 << 16 }, random);
  return new Uint8Array(3 * SCENE * SCENE).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % SCENE, Math.floor(at / 3 / SCENE)];
    const block = (shift: number, channel: number): number =>
      noise[((x >> shift) * 7919 + (y >> shift) * 104_729 + 613 * shift + 31 * channel) & 0xffff];
    return (
      128 + 55 * block(6, at % 3) + 35 * block(4, at % 3) + 22 * block(2, 0) + 10 * block(0, 0)
    );
  });
}

const scene = paintScene();
const data = new Uint8Array(3 * WIDTH * HEIGHT);

/** The picture's bands slide at different speeds, as near and far things do. */
function film(seconds: number): void {
  const top = Math.round(((SCENE - HEIGHT) / 2) * (1 + Math.sin(0.4 * seconds)));
  for (let y = 0; y < HEIGHT; y++) {
    const reach = ((SCENE - WIDTH) / 2) * (0.4 + 0.2 * Math.floor(y / 120));
    const from = 3 * ((top + y) * SCENE + Math.round(reach * (1 + Math.sin(seconds))));
    data.set(scene.subarray(from, from + 3 * WIDTH), 3 * WIDTH * y);
  }
}

const robot = await FoxgloveRobot.start();
const capturesMs: number[] = [];
robot.addTopic(TOPIC, 'sensor_msgs/msg/Image');

let dueMs = wallMs();

function capture(): void {
  const nowMs = wallMs();
  // A capture that is a whole period late is left out, as a camera would.
  do dueMs += 1000 / HZ;
  while (dueMs < nowMs);
  setTimeout(capture, dueMs - nowMs);
  capturesMs.push(nowMs);
  if (robot.subscriptions(TOPIC) === 0) return;
  film(nowMs / 1000);
  const header = { stamp: toStamp(nowMs / 1000), frame_id: 'camera' };
  const layout = { width: WIDTH, height: HEIGHT, step: 3 * WIDTH, encoding: 'rgb8' };
  robot.publish(TOPIC, { header, ...layout, data });
}
capture();

serve(({ fromMs, untilMs }: Span): UpstreamReport => {
  const isWithin = (ms: number): boolean => ms >= fromMs && ms < untilMs;
  const commands = robot.commands.filter(({ atMs }) => isWithin(performance.timeOrigin + atMs));
  return {
    url: robot.url,
    capturesMs: capturesMs.filter(isWithin),
    forwardSpeeds: commands.map(({ velocity }) => velocity[0]),
  };
});
