// What a sensor at a pose would see. It takes plain data, since the sensor may be in another thread.
import {
  type Material,
  type Mesh,
  FrontSide,
  type Object3D,
  PerspectiveCamera,
  type Scene,
  type Texture,
  Vector2,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { flipRows, pictureTarget } from '../picture.ts';
import type { ViewSettings } from '../settings.ts';
import { DepthPass, floatTarget, type RangeView, readFloats } from './depth-pass.ts';
import { AHEAD, aimLens, type Intrinsics } from './lens.ts';
import { LidarPass } from './lidar-pass.ts';

export interface SensedScene {
  renderer: WebGLRenderer;
  /** Its layer 0 is the world. */
  scene: Scene;
  /** Draws that layer, lit. */
  drawColors(
    camera: PerspectiveCamera,
    target: WebGLRenderTarget,
    look?: Partial<ViewSettings>,
  ): void;
}

export interface SensorView extends RangeView {
  ignoresCarrier?: boolean;
}

export type CameraView = SensorView & Intrinsics;

/** A camera in a housing would otherwise see the inside of it. Returns the function that undoes this. */
function cullInsides(carrier: Object3D | undefined): () => void {
  const sides = new Map<Material, Material['side']>();
  carrier?.traverse((part) => {
    const material = (part as Partial<Mesh<never, Material>>).material;
    if (material && material.side !== FrontSide) sides.set(material, material.side);
  });
  for (const material of sides.keys())
    Object.assign(material, { side: FrontSide, needsUpdate: true });
  return () =>
    sides.forEach((side, material) => Object.assign(material, { side, needsUpdate: true }));
}

export class SensorRenderer {
  readonly #host: SensedScene;
  readonly #camera = new PerspectiveCamera();
  readonly #colors = pictureTarget();
  readonly #depths = floatTarget(true);
  readonly #depthPass: DepthPass;
  readonly #lidarPass: LidarPass;

  constructor(host: SensedScene) {
    this.#host = host;
    this.#depthPass = new DepthPass(host.renderer, host.scene);
    this.#lidarPass = new LidarPass(host.renderer, this.#depthPass);
  }

  get isLost(): boolean {
    return this.#host.renderer.getContext().isContextLost();
  }

  /** The target holds sRGB bytes, until the next call. */
  drawColors(view: CameraView, look?: Partial<ViewSettings>): WebGLRenderTarget {
    this.#fit(this.#colors, view);
    const restore = cullInsides(view.carrier);
    try {
      const camera = aimLens(view, view.pose, this.#camera);
      this.#shoot(view, () => this.#host.drawColors(camera, this.#colors, look));
    } finally {
      restore();
    }
    return this.#colors;
  }

  /** Draws now, and does not make the page wait for the GPU. The top row is first. */
  async readBgraLater(view: CameraView, look: Partial<ViewSettings>): Promise<Uint8Array> {
    const { width, height } = view;
    const [target, pixels] = [this.drawColors(view, look), new Uint8Array(4 * width * height)];
    await this.#host.renderer.readRenderTargetPixelsAsync(target, 0, 0, width, height, pixels);
    this.#checkContext();
    return swapRedAndBlue(flipRows(pixels, height));
  }

  /** Its red channel holds metres along the sensor's x, or 0, until the next call. */
  drawDepths(view: CameraView): Texture {
    const { width, height, horizontalFov } = view;
    const pixel = new Vector2().setScalar((2 * Math.tan(horizontalFov / 2)) / width);
    const corner = new Vector2(-width / 2, -height / 2).multiply(pixel);
    const rays = { turn: AHEAD, corner, pixel, width, height };
    this.#fit(this.#depths, view);
    this.#shoot(view, () => this.#depthPass.draw(view, rays, this.#depths, false));
    return this.#depths.texture;
  }

  /** NaN where there is nothing in range. */
  readDepths(view: CameraView, into: Float32Array, topFirst: boolean): void {
    const { width, height, near, far } = view;
    this.drawDepths(view);
    const depths = readFloats(this.#host.renderer, this.#depths);
    for (let row = 0; row < height; row++) {
      const from = width * (topFirst ? height - 1 - row : row);
      for (let i = 0; i < width; i++) {
        const depth = depths[from + i];
        into[width * row + i] = depth > 0 && depth >= near && depth <= far ? depth : NaN;
      }
    }
  }

  /** The hits in the sensor's frame, flat, with yaw as the outer loop. */
  readScan(view: SensorView, yaws: Float64Array, pitches: Float64Array): Float32Array {
    const points = new Float32Array(3 * yaws.length * pitches.length);
    const rows = Array.from(pitches, (pitch) => [Math.cos(pitch), Math.sin(pitch)]);
    let end = 0;
    for (const yaw of yaws) {
      const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
      for (const [level, rise] of rows) {
        points[end++] = level * cos;
        points[end++] = level * sin;
        points[end++] = rise;
      }
    }
    const steps = [yaws, pitches].map(([first, second]) => Math.abs(second - first) || Infinity);
    const ranges = this.#shoot(view, () =>
      this.#lidarPass.measure(view, points, Math.min(...steps)),
    );
    end = 0;
    ranges.forEach((range, i) => {
      if (!(range > 0 && range >= view.near && range <= view.far)) return;
      for (let k = 0; k < 3; k++) points[end++] = range * points[3 * i + k];
    });
    return points.slice(0, end);
  }

  dispose(): void {
    for (const part of [this.#colors, this.#depths, this.#depthPass, this.#lidarPass])
      part.dispose();
  }

  #fit(target: WebGLRenderTarget, { width, height }: Intrinsics): void {
    const most = this.#host.renderer.capabilities.maxTextureSize;
    if (Math.max(width, height) > most)
      throw new RangeError(
        `This device draws at most ${most} pixels a side, not ${width} × ${height}.`,
      );
    target.setSize(width, height);
  }

  #checkContext(): void {
    if (this.isLost)
      throw new Error('The WebGL context is lost, so there is no reading until it comes back.');
  }

  #shoot<T>({ carrier, ignoresCarrier }: SensorView, draw: () => T): T {
    this.#checkContext();
    const hidden = ignoresCarrier && carrier?.visible ? carrier : undefined;
    if (hidden) hidden.visible = false;
    try {
      return draw();
    } finally {
      if (hidden) hidden.visible = true;
    }
  }
}

/** In place. It turns RGBA into BGRA, and back. */
export function swapRedAndBlue(pixels: Uint8Array): Uint8Array {
  for (let at = 0; at < pixels.length; at += 4) {
    const red = pixels[at];
    pixels[at] = pixels[at + 2];
    pixels[at + 2] = red;
  }
  return pixels;
}
