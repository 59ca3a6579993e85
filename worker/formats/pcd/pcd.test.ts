import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SourceError } from '../problem.ts';
import { mutationsOf } from '../testing/mutations.ts';
import { unpackLzf } from './lzf.ts';
import { readPcd } from './pcd.ts';

// One cloud of ours, in the three forms that the Point Cloud Library's converter writes.
const FORMS = ['ascii', 'binary', 'binary_compressed'];
const fixture = (form: string) => readFileSync(new URL(`fixtures/${form}.pcd`, import.meta.url));
const read = (file: string | Uint8Array) => readPcd(Buffer.from(file), 'map.pcd');

const TEXT = `FIELDS x y z rgb
SIZE 4 4 4 4
TYPE F F F F
WIDTH 2
HEIGHT 1
POINTS 2
DATA ascii
1 2 3 4.2108e+06
4 5 6 2.3418052e-38
`;

test.each(FORMS)('%s gives the points, intensities and colours', (form) => {
  const { header, cloud } = read(fixture(form));
  const kept = Array.from({ length: 40 }, (_, i) => i).filter((i) => i !== 3);
  expect(header).toMatchObject({ width: 8, height: 5, data: form, viewpoint: [1, 2, 3] });
  expect([...cloud.positions]).toEqual(kept.flatMap((i) => [i / 4, -(i % 8) - 1, 1.5]));
  expect([...cloud.intensities!]).toEqual(kept.map((i) => 100 * i));
  expect([...cloud.colors!]).toEqual(kept.flatMap((i) => [200, i, 50]));
});

test('a colour in text is a whole number, or the float with its bits', () => {
  expect([...read(TEXT).cloud.colors!]).toEqual([0x40, 0x40, 0x70, 255, 0, 0]);
});

test.each([
  ['CRLF and a byte-order mark', `\uFEFF${TEXT.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  [
    'lower case, tabs and blank lines',
    TEXT.toLowerCase().replaceAll(' ', '\t ').replaceAll('\n', '\n\n'),
  ],
  ['an early header', TEXT.replace(/SIZE[^]*POINTS/, 'POINTS').replace('FIELDS', 'COLUMNS')],
])('a file with %s reads like a clean one', (_, file) => {
  expect(read(file).cloud).toEqual(read(TEXT).cloud);
});

test('binary data follows a header with CRLF, and may itself begin with a line feed', () => {
  const header =
    'FIELDS x _ y\r\nSIZE 1 1 2\r\nTYPE U U I\r\nCOUNT 1 3 1\r\nPOINTS 1\r\nDATA binary\r\n';
  const file = Buffer.concat([Buffer.from(header), Uint8Array.of(10, 9, 9, 9, 0xfe, 0xff)]);
  expect([...read(file).cloud.positions]).toEqual([10, -2, 0]);
});

test.each([
  ['4 5 6', '4,5 5 6', 'map.pcd:9: x "4,5" is not a number'],
  ['4 5 6', '4 5', 'map.pcd:9: this point has 3 values, and the header lists 4'],
  [/2\nHEIGHT 1\nPOINTS 2/, '9000000', 'the header lists 9,000,000 points, but the data has 2'],
  [/2\nHEIGHT 1\nPOINTS 2/, '1', 'the header lists 1 points, but the data has 2'],
  [/2\nHEIGHT 1\nPOINTS 2/, '99999999999', 'more than 10,000,000 points'],
  ['POINTS 2', 'POINTS 3', 'map.pcd:6: POINTS is 3, but WIDTH × HEIGHT is 2 × 1'],
  ['SIZE 4 4 4 4', 'SIZE 4 4', 'map.pcd:2: SIZE has 2 values for 4 fields'],
  ['SIZE 4', 'SIZE 2', 'map.pcd:3: the field "x" has TYPE "F" and SIZE "2"'],
  ['x y z', 'a b c', 'map.pcd:1: it has no field x'],
  ['ascii', 'zip', 'map.pcd:7: DATA "zip" is unknown'],
  ['ascii', 'binary', 'map.pcd:7: 2 points of 16 bytes need 32 bytes, but the data has 37'],
  ['ascii', 'binary_compressed', 'the compressed data is cut off or damaged'],
  ['FIELDS', 'ply', 'map.pcd:1: "ply" is not an entry of a PCD header'],
  [/[^]*/, '', 'the header has no DATA line'],
])('%s changed to %s is refused', (from, to, message) => {
  expect(() => read(TEXT.replace(from, to))).toThrow(message);
});

test('an LZF copy may overlap its output, and may not begin before it', () => {
  expect([...unpackLzf(Uint8Array.of(1, 7, 8, 0x60, 1), 7)!]).toEqual([7, 8, 7, 8, 7, 8, 7]);
  expect(unpackLzf(Uint8Array.of(1, 7, 8, 0x60, 2), 7)).toBeUndefined();
});

test.each(FORMS)('damaged %s gives finite points or a located refusal', (form) => {
  fc.assert(
    fc.property(mutationsOf(fixture(form)), (bytes) => {
      try {
        return read(bytes).cloud.positions.every(Number.isFinite);
      } catch (error) {
        return error instanceof SourceError;
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
