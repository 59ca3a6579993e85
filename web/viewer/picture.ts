// Pictures that are drawn off screen.
import {
  type RenderTargetOptions,
  SRGBColorSpace,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { checkLength, checkNumber } from '../../worker/simulation/arguments.ts';

/** In pixels. */
export const LONGEST_SIDE = 8192;

export interface ReadOptions {
  /** Is filled and returned. It has 4 bytes for each pixel. */
  into?: Uint8Array;
  /** True by default, which puts the top row first. */
  flipVertical?: boolean;
}

export function checkSide(what: string, pixels: number): number {
  if (checkNumber(what, pixels) >= 1 && pixels <= LONGEST_SIDE) return Math.round(pixels);
  throw new RangeError(`${what} must be from 1 to ${LONGEST_SIDE} pixels, not ${pixels}.`);
}

/** A target that takes the same bytes as the canvas would. */
export function pictureTarget(options?: RenderTargetOptions): WebGLRenderTarget {
  const format = { samples: 4, colorSpace: SRGBColorSpace, internalFormat: 'RGBA8' } as const;
  // Only for a headset's target does three encode colours before it blends them, as it does for
  // the canvas. Any other would look different, and need every shader compiled again.
  const target = new WebGLRenderTarget(1, 1, { ...format, ...options });
  return Object.assign(target, { isXRRenderTarget: true });
}

export function readPicture(
  renderer: WebGLRenderer,
  target: WebGLRenderTarget,
  { into, flipVertical = true }: ReadOptions,
): Uint8Array {
  const { width, height } = target;
  const stride = 4 * width;
  const pixels = into ?? new Uint8Array(stride * height);
  checkLength(`The buffer for ${width} × ${height} pixels`, pixels, stride * height);
  if (renderer.getContext().isContextLost())
    throw new Error('The WebGL context is lost, so there is no picture until it comes back.');
  renderer.readRenderTargetPixels(target, 0, 0, width, height, pixels);
  return flipVertical ? flipRows(pixels, height) : pixels;
}

/** In place. */
export function flipRows(pixels: Uint8Array, height: number): Uint8Array {
  const stride = pixels.length / height;
  for (let top = 0, bottom = height - 1; top < bottom; top++, bottom--) {
    const row = pixels.slice(top * stride, (top + 1) * stride);
    pixels.copyWithin(top * stride, bottom * stride, (bottom + 1) * stride);
    pixels.set(row, bottom * stride);
  }
  return pixels;
}
