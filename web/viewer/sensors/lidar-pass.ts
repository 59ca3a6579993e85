// A lidar's ranges on the GPU: a depth picture of each face that its rays go through, and then a
// look-up for each ray, so that only the ranges are read back.
import {
  DataTexture,
  FloatType,
  Mesh,
  NoBlending,
  OrthographicCamera,
  PlaneGeometry,
  RGBAFormat,
  ShaderMaterial,
  Vector2,
  type WebGLRenderer,
} from 'three';
import { type DepthPass, floatTarget, type RangeView, readFloats } from './depth-pass.ts';
import { sortIntoFaces } from './lidar-faces.ts';

// A ray falls between pixels, so the plane that the nearest one saw is followed to it. That plane may
// end on the way, so the depth is kept within those of the four pixels around.
const fragmentShader = /* glsl */ `
  uniform highp sampler2D lookups, depths;
  uniform vec2 pixel;
  uniform float face;
  void main() {
    vec4 ray = texelFetch(lookups, ivec2(gl_FragCoord.xy), 0);
    if (ray.w != face) discard;
    vec4 nearest = texelFetch(depths, ivec2(ray.xy), 0);
    vec2 span = nearest.xx;
    for (int i = 0; i < 4; i++) {
      float depth = texelFetch(depths, ivec2(ray.xy - 0.5) + ivec2(i & 1, i >> 1), 0).x;
      if (depth > 0.0) span = vec2(min(span.x, depth), max(span.y, depth));
    }
    float inverse = 1.0 / nearest.x + dot(nearest.yz, pixel * (fract(ray.xy) - 0.5));
    float depth = 1.0 / clamp(inverse, 1.0 / span.y, 1.0 / span.x);
    gl_FragColor = vec4(nearest.x > 0.0 ? ray.z * depth : 0.0);
  }`;

/** Rays to a row of the textures that list them. */
const ROW = 1024;

export class LidarPass {
  readonly #renderer: WebGLRenderer;
  readonly #depthPass: DepthPass;
  readonly #depths = floatTarget(true);
  readonly #ranges = floatTarget(false);
  readonly #uniforms = {
    lookups: { value: null as DataTexture | null },
    depths: { value: this.#depths.texture },
    pixel: { value: new Vector2() },
    face: { value: 0 },
  };
  readonly #camera = new OrthographicCamera(-1, 1, 1, -1, -1, 1);
  readonly #sheet = new Mesh(
    new PlaneGeometry(2, 2),
    new ShaderMaterial({ fragmentShader, uniforms: this.#uniforms, blending: NoBlending }),
  );

  constructor(renderer: WebGLRenderer, depthPass: DepthPass) {
    this.#renderer = renderer;
    this.#depthPass = depthPass;
  }

  /** The distance along each unit direction, or 0. Neighbours are `spacing` radians apart. */
  measure(view: RangeView, directions: Float32Array, spacing: number): Float32Array {
    const count = directions.length / 3;
    if (count === 0) return new Float32Array();
    const [renderer, depths, uniforms] = [this.#renderer, this.#depths, this.#uniforms];
    const { windows, lookups } = sortIntoFaces(directions, spacing);
    const rows = Math.ceil(count / ROW);
    const padded = new Float32Array(4 * ROW * rows);
    padded.set(lookups);
    const texture = new DataTexture(padded, ROW, rows, RGBAFormat, FloatType);
    texture.needsUpdate = true;
    uniforms.lookups.value = texture;
    this.#ranges.setSize(ROW, rows);
    try {
      windows.forEach((rays, face) => {
        if (!rays) return;
        // It only grows, since each slice has another size.
        depths.setSize(Math.max(depths.width, rays.width), Math.max(depths.height, rays.height));
        this.#depthPass.draw(view, rays, depths, true);
        uniforms.pixel.value = rays.pixel;
        uniforms.face.value = face;
        this.#lookUp();
      });
      return readFloats(renderer, this.#ranges).subarray(0, count);
    } finally {
      texture.dispose();
    }
  }

  dispose(): void {
    const { geometry, material } = this.#sheet;
    for (const resource of [this.#depths, this.#ranges, geometry, material]) resource.dispose();
  }

  #lookUp(): void {
    const renderer = this.#renderer;
    renderer.autoClear = false;
    renderer.setRenderTarget(this.#ranges);
    renderer.render(this.#sheet, this.#camera);
    renderer.setRenderTarget(null);
    renderer.autoClear = true;
  }
}
