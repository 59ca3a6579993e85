import {
  FogExp2,
  Scene,
  type Vector2,
  Vector3,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { paintColor } from './appearance.ts';
import { Effects } from './effects.ts';
import type { CameraSwitches } from './extra-camera.ts';
import { Ground } from './ground.ts';
import { HELPER, OVERLAY } from './layers.ts';
import { Lights } from './lights.ts';
import { type PickedMesh, Picker } from './picker.ts';
import type { ViewCamera } from './rig.ts';
import { DEFAULT_SETTINGS, type ViewSettings } from './settings.ts';
import type { Stage } from './stage.ts';
import type { Visuals } from './visuals/visuals.ts';

/** In metres: how far ahead of a robot's camera a fitted shadow box is centred. */
const SENSOR_FOCUS = 4;

export interface Shot {
  camera: ViewCamera;
  focus: Vector3;
  /** Null is the canvas. */
  target: WebGLRenderTarget | null;
}

/**
 * Draws the stage with its ground and lights. What only a person should see is put on for each
 * picture and taken off again, so between pictures layer 0 of `scene` is the world as it is.
 */
export class Painter {
  readonly scene = new Scene();
  readonly #renderer: WebGLRenderer;
  readonly #stage: Stage;
  readonly #visuals: Visuals;
  readonly #picker: Picker;
  readonly #ground = new Ground();
  readonly #lights = new Lights();
  readonly #effects = new Effects();
  readonly #fog = new FogExp2(0);
  #settings = DEFAULT_SETTINGS;

  constructor(renderer: WebGLRenderer, stage: Stage, visuals: Visuals) {
    this.#renderer = renderer;
    this.#stage = stage;
    this.#visuals = visuals;
    this.#picker = new Picker(renderer, this.scene);
    renderer.shadowMap.enabled = true;
    this.scene.add(stage.root, visuals.root, this.#ground.root, this.#lights.root);
  }

  /** After a change of these, or of the stage's contents. */
  set(settings: ViewSettings): void {
    this.#settings = settings;
    this.scene.background = this.#fog.color = paintColor(settings.background);
    this.#fog.density = settings.fogDensity;
    this.scene.fog = settings.fogDensity > 0 ? this.#fog : null;
    this.#ground.show(this.#stage, settings);
    this.#lights.set(settings);
  }

  /** After the stage or the view has moved. */
  place(focus: Vector3): void {
    this.#ground.place(this.#stage, focus);
  }

  /** The main view, `height` CSS pixels high. A `quality` below 1 is quicker. */
  drawView(shot: Shot, height: number, quality: number): void {
    const { camera, focus, target } = shot;
    const { gamma, depthOfField, focusDistance, focusRange, blurRadiusPx } = this.#settings;
    if (this.#settings.pickBuffer)
      return this.#dressed(true, () => this.#picker.show(camera, target));
    this.#lights.set(this.#settings, quality);
    this.#shoot(shot, true, () =>
      this.#effects.draw(this.#renderer, this.scene, camera, {
        gamma,
        focusRange,
        focusDistance: focusDistance ?? camera.position.distanceTo(focus),
        blur: depthOfField && quality === 1 ? blurRadiusPx / height : 0,
      }),
    );
  }

  drawExtra(
    shot: Shot,
    { shadows, frames, pointClouds, overlays, material }: CameraSwitches,
  ): void {
    const { scene } = this;
    const hidden = [frames ? [] : this.#visuals.frames, pointClouds ? [] : this.#visuals.clouds]
      .flat()
      .filter(({ visible }) => visible);
    const dressed = overlays && !material;
    shot.camera.layers.enable(OVERLAY);
    shot.camera.layers[dressed ? 'enable' : 'disable'](HELPER);
    // With no strength, where switching shadows off would compile every shader again.
    this.#lights.set({ ...this.#settings, ...(!shadows && { shadowStrength: 0 }) });
    for (const group of hidden) group.visible = false;
    scene.overrideMaterial = material;
    try {
      this.#shoot(shot, dressed, () => this.#renderer.render(scene, shot.camera));
    } finally {
      scene.overrideMaterial = null;
      for (const group of hidden) group.visible = true;
      this.#lights.set(this.#settings);
    }
  }

  /** What a robot's camera sees. `look` takes the place of some settings. */
  drawSensor(camera: ViewCamera, target: WebGLRenderTarget, look?: Partial<ViewSettings>): void {
    const settings = this.#settings;
    const focus = camera.localToWorld(new Vector3(0, 0, -SENSOR_FOCUS));
    this.set({ ...settings, ...look });
    try {
      this.#shoot({ camera, focus, target }, false, () =>
        this.#renderer.render(this.scene, camera),
      );
    } finally {
      this.set(settings);
    }
  }

  pick(camera: ViewCamera, at: Vector2, size: Vector2): PickedMesh | undefined {
    return this.#dressed(true, () => this.#picker.pick(camera, at, size));
  }

  dispose(): void {
    for (const part of [this.#ground, this.#lights, this.#effects, this.#picker]) part.dispose();
  }

  #shoot({ camera, focus, target }: Shot, dressed: boolean, draw: () => void): void {
    const seen = this.#stage.spotlight(camera.position, focus);
    this.#ground.spread(camera.position, seen, this.#lights.aim(this.#settings, camera, seen));
    this.#renderer.setRenderTarget(target);
    this.#dressed(dressed, draw);
  }

  #dressed<T>(dressed: boolean, draw: () => T): T {
    if (dressed) {
      this.#stage.dress(this.#settings);
      this.#ground.dress(this.#settings.ground);
    }
    try {
      return draw();
    } finally {
      this.#stage.dress();
      this.#ground.dress();
      this.#renderer.setRenderTarget(null);
    }
  }
}
