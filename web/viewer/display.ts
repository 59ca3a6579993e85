import { Vector2, type WebGLRenderer } from 'three';
import { clamp } from '../../worker/math/scalar.ts';
import { DrawBudget } from './draw-budget.ts';

const PIXEL_RATIO: [least: number, most: number] = [0.5, 2];
/** In ms. A rough picture that has been still for this long is drawn once more, in full. */
const REFINE_MS = 400;

/** The canvas: its size, when it is redrawn, and how finely. */
export class Display {
  /** In CSS pixels. */
  readonly size = new Vector2();
  stale = true;
  /** Whether the page has work that must not wait for a slow renderer, such as a robot's commands. */
  urgent = false;
  readonly #renderer: WebGLRenderer;
  readonly #budget = new DrawBudget();
  #shown = { quality: 1, atMs: 0, fullRatio: 0 };
  #timing = false;

  constructor(renderer: WebGLRenderer) {
    this.#renderer = renderer;
    // three makes its buffers and shaders again as it meets them.
    renderer.domElement.addEventListener('webglcontextrestored', () => (this.stale = true));
  }

  /** Calls `draw` with a quality up to 1, if a picture is due. Returns whether it did. */
  refresh(adaptive: boolean, draw: (quality: number) => void): boolean {
    const [renderer, budget, startMs] = [this.#renderer, this.#budget, performance.now()];
    const { width, height } = this.size;
    const zoom = renderer.domElement.currentCSSZoom ?? 1;
    const fullRatio = clamp(devicePixelRatio * zoom, ...PIXEL_RATIO);
    const resized = !renderer.getSize(new Vector2()).equals(this.size);
    const changed = this.stale || resized || fullRatio !== this.#shown.fullRatio;
    const refines = this.#shown.quality < 1 && startMs > this.#shown.atMs + REFINE_MS;
    if (this.urgent ? !changed || budget.isResting(startMs) : !changed && !refines) return false;
    if (renderer.getContext().isContextLost()) return false;

    const quality = adaptive && changed ? budget.scale : 1;
    const ratio = Math.max(quality * fullRatio, PIXEL_RATIO[0]);
    if (resized || ratio !== renderer.getPixelRatio()) {
      renderer.setDrawingBufferSize(width, height, ratio);
      Object.assign(renderer.domElement.style, { width: `${width}px`, height: `${height}px` });
    }
    this.stale = false;
    draw(quality);
    this.#shown = { quality, atMs: performance.now(), fullRatio };
    if (changed) this.#time(startMs);
    return true;
  }

  #time(startMs: number): void {
    // A software renderer does its work after the call, but before the next task.
    if (this.urgent) setTimeout(() => this.#budget.noteHold(startMs, performance.now()));
    if (this.#timing) return;
    this.#timing = true;
    requestAnimationFrame(() => {
      this.#timing = false;
      this.#budget.noteFrame(performance.now() - startMs);
    });
  }
}
