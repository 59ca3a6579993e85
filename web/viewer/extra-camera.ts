import {
  type Material,
  PerspectiveCamera,
  type Texture,
  Vector3,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { checkVec3, type Vector } from '../../worker/simulation/arguments.ts';
import { checkSide, pictureTarget, type ReadOptions, readPicture } from './picture.ts';
import { aimCamera, type ViewCamera } from './rig.ts';

/** What one picture has in it. All are on by default. */
export interface CameraSwitches {
  shadows: boolean;
  /** Coordinate frames and frustums. */
  frames: boolean;
  pointClouds: boolean;
  /** The grid, the selection and the markers. Without them the ground is tiled. */
  overlays: boolean;
  /** Every surface is drawn with this, such as a `ShaderMaterial`, and there are no overlays. */
  material: Material | null;
}

export interface ExtraCameraOptions extends Partial<CameraSwitches> {
  /** In pixels; 300 by default. */
  width?: number;
  height?: number;
  /** By default a perspective one, with a vertical field of 45°. */
  camera?: ViewCamera;
}

type Draw = (focus: Vector3, target: WebGLRenderTarget) => void;

/** Another view of a viewer's scene. It is drawn off screen, when it is asked for. */
export class ExtraCamera implements CameraSwitches {
  shadows = true;
  frames = true;
  pointClouds = true;
  overlays = true;
  material: Material | null = null;
  readonly camera: ViewCamera;
  readonly #target = pictureTarget();
  readonly #renderer: WebGLRenderer;
  readonly #draw: Draw;
  /** How far ahead the grid is centred. */
  #distance = 10;

  /** @internal */
  constructor(
    renderer: WebGLRenderer,
    { width = 300, height = 300, camera, ...switches }: ExtraCameraOptions,
    draw: Draw,
  ) {
    this.#renderer = renderer;
    this.#draw = draw;
    this.camera = camera ?? new PerspectiveCamera(45, 1, 0.01, 1000);
    Object.assign(this, switches);
    this.setSize(width, height);
  }

  get width(): number {
    return this.#target.width;
  }

  get height(): number {
    return this.#target.height;
  }

  setSize(width: number, height: number): void {
    this.#target.setSize(checkSide('width', width), checkSide('height', height));
    if (this.camera instanceof PerspectiveCamera) this.camera.aspect = this.width / this.height;
    this.camera.updateProjectionMatrix();
  }

  lookAt(eye: Vector, target: Vector): void {
    const [from, to] = checkSight(eye, target);
    this.#distance = from.distanceTo(to);
    aimCamera(this.camera, from, to);
  }

  /** Draws the scene as it is now. The texture holds sRGB bytes. */
  render(): Texture {
    const ahead = this.camera.getWorldDirection(new Vector3()).multiplyScalar(this.#distance);
    this.#draw(ahead.add(this.camera.position), this.#target);
    return this.#target.texture;
  }

  /** Draws, and returns RGBA bytes. */
  readPixels(options: ReadOptions = {}): Uint8Array {
    this.render();
    return readPicture(this.#renderer, this.#target, options);
  }

  dispose(): void {
    this.#target.dispose();
  }
}

export function checkSight(eye: Vector, target: Vector): [Vector3, Vector3] {
  const from = new Vector3(...checkVec3('eye', eye));
  const to = new Vector3(...checkVec3('target', target));
  if (from.equals(to)) throw new RangeError('A camera cannot look at the point where it is.');
  return [from, to];
}
