import type { SensorModel } from '../../formats/sensors/sensor-model.ts';
import type { NetworkNode } from '../../network/node.ts';
import type { Publisher } from '../../network/publisher.ts';
import { toStamp } from '../../network/stamp.ts';
import { advance, type Capture, type Work } from '../../simulation/sensors/capture.ts';
import type { AnySensor } from '../../simulation/sensors/sensor-set.ts';
import type { SensorNames } from './names.ts';
import { cameraInfo, MESSAGE_TYPES, toMessage } from './sensor-messages.ts';

/** An IMU's samples wait their turn. Of anything else, only the newest is worth sending. */
const IMU_QUEUE = 64;

/** One sensor's topics, and the reading that is on its way to them. */
export class Feed {
  readonly model: SensorModel;
  readonly #sensor: AnySensor;
  readonly #frame: string;
  readonly #data: Publisher;
  readonly #info?: { publisher: Publisher; message: object };
  readonly #queueSize: number;
  readonly #waiting: Capture<unknown>[] = [];
  #job?: { capture: Capture<unknown>; message?: Work<object> };

  /** `onWork` is called when it has something to do. */
  constructor(node: NetworkNode, sensor: AnySensor, names: SensorNames, onWork: () => void) {
    const model = (this.model = sensor.getProperties());
    const queueSize = (this.#queueSize = model.type === 'imu' ? IMU_QUEUE : 1);
    this.#sensor = sensor;
    this.#frame = names.dataFrame;
    this.#data = node.createPublisher(names.topic, MESSAGE_TYPES[model.type], { queueSize });
    if (model.type === 'rgb' || model.type === 'depth') {
      const publisher = node.createPublisher(names.infoTopic, 'sensor_msgs/msg/CameraInfo');
      this.#info = { publisher, message: cameraInfo(model) };
    }

    const offer = (): void => {
      if (this.#take()) onWork();
    };
    sensor.isWanted = () => this.#isWanted;
    sensor.onReading = () => {
      if (this.#isWanted && this.#endsTurn) offer();
    };
    // Whoever comes while the world is paused still gets the last reading.
    for (const publisher of [this.#data, this.#info?.publisher]) publisher?.onDemand(offer);
  }

  get isBusy(): boolean {
    return this.#job !== undefined || this.#waiting.length > 0;
  }

  /** Does a piece of its work, and more until `mustPause`. */
  work(mustPause: () => boolean): void {
    do this.#advance(mustPause);
    while (this.isBusy && !mustPause());
  }

  close(): void {
    this.#sensor.onReading = this.#sensor.isWanted = undefined;
    this.#data.close();
    this.#info?.publisher.close();
  }

  get #isWanted(): boolean {
    return this.#data.hasSubscribers() || this.#info?.publisher.hasSubscribers() === true;
  }

  /** The engine's lidars are sent a whole turn at a time. */
  get #endsTurn(): boolean {
    const { model } = this;
    const sensor = this.#sensor;
    if (model.type !== 'spinning_lidar' || model.fan) return true;
    const updates = Math.max(1, Math.round(sensor.getUpdateRate() / model.spinRate));
    return sensor.getMeasurementSource() !== 'engine' || sensor.version % updates === 0;
  }

  #take(): boolean {
    const capture = this.#sensor.capture();
    if (!capture) return false;
    const waiting = this.#waiting;
    if (waiting.at(-1)?.time === capture.time) waiting.pop();
    if (waiting.push(capture) > this.#queueSize) waiting.shift();
    return true;
  }

  #advance(mustPause: () => boolean): void {
    const job = (this.#job ??= { capture: this.#waiting.shift()! });
    const { capture } = job;
    if (!this.#data.hasSubscribers()) return this.#finish(capture.time);
    if (!job.message && capture.isSpoilt()) {
      this.#job = undefined;
      return void this.#take();
    }
    if (!job.message) {
      const reading = capture.advance(mustPause);
      if (reading) job.message = toMessage(this.model, reading);
      return;
    }
    const message = advance(job.message, mustPause);
    if (message) this.#finish(capture.time, message);
  }

  #finish(time: number, message?: object): void {
    const header = { stamp: toStamp(time), frame_id: this.#frame };
    this.#job = undefined;
    if (this.#info?.publisher.hasSubscribers())
      this.#info.publisher.publish({ header, ...this.#info.message });
    if (message) this.#data.publish({ header, ...message });
  }
}
