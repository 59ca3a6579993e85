import { quote } from '../../formats/problem.ts';
import { sensorFault } from '../../formats/sensors/sensor-fault.ts';
import type { Noise, SensorModel } from '../../formats/sensors/sensor-model.ts';
import { compose, matrixFromQuat, type Pose } from '../../math/spatial.ts';
import { checkChoice, checkNumber, checkPose } from '../arguments.ts';
import { poseOf } from '../body-access.ts';
import type { TreeStorage } from '../tree-storage.ts';
import type { WorldObject } from '../world-object.ts';
import { Cadence } from './cadence.ts';
import { advance, captureOf, finishedCapture, type Capture, type Work } from './capture.ts';
import { noiseField, seedOf, type NoiseField } from './noise.ts';
import { Snapshot, type SnapshotPlan } from './snapshot.ts';

/** Who makes the readings: the engine's rays, a viewer's renderer, or the caller. */
export type MeasurementSource = 'engine' | 'viewer' | 'manual';

/** When a reading was taken, and where the sensor then was in the world. */
export interface Moment {
  time: number;
  pose: Pose;
}

/** Where on a robot a sensor's link is. */
export interface Mount {
  carrier: WorldObject;
  body: number;
  frame: number;
  /** In the body's frame. */
  linkPose: Pose;
}

const SOURCES = { engine: true, viewer: true, manual: true };

export function checkSensor<Model extends SensorModel>(
  model: Model,
  others?: readonly SensorModel[],
): Model {
  const fault = sensorFault(model, others);
  if (fault) throw new RangeError(`The sensor ${quote(String(model.name))}: ${fault}.`);
  return { ...structuredClone(model), origin: checkPose(model.origin) };
}

/**
 * What every sensor has: a place, a rate and a last reading. An update only takes a snapshot, so a
 * sensor that nobody reads costs next to nothing, and a late reader still gets what was there then.
 */
export abstract class Sensor<Model extends SensorModel = SensorModel, Reading = unknown> {
  /** @internal */
  protected model: Model;
  /** @internal */
  protected readonly mount: Mount;
  /**
   * Called when there is a new reading, which may be inside a step.
   * @internal
   */
  onReading?: () => void;
  /**
   * Whether whoever set that has a use for a reading now.
   * @internal
   */
  isWanted?: () => boolean;
  /** @internal */
  readonly cadence: Cadence;
  readonly #poseInBody: Pose;
  #source: MeasurementSource = 'engine';
  #updates = 0;
  #version = 0;
  #stamp = -1;
  #isDue = false;
  #isStampedByHand = false;
  /** Of the last update, unless the reading was set since. */
  #snapshot?: Snapshot;
  #reading?: Reading;
  #readingPose?: Pose;
  #isWatched = false;
  #isMounted = true;

  /** @internal */
  constructor(model: Model, mount: Mount) {
    this.model = model;
    this.mount = mount;
    this.#poseInBody = compose(mount.linkPose, model.origin);
    this.cadence = new Cadence(model.updateRate);
  }

  getName(): string {
    return this.model.name;
  }

  getType(): Model['type'] {
    return this.model.type;
  }

  /** All its settings, as plain data that `addSensor` takes. */
  getProperties(): Model {
    return structuredClone(this.model);
  }

  /** The robot that it is on. */
  getCarrier(): WorldObject {
    return this.mount.carrier;
  }

  /** The index of its link's frame in that robot. */
  getFrameId(): number {
    return this.mount.frame;
  }

  /** In Hz. */
  getUpdateRate(): number {
    return this.model.updateRate;
  }

  setUpdateRate(updateRate: number): void {
    this.model = checkSensor({ ...this.model, updateRate });
    this.cadence.setRate(updateRate);
  }

  /** It holds from the next reading that is worked out. */
  setNoiseSeed(seed: number): void {
    this.model = checkSensor({ ...this.model, seed });
  }

  getMeasurementSource(): MeasurementSource {
    return this.#source;
  }

  /** With any but `engine`, the world leaves the reading alone. */
  setMeasurementSource(source: MeasurementSource): void {
    checkChoice('The measurement source', source, SOURCES);
    if (source === this.#source) return;
    // The last reading outlives the count of updates that its noise comes from.
    this.preserve();
    this.#source = source;
    this.#isDue = this.#isStampedByHand = false;
  }

  /** Whether the time for an update has come since a viewer, or the caller, last set the reading. */
  isDue(): boolean {
    return this.#isDue;
  }

  /** The world's time at the reading. Negative until there is one. */
  getUpdateTimeStamp(): number {
    this.#watch();
    return this.#stamp;
  }

  /** From then on, setting a reading leaves its stamp alone. */
  setUpdateTimeStamp(seconds: number): void {
    this.#watch();
    this.#stamp = checkNumber('The time stamp', seconds);
    this.#isStampedByHand = true;
  }

  /** Does nothing, since the getters of its pose are never out of date. */
  updatePose(): void {}

  /** In the world, now. */
  getPose(): Pose {
    return compose(poseOf(this.storage.posedBodies[this.mount.body]), this.#poseInBody);
  }

  /** In the world, at the reading. */
  getReadingPose(): Pose {
    this.#watch();
    this.#readingPose ??= this.#snapshot?.visit(() => this.getPose());
    return structuredClone(this.#readingPose) ?? this.getPose();
  }

  getPosition(): Float64Array {
    return Float64Array.from(this.getPose().position);
  }

  /** A quaternion, w x y z. */
  getOrientation(): Float64Array {
    return Float64Array.from(this.getPose().orientation);
  }

  /** In the frame of the moving body that carries it. */
  getFramePosition(): Float64Array {
    return Float64Array.from(this.#poseInBody.position);
  }

  /** A row-major rotation matrix, in that same frame. */
  getFrameOrientation(): Float64Array {
    return Float64Array.from(matrixFromQuat(this.#poseInBody.orientation));
  }

  /** In its link's frame. */
  getPosInSensorFrame(): Float64Array {
    return Float64Array.from(this.model.origin.position);
  }

  /** A row-major rotation matrix, in its link's frame. */
  getOriInSensorFrame(): Float64Array {
    return Float64Array.from(matrixFromQuat(this.model.origin.orientation));
  }

  /**
   * Changes with each new reading.
   * @internal
   */
  get version(): number {
    return this.#version;
  }

  /**
   * When its cadence says so, with the seconds that the update covers.
   * @internal
   */
  update(seconds: number): void {
    this.#updates++;
    this.turn(seconds);
    this.#isDue = this.#source !== 'engine';
    if (this.#isDue) return;
    this.#expose();
    this.onReading?.();
  }

  /**
   * The last reading, for a caller that cannot wait for all of it. A lidar's is a whole turn.
   * @internal
   */
  capture(): Capture<Reading> | undefined {
    this.#renew();
    if (!this.#snapshot?.plan.holds())
      return this.#reading && finishedCapture(this.#stamp, this.#reading);
    const work = this.measure(this.#updates, true);
    return captureOf(this.#stamp, this.#snapshot.copy(), work, () => this.#isMounted);
  }

  /**
   * Works out the reading while its snapshot still holds, if anyone has ever shown interest.
   * @internal
   */
  preserve(): void {
    if (this.#isWatched && this.#snapshot?.plan.holds()) this.read();
  }

  /** @internal */
  unmount(): void {
    this.#isMounted = false;
    this.#snapshot = undefined;
  }

  /**
   * Its part of a saved state.
   * @internal
   */
  save(): number[] {
    const snapshot = this.#snapshot?.plan.holds() ? this.#snapshot.values : [];
    return [this.cadence.wait, this.#updates, this.#stamp, ...snapshot];
  }

  /**
   * With nothing, it starts afresh. A reading that the engine did not make is left alone.
   * @internal
   */
  restore([wait, updates = 0, stamp = -1, ...values]: readonly number[]): void {
    this.cadence.wait = wait ?? this.cadence.period;
    this.#updates = updates;
    if (this.#source !== 'engine') return;
    const plan = this.plan();
    const fits = values.length === plan.cells.length;
    this.#replace(stamp, fits ? new Snapshot(this.storage.scene, plan, values) : undefined);
    if (!fits && stamp >= 0) this.#expose();
  }

  /** @internal */
  protected get storage(): TreeStorage {
    if (this.#isMounted) return this.mount.carrier.storage;
    throw new Error(`The sensor ${quote(this.model.name)} has been removed.`);
  }

  /**
   * What a snapshot must hold.
   * @internal
   */
  protected plan(): SnapshotPlan {
    return this.storage.scene.sensors.scenery;
  }

  /**
   * Moves whatever moves inside it, by the seconds that an update covers.
   * @internal
   */
  protected turn(_seconds: number): void {}

  /**
   * Takes the reading. Each piece of the work is run with the world as it was at the update.
   * @internal
   */
  protected abstract measure(update: number, whole: boolean): Work<Reading>;

  /** @internal */
  protected noise(noise: Noise | undefined, update = this.#updates): NoiseField {
    return noiseField(noise, seedOf(this.model), update);
  }

  /**
   * Nothing before the first.
   * @internal
   */
  protected read(): Reading | undefined {
    this.#watch();
    if (this.#reading || !this.#snapshot) return this.#reading;
    this.#snapshot.visit(() => {
      this.#readingPose = this.getPose();
      this.#reading = advance(this.measure(this.#updates, false));
    });
    return this.#reading;
  }

  /** @internal */
  protected write(reading: Reading, moment?: Moment): void {
    const pose = moment ? checkPose(moment.pose) : this.getPose();
    const now = this.#isStampedByHand ? this.#stamp : this.storage.scene.settings.time;
    this.#replace(moment ? checkNumber('The time', moment.time) : now);
    this.#reading = reading;
    this.#readingPose = pose;
    this.#isDue = false;
    this.onReading?.();
  }

  #expose(): void {
    const { scene } = this.storage;
    const snapshot = this.#snapshot?.plan.holds()
      ? this.#snapshot
      : new Snapshot(scene, this.plan());
    snapshot.take();
    this.#replace(scene.settings.time, snapshot);
  }

  #replace(stamp: number, snapshot?: Snapshot): void {
    this.#stamp = stamp;
    this.#snapshot = snapshot;
    this.#reading = this.#readingPose = undefined;
    this.#version++;
  }

  #watch(): void {
    this.#renew();
    this.#isWatched = true;
  }

  /** If the scene was reshaped before anyone had looked, the update is made again, at the present time. */
  #renew(): void {
    if (this.#reading || !this.#snapshot || this.#snapshot.plan.holds()) return;
    if (this.#source === 'engine') this.#expose();
    else this.#replace(-1);
  }
}
