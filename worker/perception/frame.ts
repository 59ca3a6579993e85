// From an image message to what a tile draws.
import { paintPicture, type Range, rangeOf, steadyRange } from './color-map.ts';
import {
  type CompressedImageMessage,
  decodeCompressedImage,
  type ImageFile,
} from './compressed-image.ts';
import { decodeImage, type ImageMessage } from './image.ts';
import { causeOf } from './message.ts';
import { fromMillimetres, type Rgba, type ScalarPicture, type Size } from './picture.ts';

/** What the colours of a picture stand for. */
export interface Scale extends Pick<ScalarPicture, 'kind' | 'values'> {
  range: Range;
}

export interface FrameRequest {
  message: ImageMessage | CompressedImageMessage;
  /** Whether 16-bit levels are millimetres, as some depth cameras' `mono16` is. */
  depth: boolean;
  /** The last frame's. */
  range?: Range;
}

export type PreparedFrame =
  | (Size & { kind: 'pixels'; rgba: Rgba; scale?: Scale })
  | ImageFile
  | { kind: 'skipped'; cause: string };

export function prepareFrame({ message, depth, range: last }: FrameRequest): PreparedFrame {
  try {
    const picture = 'encoding' in message ? decodeImage(message) : decodeCompressedImage(message);
    if (picture.kind === 'file') return picture;
    const { width, height } = picture;
    if (picture.kind === 'color') return { kind: 'pixels', width, height, rgba: picture.rgba };
    const { values } = picture;
    if (depth && picture.kind === 'level') values.set(values.map(fromMillimetres));
    const kind = depth ? 'depth' : picture.kind;
    const range = steadyRange(rangeOf(values), last);
    const rgba = paintPicture({ ...picture, kind }, range);
    return { kind: 'pixels', width, height, rgba, scale: { kind, values, range } };
  } catch (error) {
    return { kind: 'skipped', cause: causeOf(error) };
  }
}
