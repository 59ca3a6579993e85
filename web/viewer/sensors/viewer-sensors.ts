import type { Object3D, Texture } from 'three';
import type { SensorType } from '../../../worker/formats/sensors/sensor-model.ts';
import { checkLength } from '../../../worker/simulation/arguments.ts';
import type { DepthCamera } from '../../../worker/simulation/sensors/depth-camera.ts';
import type { RgbCamera } from '../../../worker/simulation/sensors/rgb-camera.ts';
import type { AnySensor } from '../../../worker/simulation/sensors/sensor-set.ts';
import type { SpinningLidar } from '../../../worker/simulation/sensors/spinning-lidar.ts';
import { readPicture } from '../picture.ts';
import { checkSensorType, checkSwitch } from '../visuals/arguments.ts';
import { type SensedScene, SensorRenderer, swapRedAndBlue } from './sensor-renderer.ts';

type Optical = RgbCamera | DepthCamera | SpinningLidar;

const OPTICAL: SensorType[] = ['rgb', 'depth', 'spinning_lidar'];

export interface SensorHost extends SensedScene {
  /** Of the world that is shown. */
  sensors(): readonly AnySensor[];
  /** Brings the scene up to date with that world, and gives what draws the sensor's robot. */
  prepare(sensor: AnySensor): Object3D | undefined;
}

export interface ImageOptions<Buffer> {
  /** Is filled and returned. */
  into?: Buffer;
  /** True by default, which puts the top row first. */
  flipVertical?: boolean;
}

function checkBuffer<Buffer extends Uint8Array | Float32Array>(
  into: Buffer | undefined,
  Kind: new (length: number) => Buffer,
  length: number,
): Buffer {
  if (into === undefined) return new Kind(length);
  if (!(into instanceof Kind)) throw new TypeError(`into must be a ${Kind.name}.`);
  checkLength('into', into, length);
  return into;
}

/** The measurement source 'viewer': readings drawn from the meshes and textures that a viewer shows. */
export class ViewerSensors {
  /** @internal */
  readonly renderer: SensorRenderer;
  readonly #host: SensorHost;
  readonly #ignoringCarrier = new WeakSet<AnySensor>();

  /** @internal */
  constructor(host: SensorHost) {
    this.#host = host;
    this.renderer = new SensorRenderer(host);
  }

  /** Renders each sensor whose source is 'viewer' and whose update is due. `Viewer.update` calls it. */
  refresh(): void {
    for (const sensor of this.#host.sensors()) {
      const isOurs = sensor.getMeasurementSource() === 'viewer';
      if (!isOurs || !sensor.isDue() || this.renderer.isLost) continue;
      try {
        this.render(sensor as Optical);
      } catch (error) {
        // It would stay due, and stop every frame after this one.
        if (!this.renderer.isLost) sensor.setMeasurementSource('engine');
        throw error;
      }
    }
  }

  /** Gives the sensor a reading now. If its source is 'viewer', it adds its noise. */
  render(sensor: Optical, { flipVertical = true } = {}): void {
    const type = checkSensorType(sensor, OPTICAL);
    if (type === 'rgb') {
      const camera = sensor as RgbCamera;
      camera.setImageBuffer(swapRedAndBlue(this.readImage(camera, { flipVertical })));
    } else if (type === 'depth') {
      const camera = sensor as DepthCamera;
      camera.setDepthArray(this.readDepth(camera, { flipVertical }));
    } else {
      const lidar = sensor as SpinningLidar;
      lidar.setScan(this.readScan(lidar));
    }
  }

  /** RGBA bytes, with no noise. The sensor is left alone. */
  readImage(camera: RgbCamera, { into, flipVertical }: ImageOptions<Uint8Array> = {}): Uint8Array {
    const view = this.#viewOf(camera, 'rgb');
    const pixels = checkBuffer<Uint8Array>(into, Uint8Array, 4 * view.width * view.height);
    const target = this.renderer.drawColors(view);
    return readPicture(this.#host.renderer, target, { into: pixels, flipVertical });
  }

  /** Metres along x, with no noise, and NaN out of range. The sensor is left alone. */
  readDepth(
    camera: DepthCamera,
    { into, flipVertical = true }: ImageOptions<Float32Array> = {},
  ): Float32Array {
    const view = this.#viewOf(camera, 'depth');
    const depths = checkBuffer<Float32Array>(into, Float32Array, view.width * view.height);
    this.renderer.readDepths(view, depths, flipVertical);
    return depths;
  }

  /** With no read-back. Its red channel is float32 metres along x, or 0, until the next depth picture. */
  renderDepthTexture(camera: DepthCamera): Texture {
    return this.renderer.drawDepths(this.#viewOf(camera, 'depth'));
  }

  /** Points as `getScan` has them, with no noise: of the lidar's sweep, or of a full turn. */
  readScan(lidar: SpinningLidar, { fullTurn = false } = {}): Float32Array {
    const view = this.#viewOf(lidar, 'spinning_lidar');
    const all = lidar.getYaws();
    const { first, count } = lidar.getSweep();
    const yaws = fullTurn ? all : all.slice(0, count).map((_, i) => all[(first + i) % all.length]);
    return this.renderer.readScan(view, yaws, lidar.getPitches());
  }

  /** Whether a sensor sees through the whole robot that carries it. At first it does not. */
  setIgnoreCarrier(sensor: Optical, ignore: boolean): void {
    checkSensorType(sensor, OPTICAL);
    this.#ignoringCarrier[checkSwitch('ignore', ignore) ? 'add' : 'delete'](sensor);
  }

  #viewOf<Sensor extends Optical>(sensor: Sensor, type: ReturnType<Sensor['getType']>) {
    checkSensorType(sensor, [type]);
    if (!this.#host.sensors().includes(sensor))
      throw new Error(
        `The sensor "${sensor.getName()}" is not in the world that this viewer shows.`,
      );
    return {
      ...(sensor.getProperties() as ReturnType<Sensor['getProperties']>),
      pose: sensor.getPose(),
      carrier: this.#host.prepare(sensor),
      ignoresCarrier: this.#ignoringCarrier.has(sensor),
    };
  }
}
