// sensor_msgs/msg/Image.
import { quote } from '../formats/problem.ts';
import { demosaic } from './bayer.ts';
import { BadMessage, checkCounts, checkLength, viewOf } from './message.ts';
import {
  checkSize,
  describeSize,
  fromMillimetres,
  type Picture,
  type Rgba,
  type ScalarPicture,
  type Size,
} from './picture.ts';
import { fromPackedYuv, fromPlanarYuv } from './yuv.ts';

export interface ImageMessage extends Size {
  encoding: string;
  is_bigendian: number | boolean;
  step: number;
  data: Uint8Array;
}

interface Encoding {
  /** Of one pixel, or of its luma if that has a plane of its own. */
  bytes: number;
  planar?: boolean;
  /** Whether pixels share their colour in pairs, along a row and also, if planar, down a column. */
  paired?: boolean;
  decode: (image: ImageMessage) => Picture;
}

function color(bytes: number, convert: (image: ImageMessage) => Rgba): Encoding {
  return {
    bytes,
    decode: (image) => ({
      kind: 'color',
      width: image.width,
      height: image.height,
      rgba: convert(image),
    }),
  };
}

/** A screen shows 8 bits, so of 16 only the high byte is read. */
function fromHighByte({ data, is_bigendian }: ImageMessage, sampleBytes: number): Uint8Array {
  return data.subarray(is_bigendian ? 0 : sampleBytes - 1);
}

/** Alpha is ignored: cameras leave anything there, often 0. */
function interleaved(order: string, sampleBytes = 1): Encoding {
  const bytes = order.length * sampleBytes;
  const [r, g, b] = ['r', 'g', 'b'].map((name) => Math.max(order.indexOf(name), 0) * sampleBytes);
  return color(bytes, (image) => {
    const { width, height, step } = image;
    const data = fromHighByte(image, sampleBytes);
    const rgba = new Uint8ClampedArray(4 * width * height);
    for (let y = 0, out = 0; y < height; y++) {
      for (let x = 0, at = y * step; x < width; x++, at += bytes, out += 4) {
        rgba[out] = data[at + r];
        rgba[out + 1] = data[at + g];
        rgba[out + 2] = data[at + b];
        rgba[out + 3] = 255;
      }
    }
    return rgba;
  });
}

function scalar(
  kind: ScalarPicture['kind'],
  bytes: number,
  read: (view: DataView, at: number, little: boolean) => number,
): Encoding {
  function decode({ width, height, step, data, is_bigendian }: ImageMessage): Picture {
    const view = viewOf(data);
    const values = new Float32Array(width * height);
    for (let y = 0, out = 0; y < height; y++)
      for (let x = 0; x < width; x++)
        values[out++] = read(view, y * step + x * bytes, !is_bigendian);
    return { kind, width, height, values };
  }
  return { bytes, decode };
}

function packedYuv(lumaFirst: boolean): Encoding {
  const convert = (image: ImageMessage): Rgba =>
    fromPackedYuv(image.data, image, image.step, lumaFirst);
  return { ...color(2, convert), paired: true };
}

function planarYuv(uFirst: boolean): Encoding {
  const convert = (image: ImageMessage): Rgba =>
    fromPlanarYuv(image.data, image, image.step, uFirst);
  return { ...color(1, convert), paired: true, planar: true };
}

function bayer(pattern: string, bytes: number): Encoding {
  return color(bytes, (image) => {
    if (Math.min(image.width, image.height) < 2)
      throw new BadMessage('a Bayer pattern needs 2 × 2 pixels');
    return demosaic(fromHighByte(image, bytes), image, image.step, bytes, pattern);
  });
}

/** Some drivers write 0 for no reading, where REP 117 has NaN. */
const metres = (depth: number): number => (depth === 0 ? NaN : depth);

/** OpenCV's types name no channels, and its own order is blue first. */
const SPELLINGS: [names: string, Encoding][] = [
  ['rgb8', interleaved('rgb')],
  ['bgr8 8uc3', interleaved('bgr')],
  ['rgba8', interleaved('rgba')],
  ['bgra8 8uc4', interleaved('bgra')],
  ['rgb16', interleaved('rgb', 2)],
  ['bgr16 16uc3', interleaved('bgr', 2)],
  ['rgba16', interleaved('rgba', 2)],
  ['bgra16 16uc4', interleaved('bgra', 2)],
  ['mono8 8uc1', interleaved('y')],
  ['mono16', scalar('level', 2, (view, at, little) => view.getUint16(at, little))],
  ['16sc1', scalar('level', 2, (view, at, little) => view.getInt16(at, little))],
  ['32sc1', scalar('level', 4, (view, at, little) => view.getInt32(at, little))],
  ['16uc1', scalar('depth', 2, (view, at, little) => fromMillimetres(view.getUint16(at, little)))],
  ['32fc1', scalar('depth', 4, (view, at, little) => metres(view.getFloat32(at, little)))],
  ['64fc1', scalar('depth', 8, (view, at, little) => metres(view.getFloat64(at, little)))],
  ['yuv422 uyvy yuv422_uyvy', packedYuv(false)],
  ['yuv422_yuy2 yuyv yuy2', packedYuv(true)],
  ['nv12', planarYuv(true)],
  ['nv21', planarYuv(false)],
  ...['rggb', 'bggr', 'gbrg', 'grbg'].flatMap((pattern): [string, Encoding][] => [
    [`bayer_${pattern}8`, bayer(pattern, 1)],
    [`bayer_${pattern}16`, bayer(pattern, 2)],
  ]),
];

const ENCODINGS = new Map(
  SPELLINGS.flatMap(([names, encoding]) =>
    names.split(' ').map((spelling, _, [name]) => [spelling, { ...encoding, name }]),
  ),
);

/** Its encoding, under the first of that one's names, and the true step. Throws if its sizes disagree. */
export function checkImage(image: ImageMessage): Encoding & { name: string; step: number } {
  const { width, height, data } = image;
  const encoding = ENCODINGS.get(image.encoding.toLowerCase());
  if (!encoding) throw new BadMessage(`its encoding ${quote(image.encoding)} is not supported`);
  checkSize(image);
  checkCounts({ step: image.step });
  const { bytes, planar, paired } = encoding;
  const pixels = `${describeSize(image)} pixels of ${image.encoding}`;
  if (paired && (width % 2 === 1 || (planar && height % 2 === 1)))
    throw new BadMessage(`${pixels} cannot be split into pairs`);

  // So that step × height is the size, some drivers count the chroma plane in the step.
  const countsChroma = planar && image.step === 1.5 * width && data.length === image.step * height;
  const step = countsChroma ? width : image.step;
  if (step < width * bytes)
    throw new BadMessage(`${pixels} need ${width * bytes} bytes a row, but its step is ${step}`);
  checkLength(data.length, step * height * (planar ? 1.5 : 1), `${pixels} at a step of ${step}`);
  return { ...encoding, step };
}

export function decodeImage(image: ImageMessage): Picture {
  const { decode, step } = checkImage(image);
  return decode({ ...image, step });
}
