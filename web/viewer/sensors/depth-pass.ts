// Linear depth in a float32 target, by the same rules as the engine's rays.
import {
  Color,
  DoubleSide,
  FloatType,
  NearestFilter,
  NoBlending,
  type Object3D,
  PerspectiveCamera,
  type Points,
  type PointsMaterial,
  type Quaternion,
  type Scene,
  ShaderMaterial,
  Vector2,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import type { Pose } from '../../../worker/math/spatial.ts';
import { FARTHEST, NEAREST, place } from './lens.ts';

const vertexShader = /* glsl */ `
  uniform float pointSize;
  varying vec3 point;
  void main() {
    #include <begin_vertex>
    #include <project_vertex>
    point = vec3(mvPosition.xy, -mvPosition.z);
    gl_PointSize = pointSize;
  }`;

// Over a plane, 1 / depth is linear in the ray (u, v, 1). A rasteriser rounds corners to a fraction
// of a pixel, which is centimetres on far ground, so the exact ray is met with the triangle's plane.
const fragmentShader = /* glsl */ `
  uniform vec2 corner, pixel;
  uniform float near, far;
  uniform bool isCarrier, isRadial;
  varying vec3 point;
  void main() {
    vec3 normal = cross(dFdx(point), dFdy(point));
    float offset = dot(normal, point);
    vec2 slope = offset == 0.0 ? vec2(0.0) : normal.xy / offset;
    float shift = dot(slope, corner + pixel * gl_FragCoord.xy - point.xy / point.z) * point.z;
    // A triangle that is seen edge on has no plane worth meeting.
    float depth = abs(shift) < 0.2 ? point.z / (1.0 + shift) : point.z;

    bool isNear = (isRadial ? length(point) : depth) < near;
    if (isCarrier ? isNear || !gl_FrontFacing : isNear && isRadial) discard;
    gl_FragDepth = depth / far;
    gl_FragColor = vec4(depth, slope, 1.0);
  }`;

export interface RangeView {
  pose: Pose;
  near: number;
  far: number;
  /** What the sensor is mounted on. Rays pass out of its shapes, since housings enclose sensors. */
  carrier?: Object3D;
}

/** The rays (u, v, 1) of a picture, where u is to the right and v is up. */
export interface RayWindow {
  /** From the sensor's frame to that of a camera which looks through it. */
  turn: Quaternion;
  /** The bottom left corner, and the size of a pixel. */
  corner: Vector2;
  pixel: Vector2;
  width: number;
  height: number;
}

export function floatTarget(depthBuffer: boolean): WebGLRenderTarget {
  const filters = { minFilter: NearestFilter, magFilter: NearestFilter };
  return new WebGLRenderTarget(1, 1, { type: FloatType, depthBuffer, ...filters });
}

/** The red channel of each pixel, bottom row first. */
export function readFloats(renderer: WebGLRenderer, target: WebGLRenderTarget): Float32Array {
  const { width, height } = target;
  const values = new Float32Array(4 * width * height);
  renderer.readRenderTargetPixels(target, 0, 0, width, height, values);
  for (let i = 1; i < width * height; i++) values[i] = values[4 * i];
  return values.subarray(0, width * height);
}

/** Of the far limit. A lidar reads the pixels around each ray, which may be farther than it. */
const MARGIN = 1.25;

export class DepthPass {
  readonly #renderer: WebGLRenderer;
  readonly #scene: Scene;
  readonly #camera = new PerspectiveCamera();
  readonly #carried = new Set<Object3D>();
  readonly #uniforms = {
    corner: { value: new Vector2() },
    pixel: { value: new Vector2() },
    near: { value: 0 },
    far: { value: 1 },
    pointSize: { value: 1 },
    isCarrier: { value: false },
    isRadial: { value: false },
  };
  readonly #material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: this.#uniforms,
    side: DoubleSide,
    blending: NoBlending,
  });

  constructor(renderer: WebGLRenderer, scene: Scene) {
    this.#renderer = renderer;
    this.#scene = scene;
    this.#material.onBeforeRender = (_renderer, _scene, _camera, _geometry, object) => {
      this.#uniforms.isCarrier.value = this.#carried.has(object);
      this.#uniforms.pointSize.value = ((object as Points).material as PointsMaterial).size ?? 1;
      this.#material.uniformsNeedUpdate = true;
    };
  }

  /**
   * Fills the target's bottom left with depths, or 0, and the slopes of 1 / depth by u and v.
   * A lidar's view `isRadial`: its rays start at the distance `near`, where a camera's are blinded.
   */
  draw(view: RangeView, rays: RayWindow, target: WebGLRenderTarget, isRadial: boolean): void {
    const [renderer, scene, uniforms] = [this.#renderer, this.#scene, this.#uniforms];
    if (!renderer.extensions.has('EXT_color_buffer_float'))
      throw new Error('This device cannot render depth, since it lacks EXT_color_buffer_float.');
    uniforms.corner.value = rays.corner;
    uniforms.pixel.value = rays.pixel;
    uniforms.near.value = view.near;
    uniforms.far.value = MARGIN * Math.min(view.far, FARTHEST);
    uniforms.isRadial.value = isRadial;
    this.#aim(view.pose, rays);
    view.carrier?.traverse((part) => this.#carried.add(part));

    const { background } = scene;
    const clear = [renderer.getClearColor(new Color()), renderer.getClearAlpha()] as const;
    Object.assign(scene, { background: null, overrideMaterial: this.#material });
    renderer.shadowMap.autoUpdate = false;
    target.viewport.set(0, 0, rays.width, rays.height);
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    try {
      renderer.render(scene, this.#camera);
    } finally {
      renderer.setRenderTarget(null);
      renderer.setClearColor(...clear);
      renderer.shadowMap.autoUpdate = true;
      Object.assign(scene, { background, overrideMaterial: null });
      this.#carried.clear();
    }
  }

  dispose(): void {
    this.#material.dispose();
  }

  #aim(pose: Pose, { turn, corner, pixel, width, height }: RayWindow): void {
    const [left, bottom] = corner.clone().multiplyScalar(NEAREST);
    const [right, top] = [left + NEAREST * pixel.x * width, bottom + NEAREST * pixel.y * height];
    // The shader does the far clipping: this far plane is too many times the near one to be exact.
    const far = Math.max(2 * this.#uniforms.far.value, 1);
    this.#camera.projectionMatrix.makePerspective(left, right, top, bottom, NEAREST, far);
    place(this.#camera, pose, turn);
  }
}
