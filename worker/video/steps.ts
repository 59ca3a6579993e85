// The qualities that watchers share, from the best down. docs/video.md lists the same numbers.
import type { Size } from '../perception/picture.ts';

/** Each figure is a most: nothing is enlarged, and a still scene takes fewer bits. */
export interface Step {
  kbps: number;
  pixels: number;
  hz: number;
  /** From 1 to 100. Only a JPEG step has it. */
  jpegQuality?: number;
}

const VIDEO: readonly Step[] = [
  { kbps: 4000, pixels: 1920 * 1080, hz: 30 },
  { kbps: 2000, pixels: 1280 * 720, hz: 30 },
  { kbps: 800, pixels: 854 * 480, hz: 30 },
  { kbps: 300, pixels: 480 * 360, hz: 15 },
  { kbps: 100, pixels: 320 * 240, hz: 10 },
];

const JPEG: readonly Step[] = [
  { kbps: 16_000, pixels: 1280 * 720, hz: 30, jpegQuality: 75 },
  { kbps: 6000, pixels: 854 * 480, hz: 30, jpegQuality: 60 },
  { kbps: 2000, pixels: 480 * 360, hz: 30, jpegQuality: 50 },
  { kbps: 500, pixels: 320 * 240, hz: 15, jpegQuality: 40 },
  { kbps: 100, pixels: 240 * 180, hz: 10, jpegQuality: 30 },
];

export const isJpeg = (step: Step): boolean => step.jpegQuality !== undefined;

/** In bytes a millisecond, as Raft's rates are. */
export const rateOf = ({ kbps }: Step): number => kbps / 8;

/** A small picture has no use for the best step's bits. */
export function stepsFor({ width, height }: Size, jpeg: boolean): readonly Step[] {
  if (jpeg) return JPEG;
  return width * height > VIDEO[2].pixels ? VIDEO : VIDEO.slice(1);
}

/** Even, since video keeps one colour for each 2 × 2 pixels. */
export function sizeAt({ pixels }: Step, { width, height }: Size): Size {
  const zoom = Math.min(Math.sqrt(pixels / (width * height)), 4096 / Math.max(width, height), 1);
  const even = (side: number): number => Math.max(Math.round(side * zoom) & ~1, 16);
  return { width: even(width), height: even(height) };
}
