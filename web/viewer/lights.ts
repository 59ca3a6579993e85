import {
  type Camera,
  DirectionalLight,
  Group,
  HemisphereLight,
  PointLight,
  type Sphere,
  Vector3,
} from 'three';
import { paintColor } from './appearance.ts';
import type { ViewSettings } from './settings.ts';

/** three's intensity of the key light at a strength of 1. */
const KEY = 2.6;
/** Of the sky and the two fills, at an ambient of 1. */
const AMBIENT = [1.35, 1.1, 0.7];

export function direction(yaw: number, pitch: number): Vector3 {
  const level = Math.cos(pitch);
  return new Vector3(level * Math.cos(yaw), level * Math.sin(yaw), Math.sin(pitch));
}

/** A photographer's set: a key light that casts the shadows, soft light from above, and a fill each side. */
export class Lights {
  readonly #sun = new DirectionalLight();
  /** It does not fade with distance. */
  readonly #bulb = new PointLight(0xffffff, 1, 0, 0);
  readonly #ambient = [
    new HemisphereLight(0xffffff, 0x858890),
    new DirectionalLight(0xffffff),
    new DirectionalLight(0xdde8ff),
  ];
  readonly root = new Group().add(this.#sun, this.#sun.target, this.#bulb, ...this.#ambient);

  constructor() {
    const [sky, left, right] = this.#ambient;
    sky.position.set(0, 0, 1);
    left.position.set(0.1, 1, 0.25);
    right.position.set(0.35, -1, 0.3);
  }

  /** `quality` is the share of the shadow map's resolution to use. */
  set(settings: ViewSettings, quality = 1): void {
    const texels = Math.max(settings.shadowResolution * 2 ** Math.round(Math.log2(quality)), 128);
    this.#ambient.forEach((light, i) => (light.intensity = settings.ambient * AMBIENT[i]));
    this.#bulb.position.fromArray(settings.lightPosition);
    for (const light of [this.#sun, this.#bulb]) {
      const { shadow } = light;
      // A point light has six maps.
      const side = light === this.#sun ? texels : texels / 2;
      light.visible = (light === this.#sun) === (settings.light === 'directional');
      light.color = paintColor(settings.lightColor);
      light.intensity = KEY * settings.lightStrength;
      light.castShadow = settings.shadows;
      shadow.bias = -settings.shadowBias;
      shadow.intensity = settings.shadowStrength;
      shadow.radius = (settings.shadowRadiusPx * texels) / settings.shadowResolution;
      if (shadow.mapSize.x === side) continue;
      shadow.mapSize.setScalar(side);
      shadow.dispose();
      shadow.map = null;
    }
    const { shadow } = this.#bulb;
    Object.assign(shadow.camera, { near: settings.shadowNear, far: settings.shadowFar });
    shadow.camera.updateProjectionMatrix();
    shadow.normalBias = 0.03;
  }

  /** Places the shadow box. Returns how many of its radii away the shadow of what is `seen` may fall. */
  aim(settings: ViewSettings, camera: Camera, seen: Sphere): number {
    if (settings.light === 'point') return Infinity;
    const along = direction(settings.lightYaw, settings.lightPitch);
    const stretch = 1 / Math.max(Math.abs(along.z), 0.1);
    const { position, target, shadow } = this.#sun;
    let { shadowHalfSize: size, shadowNear: near, shadowFar: far } = settings;
    if (settings.shadowFit) {
      // In steps, since a map that is rescaled every frame shimmers.
      size = 1.25 ** Math.ceil(Math.log(seen.radius) / Math.log(1.25));
      [near, far] = [0, size + 2 * stretch * (size + Math.abs(seen.center.z))];
      position.copy(seen.center).addScaledVector(along, -size);
    } else if (settings.shadowPosition) position.fromArray(settings.shadowPosition);
    else {
      camera.getWorldDirection(position).multiplyScalar(settings.shadowCenterOffset);
      position.add(camera.position);
      if (settings.shadowCenter) position.fromArray(settings.shadowCenter);
      position.addScaledVector(along, -(near + far) / 2);
    }
    target.position.addVectors(position, along);
    // A wider filter reads further across a slope, and so needs more clearance.
    shadow.normalBias = ((1 + 0.6 * shadow.radius) * 2 * size) / shadow.mapSize.x;
    const box = { left: -size, right: size, bottom: -size, top: size, near, far };
    Object.assign(shadow.camera, box).updateProjectionMatrix();
    return settings.shadowFit ? stretch : Infinity;
  }

  dispose(): void {
    this.#sun.dispose();
    this.#bulb.dispose();
  }
}
