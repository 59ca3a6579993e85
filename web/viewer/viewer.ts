import { Color, HemisphereLight, PerspectiveCamera, Scene, WebGLRenderer } from 'three';
import { OVERLAY } from './layers.ts';
import { Visuals } from './visuals/visuals.ts';

export interface ViewerOptions {
  /** In CSS pixels; 300 by default. */
  width?: number;
  height?: number;
}

/** Draws into a canvas of its own, which need not be in the page. */
export class Viewer {
  readonly renderer = new WebGLRenderer({ antialias: true });
  readonly canvas = this.renderer.domElement;
  readonly scene = new Scene();
  readonly visuals = new Visuals();
  readonly camera = new PerspectiveCamera(45, 1, 0.01, 1000);
  #stale = true;

  constructor({ width = 300, height = 300 }: ViewerOptions = {}) {
    this.renderer.setSize(width, height);
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.camera.layers.enable(OVERLAY);
    this.camera.up.set(0, 0, 1);
    this.lookAt([5, 4, 5], [0, 0, 0]);
    const sky = new HemisphereLight(0xffffff, 0x858890, 3);
    sky.position.set(0, 0, 1);
    this.scene.background = new Color(0x1b1e24);
    this.scene.add(sky, this.visuals.root);
    this.visuals.onChange(() => this.invalidate());
  }

  lookAt(eye: ArrayLike<number>, target: ArrayLike<number>): void {
    this.camera.position.fromArray(eye);
    this.camera.lookAt(target[0], target[1], target[2]);
    this.invalidate();
  }

  invalidate(): void {
    this.#stale = true;
  }

  /** Draws, if anything has changed. Returns whether it did. */
  update(): boolean {
    if (!this.#stale) return false;
    this.#stale = false;
    this.renderer.render(this.scene, this.camera);
    return true;
  }

  /** The view as RGBA, top row first. */
  readPixels(): Uint8Array {
    const { width, height } = this.canvas;
    this.renderer.render(this.scene, this.camera);
    const context = new OffscreenCanvas(width, height).getContext('2d')!;
    context.drawImage(this.canvas, 0, 0);
    return new Uint8Array(context.getImageData(0, 0, width, height).data.buffer);
  }

  dispose(): void {
    this.visuals.clear();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }
}
