// A camera's message, checked before any of it goes to an encoder.
import { type CompressedImageMessage, readImageFile } from '../perception/compressed-image.ts';
import { checkImage, type ImageMessage } from '../perception/image.ts';
import type { Header } from '../perception/message.ts';
import type { Size } from '../perception/picture.ts';

export interface Shape extends Size {
  /** `jpeg`, `png`, or the first of a raw encoding's names. It is our word, and not the robot's. */
  format: string;
}

export interface Frame {
  message: (ImageMessage | CompressedImageMessage) & { header?: Header };
  shape: Shape;
  /** When it was published, on this thread's clock. */
  sentMs: number;
}

const MEASUREMENTS = new Set(['16uc1', '32fc1', '64fc1', '16sc1', '32sc1']);

/** Nothing for a measurement, such as depth, which video would spoil. Throws a `BadMessage`. */
export function readFrame(message: Frame['message'], sentMs: number): Frame | undefined {
  if ('encoding' in message) {
    const { name: format, step } = checkImage(message);
    if (MEASUREMENTS.has(format)) return undefined;
    const { width, height, is_bigendian } = message;
    const isSwapped = format.endsWith('16') && Boolean(is_bigendian);
    const shape = { format: isSwapped ? `${format}be` : format, width, height };
    return { message: { ...message, step }, shape, sentMs };
  }
  const file = readImageFile(message);
  if (!file) return undefined;
  const { type, width, height } = file;
  return {
    message,
    shape: { format: type === 'image/png' ? 'png' : 'jpeg', width, height },
    sentMs,
  };
}

export function isSameShape(a: Shape, b: Shape): boolean {
  return a.format === b.format && a.width === b.width && a.height === b.height;
}
