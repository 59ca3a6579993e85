import type { Scale } from '../../../worker/perception/frame.ts';
import { fixed } from '../../controls/format.ts';
import type { Legend } from '../marks.tsx';

/** A place on the picture, as shares of its width and height. */
export type Spot = [across: number, down: number];

/** A tile's canvas. It takes frames from any decoder, and tells what is at a pixel. */
export class Screen {
  /** The pixel that is read out. */
  spot?: Spot;
  readonly #context: CanvasRenderingContext2D;
  #scale?: Scale;
  #drawn = false;

  /** Video is decoded where it is drawn, which may be on the graphics card. */
  constructor(canvas: HTMLCanvasElement, isVideo = false) {
    this.#context = canvas.getContext('2d', { alpha: false, willReadFrequently: !isVideo })!;
  }

  get scale(): Scale | undefined {
    return this.#scale;
  }

  /** Closes the frame. */
  show(frame: ImageData | ImageBitmap | VideoFrame, scale?: Scale): void {
    const { canvas } = this.#context;
    const [width, height] =
      'displayWidth' in frame
        ? [frame.displayWidth, frame.displayHeight]
        : [frame.width, frame.height];
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    if (frame instanceof ImageData) this.#context.putImageData(frame, 0, 0);
    else {
      this.#context.drawImage(frame, 0, 0, width, height);
      frame.close();
    }
    this.#scale = scale;
    this.#drawn = true;
  }

  describeSize(): string {
    const { width, height } = this.#context.canvas;
    return `${width} × ${height} px`;
  }

  legend(): Legend | undefined {
    if (!this.#scale) return undefined;
    const { kind, range } = this.#scale;
    return kind === 'depth'
      ? { range, unit: 'm', ramp: 'falling' }
      : { range, unit: '', ramp: 'grey' };
  }

  /** Where the picture lies in the canvas's box, which it fits without stretching. */
  box(): { left: number; top: number; width: number; height: number } {
    const { canvas } = this.#context;
    const zoom = Math.min(canvas.clientWidth / canvas.width, canvas.clientHeight / canvas.height);
    const [width, height] = [zoom * canvas.width, zoom * canvas.height];
    return {
      left: (canvas.clientWidth - width) / 2,
      top: (canvas.clientHeight - height) / 2,
      width,
      height,
    };
  }

  /** The pixel at the spot and its value, or nothing. */
  readOut(): string {
    if (!this.spot || !this.#drawn) return '';
    const { width, height } = this.#context.canvas;
    const [x, y] = [width, height].map((size, i) =>
      Math.min(Math.floor(this.spot![i] * size), size - 1),
    );
    return `${x}, ${y} px: ${this.#valueAt(x, y)}`;
  }

  #valueAt(x: number, y: number): string {
    if (!this.#scale)
      return `RGB ${this.#context.getImageData(x, y, 1, 1).data.subarray(0, 3).join(' ')}`;
    const value = this.#scale.values[y * this.#context.canvas.width + x];
    if (this.#scale.kind === 'level') return `level ${value}`;
    if (Number.isFinite(value)) return `${fixed(value, 3)} m`;
    return Number.isNaN(value) ? 'no reading' : value > 0 ? 'too far' : 'too near';
  }
}
