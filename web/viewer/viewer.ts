import { Box3, type Object3D, type Scene, Vector2, Vector3, WebGLRenderer } from 'three';
import { type Pose, toQuat, toVec3, type Vec3 } from '../../worker/math/spatial.ts';
import { Signal } from '../../worker/network/signal.ts';
import { checkNumber, type Vector } from '../../worker/simulation/arguments.ts';
import type { Wire } from '../../worker/simulation/wire.ts';
import type { WorldObject } from '../../worker/simulation/world-object.ts';
import type { World } from '../../worker/simulation/world.ts';
import { Controls } from './controls.ts';
import { Display } from './display.ts';
import { checkSight, ExtraCamera, type ExtraCameraOptions } from './extra-camera.ts';
import type { Following } from './follower.ts';
import { Mirror, type ObjectStyle } from './mirror.ts';
import { Overlays } from './overlays.ts';
import { Painter } from './painter.ts';
import {
  checkSide,
  LONGEST_SIDE,
  pictureTarget,
  type ReadOptions,
  readPicture,
} from './picture.ts';
import { Rig, type ViewCamera } from './rig.ts';
import { ViewerSensors } from './sensors/viewer-sensors.ts';
import { DEFAULT_SETTINGS, type ViewSettings, withChanges } from './settings.ts';
import type { SceneSource } from './source.ts';
import { Stage } from './stage.ts';
import { Item } from './visuals/item.ts';
import { Visuals } from './visuals/visuals.ts';
import { WorldSource } from './world-source.ts';

/** In seconds. A page that was out of sight seems to have had one very long frame. */
const LONGEST_FRAME = 0.25;

export interface ViewerOptions extends Partial<ViewSettings> {
  world?: World;
  /** The canvas goes into this element, keeps to its size, and updates itself every frame. */
  container?: HTMLElement;
  /** In CSS pixels; 300 by default. */
  width?: number;
  height?: number;
}

/** From a host that shows the picture itself, and so has the pointer. */
export interface FrameInput {
  width?: number;
  height?: number;
  /** In pixels from the top left corner. */
  cursor?: ArrayLike<number>;
  /** Whether the cursor is over the view. It is unless this is false. */
  hover?: boolean;
  click?: boolean;
}

/** What is drawn at a pixel. */
export interface Hit {
  /** Of the world. */
  object?: WorldObject | Wire;
  visual?: Item;
  /** Of a robot's body, or of an instance of instanced visuals. */
  index: number;
  position: Vec3;
  /** The source's number for the object. @internal */
  id?: number;
}

/** Shows a world, and visuals beside it. Its canvas need not be in the page. */
export class Viewer {
  readonly renderer: WebGLRenderer;
  readonly canvas: HTMLCanvasElement;
  readonly scene: Scene;
  readonly visuals = new Visuals();
  readonly sensors: ViewerSensors;
  /** What was last clicked. */
  selection?: Hit;
  /** What is under the cursor that `update` was last given. */
  hovered?: Hit;
  /** @internal */
  readonly stage = new Stage();
  /** @internal */
  readonly rig = new Rig();
  /** @internal */
  readonly display: Display;
  /** With the camera and the stage in their places. @internal */
  readonly drawing = new Signal();
  /** @internal */
  readonly drawn = new Signal();
  readonly #selected = new Signal<Hit | undefined>();
  readonly #mirror = new Mirror(this.stage);
  readonly #overlays = new Overlays();
  readonly #picture = pictureTarget();
  readonly #painter: Painter;
  readonly #controls: Controls;
  #settings: Readonly<ViewSettings>;
  #world?: WorldSource;
  #lastMs?: number;
  #leave?: () => void;

  constructor(options: ViewerOptions = {}) {
    const { world, container, width = 300, height = 300, ...settings } = options;
    if ('getObjList' in options) throw new TypeError('Give the world as new Viewer({ world }).');
    // A failed look-up gives null, and the canvas would then never be seen.
    if (container !== undefined && typeof container?.append !== 'function')
      throw new TypeError('container must be an element of the page, or be left out.');
    this.#settings = withChanges(DEFAULT_SETTINGS, settings);
    this.renderer = new WebGLRenderer({ antialias: true });
    this.canvas = this.renderer.domElement;
    this.display = new Display(this.renderer);
    this.#painter = new Painter(this.renderer, this.stage, this.visuals);
    this.scene = this.#painter.scene.add(this.#overlays.root);
    this.sensors = new ViewerSensors({
      renderer: this.renderer,
      scene: this.scene,
      drawColors: (...shot) => this.#painter.drawSensor(...shot),
      sensors: () => this.#world?.sensors() ?? [],
      prepare: (sensor) => {
        this.updateObjectLists();
        this.#painter.place(new Vector3(...sensor.getPosition()));
        return this.stage.rootOf(this.#idOf(sensor.getCarrier()));
      },
    });
    this.#controls = new Controls(this.canvas, this.rig, (event) => {
      if (this.#settings.clickSelects) this.#select(this.pickUnder(event));
    });
    this.visuals.onChange(() => this.invalidate());
    this.set({});
    this.setSize(width, height);
    this.setWorld(world);
    if (container) this.#enter(container);
  }

  get settings(): Readonly<ViewSettings> {
    return this.#settings;
  }

  /** The one in use, which the viewer places. */
  get camera(): ViewCamera {
    return this.rig.camera;
  }

  /** Changes some settings, or none if one is refused. */
  set(changes: Partial<ViewSettings>): void {
    this.rig.settings = this.#settings = withChanges(this.#settings, changes);
    this.#painter.set(this.#settings);
    this.#placeCamera();
    this.invalidate();
  }

  setSize(width: number, height: number): void {
    this.display.size.set(checkSide('width', width), checkSide('height', height));
    this.#placeCamera();
  }

  setWorld(world: World | undefined): void {
    if (world && typeof world.getObjList !== 'function')
      throw new TypeError('world must be a World. World.create() gives a promise of one.');
    this.#world = world && new WorldSource(world);
    this.setSource(this.#world);
  }

  /** @internal */
  setSource(source: SceneSource | undefined): void {
    this.#mirror.setSource(source);
    this.rig.follow(undefined);
    this.selection = this.hovered = undefined;
  }

  /** Brings the scene up to date with the world, and draws nothing. Every draw does this itself. */
  updateObjectLists(): void {
    const { rebuilt, moved } = this.#mirror.sync(this.#settings);
    if (rebuilt) this.#painter.set(this.#settings);
    this.#painter.place(this.rig.focus);
    if (moved) this.invalidate();
  }

  /** Settles when the world's textures can be drawn. */
  async ready(): Promise<void> {
    this.updateObjectLists();
    await this.#world?.decoded;
  }

  /** In this viewer alone. */
  setStyle(object: WorldObject | Wire, style: ObjectStyle): void {
    this.#mirror.setStyle(this.#idOf(object), style);
  }

  lookAt(eye: Vector, target: Vector): void {
    this.rig.lookAt(...checkSight(eye, target));
    this.#placeCamera();
  }

  /** Brings something into view to be orbited, or else everything. */
  frame(subject?: WorldObject | Wire | Item): void {
    this.updateObjectLists();
    const around = (visual: Object3D): Box3 => new Box3().setFromObject(visual);
    if (!subject) this.rig.frame(this.stage.measure().union(around(this.visuals.root)));
    else if (subject instanceof Item) this.rig.frame(around(subject.root));
    else this.rig.frame(this.stage.measure(this.#idOf(subject)));
    this.#placeCamera();
  }

  /** Centres something and moves with it, or with nothing stops doing so. */
  follow(
    subject?: WorldObject | Item,
    { smooth = false, chase = false }: Partial<Following> = {},
  ): void {
    const followed = subject && { pose: this.#poseGetter(subject), smooth, chase };
    this.rig.follow(followed);
    this.updateObjectLists();
    const pose = followed?.pose();
    if (pose) this.rig.centre(pose.position);
    this.rig.follower.forget();
    this.#prepare(0);
  }

  /** In pixels from the top left corner. Nothing for the background, or for what is not selectable. */
  pick(x: number, y: number): Hit | undefined {
    const at = new Vector2(checkNumber('x', x), checkNumber('y', y));
    const { size } = this.display;
    if (x < 0 || y < 0 || x > size.x || y > size.y) return undefined;
    this.#prepare(0);
    const picked = this.#painter.pick(this.camera, at, size);
    if (!picked) return undefined;
    const { mesh, instance: index } = picked;
    const position = picked.point.toArray();
    const address = this.stage.addressOf(mesh, index);
    if (address) {
      const id = address.object;
      return { id, object: this.#world?.find(id), index: address.body, position };
    }
    const visual = this.visuals.list().find(({ root }) => root.getObjectById(mesh.id));
    return visual && { visual, index, position };
  }

  /** @internal */
  pickUnder({ clientX, clientY }: PointerEvent): Hit | undefined {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const { x, y } = this.display.size;
    return this.pick((x * (clientX - left)) / width, (y * (clientY - top)) / height);
  }

  /** Calls back on each click. Returns a function that ends this. */
  onSelect(listener: (hit: Hit | undefined) => void): () => void {
    return this.#selected.add(listener);
  }

  /** The caller disposes of it. */
  addCamera(options: ExtraCameraOptions = {}): ExtraCamera {
    const extra = new ExtraCamera(this.renderer, options, (focus, target) => {
      this.#prepare(0);
      this.#painter.drawExtra({ camera: extra.camera, focus, target }, extra);
    });
    return extra;
  }

  /** Asks for a redraw, after a change to `scene` that the viewer cannot know of. */
  invalidate(): void {
    this.display.stale = true;
  }

  /** One frame. It draws only if something has changed, and returns whether it did. */
  update({ width, height, cursor, hover = true, click }: FrameInput = {}): boolean {
    const { size } = this.display;
    this.setSize(width ?? size.x, height ?? size.y);
    this.sensors.refresh();
    const nowMs = performance.now();
    this.#prepare(Math.min((nowMs - (this.#lastMs ?? nowMs)) / 1000, LONGEST_FRAME));
    this.#lastMs = nowMs;
    if (cursor || !hover)
      this.hovered = cursor && hover ? this.pick(cursor[0], cursor[1]) : undefined;
    if (cursor && hover && click) this.#select(this.hovered);

    return this.display.refresh(this.#settings.adaptiveQuality, (quality) => {
      this.drawing.emit();
      this.#painter.drawView(
        { camera: this.camera, focus: this.rig.focus, target: null },
        size.y,
        quality,
      );
      this.drawn.emit();
    });
  }

  /** Draws off screen at full quality, and returns width × height pixels of RGBA bytes. */
  readPixels(options: ReadOptions = {}): Uint8Array {
    const { width, height } = this.display.size;
    const target = this.#picture;
    target.setSize(width, height);
    this.#prepare(0);
    this.#painter.drawView({ camera: this.camera, focus: this.rig.focus, target }, height, 1);
    return readPicture(this.renderer, target, options);
  }

  dispose(): void {
    this.#leave?.();
    this.setWorld(undefined);
    this.visuals.clear();
    this.sensors.renderer.dispose();
    const parts = [this.#controls, this.stage, this.#overlays, this.#painter, this.#picture];
    for (const part of [...parts, this.renderer]) part.dispose();
    // A page may have only a few contexts, and this one would last until it is collected.
    if (!this.renderer.getContext().isContextLost()) this.renderer.forceContextLoss();
    this.canvas.remove();
  }

  #prepare(seconds: number): void {
    const { rig } = this;
    this.updateObjectLists();
    this.#controls.advance(seconds);
    rig.advance(seconds);
    this.#placeCamera();
    const height = rig.heightAt(rig.focus);
    if (this.#overlays.show(this.stage, this.#mirror.motion, this.#settings, height))
      this.invalidate();
  }

  #placeCamera(): void {
    const { width, height } = this.display.size;
    if (this.rig.place(width / height)) this.invalidate();
  }

  #select(hit: Hit | undefined): void {
    const isRobot = this.stage.contents.objects.get(hit?.id ?? 0)?.kind === 'robot';
    this.stage.highlight(
      hit?.id ? { id: hit.id, body: isRobot ? hit.index : undefined } : undefined,
    );
    this.selection = hit;
    this.invalidate();
    this.#selected.emit(hit);
  }

  #idOf(object: WorldObject | Wire): number {
    if (this.#world?.has(object)) return this.#world.idOf(object);
    throw new RangeError('That is not an object or a wire of the world that this viewer shows.');
  }

  #poseGetter(subject: WorldObject | Item): () => Pose | undefined {
    if (subject instanceof Item)
      return () => ({
        position: toVec3(subject.getPosition()),
        orientation: toQuat(subject.getOrientation()),
      });
    const id = this.#idOf(subject);
    return () => this.stage.poseOf(id);
  }

  #enter(container: HTMLElement): void {
    const fit = (width: number, height: number): void => {
      if (width >= 1 && height >= 1)
        this.setSize(Math.min(width, LONGEST_SIDE), Math.min(height, LONGEST_SIDE));
    };
    fit(container.clientWidth, container.clientHeight);
    container.append(this.canvas);
    const resizing = new ResizeObserver(([{ contentRect }]) =>
      fit(contentRect.width, contentRect.height),
    );
    resizing.observe(container);
    const tick = (): void => {
      frame = requestAnimationFrame(tick);
      if (container.clientWidth > 0) this.update();
    };
    let frame = requestAnimationFrame(tick);
    this.#leave = () => {
      resizing.disconnect();
      cancelAnimationFrame(frame);
    };
  }
}
