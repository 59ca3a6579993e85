// A frame's bytes as FFmpeg reads them. It converts the colours, so little is left for this thread.
import type { Frame, Shape } from '../../worker/video/frame.ts';
import { type Range, rangeOf, steadyRange } from '../../worker/perception/color-map.ts';
import type { ImageMessage } from '../../worker/perception/image.ts';
import { viewOf } from '../../worker/perception/message.ts';
import type { Size } from '../../worker/perception/picture.ts';

/** Its code in FFmpeg's table of raw formats, and the bytes of a pixel. */
type RawFormat = [tag: string, bytes: number];

const RAW = new Map<string, RawFormat>([
  ['rgb8', ['RGB\x18', 3]],
  ['bgr8', ['BGR\x18', 3]],
  ['rgba8', ['RGB\0', 4]],
  ['bgra8', ['BGR\0', 4]],
  ['mono8', ['Y800', 1]],
  ['mono16', ['Y800', 1]],
  ['mono16be', ['Y800', 1]],
  ['yuv422', ['UYVY', 2]],
  ['yuv422_yuy2', ['YUY2', 2]],
  ['nv12', ['NV12', 1]],
  ['nv21', ['NV21', 1]],
  ['rgb16', ['RGB\x30', 6]],
  ['rgb16be', ['\x30RGB', 6]],
  ['bgr16', ['BGR\x30', 6]],
  ['bgr16be', ['\x30BGR', 6]],
  ['rgba16', ['RBA\x40', 8]],
  ['rgba16be', ['\x40RBA', 8]],
  ['bgra16', ['BRA\x40', 8]],
  ['bgra16be', ['\x40BRA', 8]],
  ...['rggb', 'bggr', 'gbrg', 'grbg'].flatMap((pattern): [string, RawFormat][] => {
    const [first, second] = pattern.toUpperCase();
    return [
      [`bayer_${pattern}8`, [`\xba${first}${second}\x08`, 1]],
      [`bayer_${pattern}16`, [`\xba${first}${second}\x10`, 2]],
      [`bayer_${pattern}16be`, [`\x10${second}${first}\xba`, 2]],
    ];
  }),
]);

export interface Input {
  decoder: 'rawvideo' | 'mjpeg' | 'png';
  tag: string;
  size: Size;
  isBayer?: boolean;
  bytesOf(frame: Frame): Uint8Array;
}

/** Without the padding of its rows, or what lies beyond `rows` and `rowBytes`. */
function packRows({ data, step }: ImageMessage, rowBytes: number, rows: number): Uint8Array {
  if (step === rowBytes) return data.subarray(0, rowBytes * rows);
  const packed = Buffer.allocUnsafe(rowBytes * rows);
  for (let y = 0; y < rows; y++)
    packed.set(data.subarray(y * step, y * step + rowBytes), y * rowBytes);
  return packed;
}

/** A thermal or infrared camera fills little of its 16 bits, so that part is stretched over 8. */
function stretcher({ width, height }: Size): (image: ImageMessage) => Uint8Array {
  const sample = new Float32Array(1024);
  let range: Range | undefined;
  return ({ data, step, is_bigendian }) => {
    const view = viewOf(data);
    const level = (x: number, y: number): number => view.getUint16(y * step + 2 * x, !is_bigendian);
    for (let i = 0; i < sample.length; i++)
      sample[i] = level(Math.floor(((i * 0.618) % 1) * width), (i * height) >> 10);
    const [low, high] = (range = steadyRange(rangeOf(sample), range));
    const [greys, gain] = [new Uint8ClampedArray(width * height), 255 / (high - low)];
    for (let y = 0, out = 0; y < height; y++)
      for (let x = 0; x < width; x++) greys[out++] = (level(x, y) - low) * gain;
    return new Uint8Array(greys.buffer);
  };
}

export function inputFor(shape: Shape): Input {
  const whole = ({ message }: Frame): Uint8Array => message.data;
  if (shape.format === 'jpeg')
    return { decoder: 'mjpeg', tag: 'MJPG', size: shape, bytesOf: whole };
  if (shape.format === 'png') return { decoder: 'png', tag: 'MPNG', size: shape, bytesOf: whole };

  const [tag, bytes] = RAW.get(shape.format)!;
  // An odd last row or column is dropped, which is sharper than scaling by one pixel.
  const [width, height] = [shape.width, shape.height].map((side) => side & ~1 || 1);
  const rows = shape.format.startsWith('nv') ? 1.5 * height : height;
  const pack = shape.format.startsWith('mono16')
    ? stretcher({ width, height })
    : (image: ImageMessage) => packRows(image, width * bytes, rows);
  return {
    decoder: 'rawvideo',
    tag,
    size: { width, height },
    isBayer: shape.format.startsWith('bayer'),
    bytesOf: ({ message }) => pack(message as ImageMessage),
  };
}
