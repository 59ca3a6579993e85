// The entry point of the process that makes JPEGs. It ends when its parent's channel closes.
import { toError } from '../../worker/network/errors.ts';
import type { Range } from '../../worker/perception/color-map.ts';
import { type FrameRequest, prepareFrame } from '../../worker/perception/frame.ts';
import type { Size } from '../../worker/perception/picture.ts';

export interface JpegOrder {
  message: FrameRequest['message'];
  size: Size;
  quality: number;
}

export type JpegAnswer = { data: Uint8Array } | { cause: string };

let range: Range | undefined;

async function encode({ message, size, quality }: JpegOrder): Promise<JpegAnswer> {
  const { default: sharp } = await import('sharp');
  sharp.cache(false);
  const frame = prepareFrame({ message, depth: false, range });
  if (frame.kind === 'skipped') return frame;
  if (frame.kind === 'pixels') range = frame.scale?.range;
  const { width, height } = frame;
  const picture =
    frame.kind === 'file'
      ? sharp(frame.bytes, { failOn: 'none' })
      : sharp(frame.rgba, { raw: { width, height, channels: 4 } });
  const scaled = picture.removeAlpha().resize({ ...size, fit: 'fill', kernel: 'linear' });
  return { data: await scaled.jpeg({ quality }).toBuffer() };
}

let turn: Promise<unknown> = Promise.resolve();
process.on('message', (order: JpegOrder) => {
  turn = turn
    .then(() => encode(order))
    .catch((error: unknown) => ({ cause: toError(error).message.split('\n')[0] }))
    .then((answer) => process.send!(answer));
});
