// Depth of field and gamma, in one pass over a finished picture.
import {
  DepthTexture,
  Matrix4,
  type Scene,
  ShaderMaterial,
  Vector2,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { FullScreenQuad } from 'three/addons/postprocessing/Pass.js';
import { pictureTarget } from './picture.ts';
import type { ViewCamera } from './rig.ts';

const vertexShader = /* glsl */ `
  varying vec2 place;
  void main() {
    place = uv;
    gl_Position = vec4(position.xy, 0.0, 1.0);
  }`;

const fragmentShader = /* glsl */ `
  uniform sampler2D colors, depths;
  uniform mat4 unproject;
  uniform vec2 blur;
  uniform float gamma, focusDistance, focusRange;
  varying vec2 place;
  const int TAPS = 24;
  const float GOLDEN_ANGLE = 2.39996;

  // From 0 where it is sharp, to 1.
  float confusion(vec2 at) {
    vec4 point = unproject * vec4(0.0, 0.0, 2.0 * textureLod(depths, at, 0.0).x - 1.0, 1.0);
    return clamp(abs(-point.z / point.w - focusDistance) / focusRange - 1.0, 0.0, 1.0);
  }

  void main() {
    vec4 sum = vec4(texture2D(colors, place).rgb, 1.0);
    float own = blur.x > 0.0 ? confusion(place) : 0.0;
    for (int i = 0; i < TAPS && own > 0.0; i++) {
      // A sunflower's spiral covers the disc evenly.
      float radius = own * sqrt((float(i) + 0.5) / float(TAPS));
      float angle = GOLDEN_ANGLE * float(i);
      vec2 at = place + radius * blur * vec2(cos(angle), sin(angle));
      // A point counts only if its own blur reaches this far, so what is sharp has no halo.
      sum += min(confusion(at) / radius, 1.0) * vec4(textureLod(colors, at, 0.0).rgb, 1.0);
    }
    gl_FragColor = vec4(pow(sum.rgb / sum.a, vec3(1.0 / gamma)), 1.0);
  }`;

export interface EffectSettings {
  gamma: number;
  focusDistance: number;
  focusRange: number;
  /** The blur's radius as a share of the picture's height. */
  blur: number;
}

export class Effects {
  readonly #picture = pictureTarget({ depthTexture: new DepthTexture(1, 1) });
  readonly #uniforms = {
    colors: { value: this.#picture.texture },
    depths: { value: this.#picture.depthTexture },
    unproject: { value: new Matrix4() },
    blur: { value: new Vector2() },
    gamma: { value: 1 },
    focusDistance: { value: 1 },
    focusRange: { value: 1 },
  };
  readonly #quad = new FullScreenQuad(
    new ShaderMaterial({ vertexShader, fragmentShader, uniforms: this.#uniforms }),
  );

  /** Into the renderer's present target. */
  draw(renderer: WebGLRenderer, scene: Scene, camera: ViewCamera, settings: EffectSettings): void {
    if (settings.gamma === 1 && settings.blur === 0) return renderer.render(scene, camera);
    const target: WebGLRenderTarget | null = renderer.getRenderTarget();
    const { width, height } = target ?? renderer.domElement;
    this.#picture.setSize(width, height);
    renderer.setRenderTarget(this.#picture);
    renderer.render(scene, camera);

    const uniforms = this.#uniforms;
    uniforms.unproject.value.copy(camera.projectionMatrixInverse);
    uniforms.blur.value.set((settings.blur * height) / width, settings.blur);
    for (const name of ['gamma', 'focusDistance', 'focusRange'] as const)
      uniforms[name].value = settings[name];
    renderer.setRenderTarget(target);
    this.#quad.render(renderer);
  }

  dispose(): void {
    this.#picture.dispose();
    this.#quad.material.dispose();
    this.#quad.dispose();
  }
}
