import { quote } from '../../formats/problem.ts';
import type { SensorModel, SensorType } from '../../formats/sensors/sensor-model.ts';
import {
  createSensor,
  SensorSet,
  withDefaults,
  type AnySensor,
  type SensorClasses,
  type SensorOptions,
} from '../sensors/sensor-set.ts';
import { checkSensor } from '../sensors/sensor.ts';
import { SystemDrives } from './system-drives.ts';

/** The sensors on an articulated system's links. */
export abstract class SystemSensors extends SystemDrives {
  getSensors(): AnySensor[] {
    return this.storage.scene.sensors.all.filter((sensor) => sensor.getCarrier() === this);
  }

  /** Every link has one, which may be empty. */
  getSensorSet(linkName: string): SensorSet {
    const frame = this.getFrameIdxByLinkName(linkName);
    return new SensorSet(linkName, () =>
      this.getSensors().filter((sensor) => sensor.getFrameId() === frame),
    );
  }

  /** Those that are not empty. */
  getSensorSets(): SensorSet[] {
    const frames = new Set(this.getSensors().map((sensor) => sensor.getFrameId()));
    return [...frames].map((frame) => this.getSensorSet(this.tree.frames[frame].linkName));
  }

  /** It adds no mass and no shape. */
  addSensor<Type extends SensorType>(
    linkName: string,
    options: SensorOptions<Type>,
  ): SensorClasses[Type] {
    const sensor = this.#create(withDefaults(linkName, options), this.describeSensors());
    this.storage.scene.sensors.add([sensor]);
    return sensor as SensorClasses[Type];
  }

  removeSensor(sensor: AnySensor): void {
    if (!this.getSensors().includes(sensor))
      throw new Error(`${quote(sensor.getName())} is not a sensor of ${quote(this.getName())}.`);
    this.storage.scene.sensors.remove((other) => other === sensor);
  }

  /**
   * Checks these, which are the model's by default, and gives what mounts them in place of all that it has.
   * @internal
   */
  prepareSensors(models = this.model.sensors ?? []): () => void {
    const sensors = models.map((model, i) => this.#create(model, models.slice(0, i)));
    return () => {
      const ofWorld = this.storage.scene.sensors;
      ofWorld.remove((sensor) => sensor.getCarrier() === this);
      ofWorld.add(sensors);
    };
  }

  /** @internal */
  protected describeSensors(): SensorModel[] {
    return this.getSensors().map((sensor) => sensor.getProperties());
  }

  #create(model: SensorModel, others: readonly SensorModel[]): AnySensor {
    const frame = this.getFrameIdxByLinkName(model.link);
    const { body, pose: linkPose } = this.tree.frames[frame];
    return createSensor(checkSensor(model, others), { carrier: this, body, frame, linkPose });
  }
}
