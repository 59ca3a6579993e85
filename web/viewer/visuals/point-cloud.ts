import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DynamicDrawUsage,
  Points,
  PointsMaterial,
} from 'three';
import {
  checkIndex,
  checkLength,
  checkPositive,
  type Vector,
} from '../../../worker/simulation/arguments.ts';
import type { SpinningLidar } from '../../../worker/simulation/sensors/spinning-lidar.ts';
import { checkColor, checkGroups, checkSensorType, WHITE } from './arguments.ts';
import { roomFor, upload } from './capacity.ts';
import { Detectable } from './item.ts';
import { withSrgbColor } from './vertex-color.ts';

const MOST_POINTS = 2 ** 24;

/** Colours stay sRGB bytes on the GPU, since linear bytes would lose the dark shades. */
class CloudMaterial extends PointsMaterial {
  override onBeforeCompile(shader: { vertexShader: string }): void {
    shader.vertexShader = withSrgbColor(shader.vertexShader, 'color');
  }
}

/** Its box holds the points that are drawn, and not the spare room after them. */
class CloudGeometry extends BufferGeometry {
  override computeBoundingBox(): void {
    const drawn = this.attributes.position?.array.subarray(0, 3 * this.drawRange.count);
    this.boundingBox = new Box3().setFromArray(drawn ?? []);
  }
}

/**
 * Any number of points in one draw call. Either `setPoints`, or `resize`, fill `positions` and
 * `colors`, and `updatePointBuffer`. Buffers are kept, and grow only for a larger cloud.
 */
export class PointCloud extends Detectable {
  readonly #points = new Points(
    new CloudGeometry(),
    new CloudMaterial({ vertexColors: true, size: 3, sizeAttenuation: false, toneMapped: false }),
  );
  #positions = new Float32Array();
  #colors = new Float32Array();
  #count = 0;

  constructor(name = '', changed = (): void => {}) {
    super(name, changed);
    Object.assign(this.#points, { frustumCulled: false, visible: false, raycast: () => {} });
    this.root.add(this.#points);
  }

  /** x, y and z of each point, in the cloud's frame. Ask again after `resize`. */
  get positions(): Float32Array {
    return this.#positions.subarray(0, 3 * this.#count);
  }

  /** Red, green, blue and alpha of each point, from 0 to 1. Ask again after `resize`. */
  get colors(): Float32Array {
    return this.#colors.subarray(0, 4 * this.#count);
  }

  count(): number {
    return this.#count;
  }

  /** Keeps the points that fit. New ones are white, at the origin. */
  resize(count: number): void {
    checkIndex('The number of points', count, MOST_POINTS + 1);
    if (3 * count > this.#positions.length) {
      const { positions, colors } = this;
      this.#positions = new Float32Array(3 * roomFor(count));
      this.#colors = new Float32Array(4 * roomFor(count));
      this.#positions.set(positions);
      this.#colors.set(colors);
    }
    this.#positions.fill(0, 3 * this.#count, 3 * count);
    this.#colors.fill(1, 4 * this.#count, 4 * count);
    this.#count = count;
  }

  /** Copies flat arrays in and shows them. Colours in a byte array run to 255. */
  setPoints(positions: Vector, colors?: Vector): void {
    const count = checkGroups('positions', positions, 3);
    if (colors) checkLength('colors, with 4 for each point,', colors, 4 * count);
    this.resize(count);
    this.#positions.set(positions);
    if (colors instanceof Uint8Array || colors instanceof Uint8ClampedArray) {
      for (let i = 0; i < colors.length; i++) this.#colors[i] = colors[i] / 255;
    } else if (colors) this.#colors.set(colors);
    else this.colors.fill(1);
    this.updatePointBuffer();
  }

  /** Shows a lidar's last scan, whatever its source, from where the lidar then was. */
  showScan(lidar: SpinningLidar, color: Vector | string = WHITE): void {
    checkSensorType(lidar, ['spinning_lidar']);
    const [rgba, points] = [checkColor('color', color), lidar.getScan()];
    const { position, orientation } = lidar.getReadingPose();
    this.setPosition(position);
    this.setOrientation(orientation);
    this.setPoints(
      points,
      new Float32Array((4 * points.length) / 3).map((_, i) => rgba[i % 4]),
    );
  }

  clear(): void {
    this.setPoints([]);
  }

  /** Shows what `positions` and `colors` now hold, but for points that are not finite or have no alpha. */
  updatePointBuffer(): void {
    const { geometry, material } = this.#points;
    const [position, color] = this.#attributes();
    const [xyz, rgba, xyzOut, rgbaOut] = [this.positions, this.colors, position.array, color.array];
    let shown = 0;
    let translucent = false;
    for (let i = 0; i < this.#count; i++) {
      const alpha = rgba[4 * i + 3];
      if (!(alpha > 0 && Number.isFinite(xyz[3 * i] + xyz[3 * i + 1] + xyz[3 * i + 2]))) continue;
      for (let k = 0; k < 3; k++) xyzOut[3 * shown + k] = xyz[3 * i + k];
      for (let k = 0; k < 4; k++) rgbaOut[4 * shown + k] = 255 * rgba[4 * i + k];
      translucent ||= alpha < 1;
      shown++;
    }
    upload(position, shown);
    upload(color, shown);
    geometry.setDrawRange(0, shown);
    geometry.boundingBox = null;
    this.#points.visible = shown > 0;
    material.needsUpdate = material.transparent !== translucent;
    material.transparent = translucent;
    this.changed();
  }

  /** In CSS pixels, at any distance. */
  setPointSize(pixels: number): void {
    this.#points.material.size = checkPositive('The point size', pixels);
    this.changed();
  }

  getPointSize(): number {
    return this.#points.material.size;
  }

  dispose(): void {
    this.#points.geometry.dispose();
    this.#points.material.dispose();
  }

  #attributes(): BufferAttribute[] {
    const { geometry } = this.#points;
    const room = this.#positions.length / 3;
    if (geometry.attributes.position?.count !== room) {
      // The GPU's old buffers are freed only while the geometry still has them.
      geometry.dispose();
      const position = new BufferAttribute(new Float32Array(3 * room), 3);
      const color = new BufferAttribute(new Uint8ClampedArray(4 * room), 4, true);
      geometry.setAttribute('position', position.setUsage(DynamicDrawUsage));
      geometry.setAttribute('color', color.setUsage(DynamicDrawUsage));
    }
    return [geometry.attributes.position, geometry.attributes.color] as BufferAttribute[];
  }
}
