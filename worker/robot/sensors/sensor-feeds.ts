// Publishes a robot's sensors in the time that control leaves over. Readings are worked out in short
// slices with a rest after each, and an update that comes meanwhile replaces the one that waits. So a
// heavy sensor's rate falls to what there is time for.
import type { NetworkNode } from '../../network/node.ts';
import type { EventTask } from '../../network/tasks.ts';
import type { AnySensor } from '../../simulation/sensors/sensor-set.ts';
import { Feed } from './feed.ts';
import { nameSensors } from './names.ts';

const SLICE_MS = 2;
/** The most of the thread's time that sensors take, and what they keep while the world is behind. */
const SHARE = { usual: 0.5, behind: 0.04 };

export class SensorFeeds {
  readonly #node: NetworkNode;
  readonly #isBehind: () => boolean;
  #task?: EventTask;
  /** IMUs are cheap and wanted promptly, so they go first. The others take turns. */
  #imus: Feed[] = [];
  #others: Feed[] = [];
  #timer?: ReturnType<typeof setTimeout>;
  #restEndsMs = 0;

  constructor(node: NetworkNode, isBehind: () => boolean) {
    this.#node = node;
    this.#isBehind = isBehind;
  }

  /** In place of those that it had. */
  serve(sensors: readonly AnySensor[]): void {
    this.close();
    if (sensors.length === 0) return;
    const node = this.#node;
    const names = nameSensors(sensors.map((sensor) => sensor.getProperties()));
    const feeds = sensors.map((sensor, i) => new Feed(node, sensor, names[i], () => this.#wake()));
    this.#imus = feeds.filter(({ model }) => model.type === 'imu');
    this.#others = feeds.filter(({ model }) => model.type !== 'imu');
    this.#task ??= node.createEventTask('publish_sensors', () => this.#slice());
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    for (const feed of [...this.#imus.splice(0), ...this.#others.splice(0)]) feed.close();
  }

  #wake(): void {
    this.#timer ??= setTimeout(
      () => this.#task?.trigger(),
      Math.max(0, Math.round(this.#restEndsMs - performance.now())),
    );
  }

  #slice(): void {
    const startMs = performance.now();
    const mustPause = (): boolean => performance.now() - startMs >= SLICE_MS;
    try {
      for (const line of [this.#imus, this.#others]) takeTurns(line, mustPause);
    } finally {
      const share = this.#isBehind() ? SHARE.behind : SHARE.usual;
      this.#restEndsMs = startMs + (performance.now() - startMs) / share;
      this.#timer = undefined;
      if ([...this.#imus, ...this.#others].some((feed) => feed.isBusy)) this.#wake();
    }
  }
}

/** The first that has work does some, however late it is. Each goes to the back after its turn. */
function takeTurns(line: Feed[], mustPause: () => boolean): void {
  for (let turns = line.length; turns > 0; turns--) {
    const feed = line.shift()!;
    line.push(feed);
    if (!feed.isBusy) continue;
    feed.work(mustPause);
    if (mustPause()) return;
  }
}
