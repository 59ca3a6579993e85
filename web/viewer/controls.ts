// The mouse, fingers and keys that move the camera.
import { Vector2 } from 'three';
import { clamp } from '../../worker/math/scalar.ts';
import { add, scale, type Vec3, ZERO } from '../../worker/math/spatial.ts';
import type { Rig } from './rig.ts';

/** A press that strays further than this is a drag, not a click. */
export const SLOP_PX = 4;
/** For each press of a key: a share of the view's height, radians, and a factor of the distance. */
const STEP = { pan: 0.03, turn: 0.12, zoom: 0.9 };
/** The distance changes by a factor of e for this many pixels of the wheel. */
const WHEEL_PX = 1000;
/** Pixels in each of a wheel event's units: pixels, lines and pages. */
const WHEEL_UNITS = [1, 16, 100];

/** Forward, left and up, for the keys below in turn. */
const WAYS: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [-1, 0, 0],
  [0, -1, 0],
  [0, 0, -1],
  [0, 0, 1],
];
const keysOf = (...codes: string[]): Map<string, Vec3> =>
  new Map(codes.map((code, i) => [code, WAYS[i]]));
const WASD = keysOf('KeyW', 'KeyA', 'KeyS', 'KeyD', 'KeyQ', 'KeyE');
const IJKL = keysOf('KeyI', 'KeyJ', 'KeyK', 'KeyL', 'KeyU', 'KeyO');
const ARROWS = keysOf('ArrowUp', 'ArrowLeft', 'ArrowDown', 'ArrowRight');
const ZOOMS = new Map([
  ['+', STEP.zoom],
  ['=', STEP.zoom],
  ['-', 1 / STEP.zoom],
]);

export class Controls {
  readonly #canvas: HTMLCanvasElement;
  readonly #rig: Rig;
  readonly #listening = new AbortController();
  readonly #pointers = new Map<number, Vector2>();
  readonly #flying = new Map<string, Vec3>();
  /** Where a press began that may still be a click. */
  #pressed?: Vector2;

  constructor(canvas: HTMLCanvasElement, rig: Rig, onClick: (event: PointerEvent) => void) {
    this.#canvas = canvas;
    this.#rig = rig;
    canvas.tabIndex = 0;
    canvas.style.touchAction = 'none';
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void =>
      canvas.addEventListener(type, listener, { signal: this.#listening.signal, passive: false });

    on('pointerdown', (event) => this.#press(event));
    on('pointermove', (event) => this.#drag(event));
    on(
      'pointerup',
      (event) => this.#pointers.delete(event.pointerId) && this.#pressed && onClick(event),
    );
    on('pointercancel', ({ pointerId }) => this.#pointers.delete(pointerId));
    on('lostpointercapture', ({ pointerId }) => this.#pointers.delete(pointerId));
    on('contextmenu', (event) => event.preventDefault());
    on('wheel', (event) => {
      event.preventDefault();
      rig.follower.endSwing();
      // A pinch on a touchpad comes as small steps with Control.
      const pixels = event.deltaY * WHEEL_UNITS[event.deltaMode] * (event.ctrlKey ? 10 : 1);
      rig.zoom(Math.exp(clamp(pixels / WHEEL_PX, -1, 1)));
    });
    on('keydown', (event) => this.#key(event) && event.preventDefault());
    on('keyup', ({ code }) => this.#flying.delete(code));
    on('blur', () => this.#flying.clear());
  }

  /** Flies by the keys that are down. */
  advance(seconds: number): void {
    if (this.#flying.size === 0) return;
    const way = [...this.#flying.values()].reduce(add, ZERO);
    this.#rig.fly(scale(way, this.#rig.settings.cameraSpeed * seconds));
  }

  dispose(): void {
    this.#listening.abort();
  }

  #press({ pointerId, clientX, clientY, button }: PointerEvent): void {
    const at = new Vector2(clientX, clientY);
    this.#pressed = this.#pointers.size === 0 && button === 0 ? at : undefined;
    this.#pointers.set(pointerId, at);
    this.#canvas.setPointerCapture(pointerId);
    this.#rig.follower.endSwing();
  }

  #drag(event: PointerEvent): void {
    const before = this.#pointers.get(event.pointerId);
    const at = new Vector2(event.clientX, event.clientY);
    if (!before || (this.#pressed && this.#pressed.distanceTo(at) <= SLOP_PX)) return;
    this.#pressed = undefined;
    this.#pointers.set(event.pointerId, at);
    const rig = this.#rig;
    const { height } = this.#canvas.getBoundingClientRect();
    const { x, y } = at
      .clone()
      .sub(before)
      .divideScalar(height * this.#pointers.size);

    const other = [...this.#pointers.values()].find((point) => point !== at);
    if (other) rig.zoom(Math.max(other.distanceTo(before), 1) / Math.max(other.distanceTo(at), 1));
    else if (event.buttons === 4) return rig.zoom(Math.exp(2 * y));
    const second =
      Boolean(other) || event.buttons === 2 || event.shiftKey || event.ctrlKey || event.metaKey;
    if (second !== (rig.settings.projection === 'orthographic')) return rig.pan(x, y);
    const angle = rig.settings.navigation === 'fly' ? 2 * rig.settings.fieldOfView : 2 * Math.PI;
    rig.turn(-angle * x, -angle * y);
  }

  /** Returns whether it was one of ours. */
  #key({ code, key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    if (ctrlKey || altKey || metaKey) {
      // While Command is down, a Mac reports no other key's release.
      this.#flying.clear();
      return false;
    }
    const rig = this.#rig;
    const flies = rig.settings.navigation === 'fly';
    const letter = IJKL.get(code) ?? (flies && rig.settings.wasd ? WASD.get(code) : undefined);
    const [way, zoom] = [letter ?? ARROWS.get(code), ZOOMS.get(key)];
    const turn = flies ? STEP.turn : -STEP.turn;
    if (letter && flies) this.#flying.set(code, letter);
    else if (way && !letter && shiftKey) rig.turn(turn * way[1], turn * way[0]);
    else if (way) rig.pan(STEP.pan * way[1], STEP.pan * way[0]);
    else if (zoom) rig.zoom(zoom);
    return Boolean(way ?? zoom);
  }
}
