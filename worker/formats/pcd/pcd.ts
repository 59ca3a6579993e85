// The Point Cloud Library's file format: a text header, then text, points or packed columns.
import type { Cloud } from '../../perception/cloud.ts';
import { viewOf } from '../../perception/message.ts';
import { chooseFields, type PointField, readPoints } from '../../perception/point-fields.ts';
import { checkFileSize } from '../files.ts';
import { formatBytes, formatCount, MEGABYTE } from '../limits.ts';
import { splitWords } from '../numbers.ts';
import { quote, SourceError } from '../problem.ts';
import { decodeText, numberedLines, utf16Encoding } from '../text.ts';
import { bytesOf, type PcdHeader, readPcdHeader, SAVE_AGAIN } from './header.ts';
import { LZF_MOST_RATIO, unpackLzf } from './lzf.ts';

export interface PcdFile {
  header: PcdHeader;
  cloud: Cloud;
}

interface Body {
  bytes: Uint8Array;
  fields: PointField[];
}

const MOST_HEADER_BYTES = 65_536;
const MOST_UNPACKED_BYTES = 512 * MEGABYTE;

export function readPcd(bytes: Uint8Array, file: string): PcdFile {
  checkFileSize(bytes.length, file);
  const head = bytes.subarray(0, MOST_HEADER_BYTES);
  const header = readPcdHeader(numberedLines(decodeText(head)), file);
  const body =
    header.data === 'ascii'
      ? readText(decodeText(bytes), header, file)
      : readBinary(bytes.subarray(endOfHeader(head, header, file)), header, file);
  const width = header.width * header.height;
  const grid = { view: viewOf(body.bytes), little: true, width, height: 1, rowStep: 0 };
  return { header, cloud: readPoints(grid, body.fields) };
}

function endOfHeader(head: Uint8Array, { line }: PcdHeader, file: string): number {
  let end = 0;
  for (let left = line; left > 0; left--) end = head.indexOf(0x0a, end) + 1 || head.length;
  if (!utf16Encoding(head)) return end;
  throw new SourceError({ file }, 'binary data was saved as UTF-16 text', SAVE_AGAIN);
}

function readBinary(stored: Uint8Array, header: PcdHeader, file: string): Body {
  const points = header.width * header.height;
  const pointBytes = header.fields.reduce((sum, field) => sum + bytesOf(field), 0);
  const byColumn = header.data === 'binary_compressed';
  const bytes = byColumn && points > 0 ? unpack(stored, file) : stored;
  // The library pads its files with zeros.
  const needed = points * pointBytes;
  if (bytes.length < needed || (points > 0 && bytes.subarray(needed).some((byte) => byte > 0x20))) {
    const cause = `${formatCount(points)} points of ${pointBytes} bytes need ${formatCount(needed)} bytes, but the data has ${formatCount(bytes.length)}`;
    throw new SourceError({ file, line: header.line }, cause, SAVE_AGAIN);
  }
  let offset = 0;
  const fields = header.fields.map((field) => {
    const placed = { ...field, offset, stride: byColumn ? bytesOf(field) : pointBytes };
    offset += bytesOf(field) * (byColumn ? points : 1);
    return placed;
  });
  return { bytes, fields };
}

/** Its packed and unpacked sizes come first. */
function unpack(stored: Uint8Array, file: string): Uint8Array {
  const [packed, size] = [0, 4].map((at) =>
    stored.length < 8 ? Infinity : viewOf(stored).getUint32(at, true),
  );
  const plausible = 8 + packed <= stored.length && size <= packed * LZF_MOST_RATIO;
  if (plausible && size > MOST_UNPACKED_BYTES) {
    const cause = `the data unpacks to more than ${formatBytes(MOST_UNPACKED_BYTES)}`;
    throw new SourceError({ file }, cause, 'Save it with fewer points or fields.');
  }
  const bytes = plausible && unpackLzf(stored.subarray(8, 8 + packed), size);
  if (bytes) return bytes;
  throw new SourceError({ file }, 'the compressed data is cut off or damaged', SAVE_AGAIN);
}

/** Keeps only the fields that are drawn, each in four bytes. */
function readText(text: string, header: PcdHeader, file: string): Body {
  const points = header.width * header.height;
  let values = 0;
  const columns = header.fields.map((field) => ({
    ...field,
    column: (values += field.count) - field.count,
  }));
  const chosen = chooseFields(columns);
  const drawn = Object.values(chosen).filter((field) => field !== undefined);
  const stride = 4 * drawn.length;
  // No point takes fewer than two characters, whatever the header claims.
  const view = new DataView(new ArrayBuffer(Math.min(points, text.length >> 1) * stride));

  let found = 0;
  for (const [line, row] of numberedLines(text)) {
    const words = line > header.line ? splitWords(row) : [];
    if (words.length === 0 || words[0].startsWith('#') || found++ >= points) continue;
    if (words.length !== values) {
      const cause = `this point has ${words.length} values, and the header lists ${values}`;
      throw new SourceError({ file, line }, cause, 'Write one point a line, with spaces between.');
    }
    drawn.forEach((field, i) => {
      const word = words[field.column];
      const value = Number(word);
      if (Number.isNaN(value) && !/^[-+]?(nan|inf|1\.#)/i.test(word)) {
        const cause = `${field.name} ${quote(word)} is not a number`;
        throw new SourceError({ file, line }, cause, 'Write decimals with a point.');
      }
      const at = (found - 1) * stride + 4 * i;
      // A colour is written as a whole number, or as the float that has the same bits.
      const whole = field === chosen.packed && Number.isInteger(value) && Math.abs(value) < 2 ** 32;
      if (whole) view.setUint32(at, value, true);
      else view.setFloat32(at, value, true);
    });
  }
  if (found !== points) {
    const cause = `the header lists ${formatCount(points)} points, but the data has ${formatCount(found)}`;
    throw new SourceError(
      { file, line: header.line },
      cause,
      'Correct POINTS and WIDTH, or save it again.',
    );
  }
  const fields = drawn.map(({ name }, i): PointField => ({
    name,
    type: 'F4',
    offset: 4 * i,
    stride,
  }));
  return { bytes: new Uint8Array(view.buffer), fields };
}
