// sensor_msgs/msg/CompressedImage. Publishers spell `format` in many ways, so the bytes decide.
import { quote } from '../formats/problem.ts';
import { GreyPng } from '../formats/terrain/png.ts';
import { BadMessage, viewOf } from './message.ts';
import { checkSize, fromMillimetres, type ScalarPicture, type Size } from './picture.ts';
import { unpackRvl } from './rvl.ts';

export interface CompressedImageMessage {
  format: string;
  data: Uint8Array;
}

/** A file of a checked size, for the browser to decode. */
export interface ImageFile extends Size {
  kind: 'file';
  type: 'image/jpeg' | 'image/png';
  bytes: Uint8Array;
}

type Levels = Size & { levels: Uint16Array };

/** compressedDepth begins with an int32 and two float32. */
const DEPTH_HEADER_BYTES = 12;
/** The signature and IHDR, up to the colour type. */
const PNG_HEADER_BYTES = 26;

function isPng(bytes: Uint8Array): boolean {
  return bytes.length >= PNG_HEADER_BYTES && viewOf(bytes).getUint32(0) === 0x89504e47;
}

function readPng(bytes: Uint8Array): Levels {
  const png = new GreyPng(bytes, 'image');
  checkSize(png);
  return { width: png.width, height: png.height, levels: png.levels() };
}

function readRvl(bytes: Uint8Array): Levels {
  if (bytes.length < 8) throw new BadMessage('its depth data is cut off');
  const [width, height] = [0, 4].map((at) => viewOf(bytes).getUint32(at, true));
  checkSize({ width, height });
  return { width, height, levels: unpackRvl(bytes.subarray(8), width * height) };
}

function toPicture(
  kind: ScalarPicture['kind'],
  { width, height, levels }: Levels,
  convert: (level: number) => number,
): ScalarPicture {
  return { kind, width, height, values: new Float32Array(levels).map(convert) };
}

function readDepth({ format, data }: CompressedImageMessage): ScalarPicture {
  const body = isPng(data) ? data : data.subarray(DEPTH_HEADER_BYTES);
  const levels = /rvl/i.test(format) ? readRvl(body) : isPng(body) && readPng(body);
  if (!levels) throw new BadMessage('its depth data is not a PNG');
  if (!/32FC1/i.test(format) || body === data) return toPicture('depth', levels, fromMillimetres);
  // Metres are stored as the whole number a / depth + b.
  const [a, b] = [4, 8].map((at) => viewOf(data).getFloat32(at, true));
  return toPicture('depth', levels, (level) => (level === 0 ? NaN : a / (level - b)));
}

/** From its start-of-frame segment. */
function jpegSize(bytes: Uint8Array): Size {
  const view = viewOf(bytes);
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1];
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)) {
      // A browser would fill in what is missing. Webcams pad their frames after the end marker.
      let end = bytes.lastIndexOf(0xd9);
      while (end > at && bytes[end - 1] !== 0xff) end = bytes.lastIndexOf(0xd9, end - 1);
      if (end <= at) break;
      return { width: view.getUint16(at + 7), height: view.getUint16(at + 5) };
    }
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  throw new BadMessage('its JPEG is cut off or damaged');
}

/** Nothing if it holds depths or 16-bit levels. */
export function readImageFile(image: CompressedImageMessage): ImageFile | undefined {
  const { format, data: bytes } = image;
  const file = (type: ImageFile['type'], size: Size): ImageFile => {
    checkSize(size);
    return { kind: 'file', type, bytes, ...size };
  };
  if (/compressedDepth/i.test(format)) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xd8) return file('image/jpeg', jpegSize(bytes));
  if (!isPng(bytes))
    throw new BadMessage(`its data, in the format ${quote(format)}, is neither a JPEG nor a PNG`);

  const view = viewOf(bytes);
  // A browser would drop 16-bit greys to 8.
  if (bytes[24] === 16 && bytes[25] === 0) return undefined;
  return file('image/png', { width: view.getUint32(16), height: view.getUint32(20) });
}

export function decodeCompressedImage(image: CompressedImageMessage): ScalarPicture | ImageFile {
  const { format, data: bytes } = image;
  const file = readImageFile(image);
  if (file) return file;
  if (/compressedDepth/i.test(format)) return readDepth(image);
  return /16UC1/i.test(format)
    ? toPicture('depth', readPng(bytes), fromMillimetres)
    : toPicture('level', readPng(bytes), (level) => level);
}
