import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { paint, paintPicture, rangeOf, steadyRange } from './color-map.ts';
import { decodeImage, type ImageMessage } from './image.ts';
import { receiverOf, unlessRefused } from './testing/messages.ts';

const receive = receiverOf<ImageMessage>('sensor_msgs/msg/Image');
const SEEDED = { seed: 1, numRuns: 25 };

function pixelsOf(message: object): number[] {
  const picture = decodeImage(receive(message));
  return [...(picture.kind === 'color' ? picture.rgba : picture.values)];
}

/** Rows of samples, each followed by `padding` bytes of rubbish. */
function image(
  encoding: string,
  width: number,
  rows: number[][],
  type = 'Uint8',
  padding = 0,
  big = false,
) {
  const size = Number(type.replace(/\D/g, '')) / 8;
  const step = rows[0].length * size + padding;
  const data = new Uint8Array(step * rows.length).fill(0xab);
  const view = new DataView(data.buffer);
  rows.forEach((row, y) =>
    row.forEach((value, x) => view[`set${type}` as 'setUint16'](y * step + x * size, value, !big)),
  );
  return { encoding, width, height: rows.length, step, data, is_bigendian: Number(big) };
}

const gridOf = <T>(cell: fc.Arbitrary<T>) =>
  fc
    .integer({ min: 1, max: 5 })
    .chain((n) =>
      fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 4 }),
    );

test.each(
  Object.entries({
    rgb8: 'rgb',
    bgr8: 'bgr',
    rgba8: 'rgba',
    bgra8: 'bgra',
    '8UC3': 'bgr',
    '8UC4': 'bgra',
    mono8: 'r',
    '8UC1': 'r',
    rgb16: 'rgb',
    bgra16: 'bgra',
  }),
)('%s gives its colours, opaque, with any padding and byte order', (encoding, order) => {
  const colors = gridOf(
    fc.record({ r: fc.nat(255), g: fc.nat(255), b: fc.nat(255), a: fc.nat(255) }),
  );
  const wide = encoding.endsWith('16');
  fc.assert(
    fc.property(colors, fc.nat(5), fc.boolean(), (grid, padding, big) => {
      const rows = grid.map((row) =>
        row.flatMap((pixel) => order.split('').map((c) => pixel[c as 'r'] * (wide ? 256 : 1))),
      );
      const message = image(
        encoding,
        grid[0].length,
        rows,
        wide ? 'Uint16' : 'Uint8',
        padding,
        big,
      );
      expect(pixelsOf(message)).toEqual(
        grid.flat().flatMap(({ r, g, b }) => (order === 'r' ? [r, r, r, 255] : [r, g, b, 255])),
      );
    }),
    SEEDED,
  );
});

test.each([
  ['mono16', 'Uint16', 'level', fc.nat(65_535), (v: number) => v],
  ['16UC1', 'Uint16', 'depth', fc.nat(65_535), (v: number) => Math.fround(v / 1000 || NaN)],
  ['32FC1', 'Float32', 'depth', fc.float(), (v: number) => v || NaN],
])('%s gives its values', (encoding, type, kind, values, expected) => {
  fc.assert(
    fc.property(gridOf(values), fc.nat(5), fc.boolean(), (grid, padding, big) => {
      const message = image(encoding, grid[0].length, grid, type, padding, big);
      expect(decodeImage(receive(message)).kind).toBe(kind);
      expect(pixelsOf(message)).toEqual(grid.flat().map(expected));
    }),
    SEEDED,
  );
});

// Random 6 × 4 frames, and what OpenCV's cvtColor made of each with the code that cv_bridge uses.
const OPENCV: Record<string, { data: string; rgb: string }> = JSON.parse(
  readFileSync(new URL('fixtures/opencv.json', import.meta.url), 'utf8'),
);

test.each([
  ...Object.keys(OPENCV).map((name) => [name, name]),
  ['uyvy', 'yuv422'],
  ['yuyv', 'yuv422_yuy2'],
  ['YUY2', 'yuv422_yuy2'],
])('%s has the colours that OpenCV gives %s', (encoding, as) => {
  const [data, rgb] = [OPENCV[as].data, OPENCV[as].rgb].map((hex) => [...Buffer.from(hex, 'hex')]);
  const step = as.startsWith('yuv') ? 12 : 6;
  const rows = Array.from({ length: data.length / step }, (_, y) =>
    data.slice(y * step, (y + 1) * step),
  );
  const pixels = pixelsOf({ ...image(encoding, 6, rows, 'Uint8', 2), height: 4 });
  for (let i = 0; i < 24; i++) {
    // OpenCV copies a mosaic's border from its neighbours.
    if (as.startsWith('bayer') && (i < 6 || i >= 18 || i % 6 === 0 || i % 6 === 5)) continue;
    for (const k of [0, 1, 2])
      expect(Math.abs(pixels[4 * i + k] - rgb[3 * i + k])).toBeLessThanOrEqual(1);
  }
});

test('a mosaic of one colour has it up to the edges, in 16 bits too', () => {
  const rows = [
    [20, 200, 20],
    [90, 20, 90],
    [20, 200, 20],
  ].map((row) => row.map((v) => 256 * v));
  expect(pixelsOf(image('bayer_grbg16', 3, rows, 'Uint16'))).toEqual(
    Array(9).fill([200, 20, 90, 255]).flat(),
  );
});

test('nv12 may count its chroma plane in its step', () => {
  const data = Uint8Array.of(16, 235, 235, 16, 128, 128);
  expect(
    pixelsOf({ encoding: 'nv12', width: 2, height: 2, step: 3, data }).filter(
      (_, i) => i % 4 === 0,
    ),
  ).toEqual([0, 255, 255, 0]);
});

test.each([
  [
    { data: new Uint8Array(11) },
    '2 × 2 pixels of rgb8 at a step of 6 need 12 bytes, but its data has 11',
  ],
  [{ data: new Uint8Array(13) }, 'but its data has 13'],
  [{ step: 5 }, 'need 6 bytes a row, but its step is 5'],
  [{ width: 0 }, 'it is 0 × 2 pixels'],
  [{ width: 4e9, height: 4e9 }, 'the limit is 36,000,000'],
  [{ encoding: 'constructor' }, 'its encoding "constructor" is not supported'],
  [{ encoding: 'yuv422', width: 3 }, 'cannot be split into pairs'],
])('%o is refused', (change, cause) => {
  const sound = { encoding: 'rgb8', width: 2, height: 2, step: 6, data: new Uint8Array(12) };
  expect(() => pixelsOf({ ...sound, ...change })).toThrow(cause);
});

test('any sizes give a whole picture or a refusal', () => {
  const encoding = fc.constantFrom('rgb8', 'mono16', '32FC1', 'uyvy', 'nv21', 'bayer_bggr16');
  const sizes = fc.record({ encoding, width: fc.nat(4), height: fc.nat(4), step: fc.nat(12) });
  fc.assert(
    fc.property(sizes, fc.constantFrom(0.5, 1, 1.5), (size, share) => {
      const data = new Uint8Array(Math.floor(size.step * size.height * share));
      const pixels = unlessRefused(() => pixelsOf({ ...size, data }));
      if (pixels) expect([1, 4]).toContain(pixels.length / (size.width * size.height));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('the colour range ignores outliers and holes, and holds still while it fits', () => {
  const values = Float32Array.from({ length: 64_000 }, (_, i) =>
    i % 7 ? 1.2 + (i % 64) / 20 : NaN,
  );
  values.fill(900, 0, 100);
  const range = steadyRange(rangeOf(values));
  expect(range).toEqual([1, 5]);
  expect(steadyRange([2.1, 4.2], range)).toBe(range);
  expect(steadyRange([2.1, 2.3], range)).toEqual([2.1, 2.6]);
  expect(rangeOf(Float32Array.of(NaN, Infinity))).toBeUndefined();
});

test('near is red, far is blue, and no reading is black', () => {
  const values = Float32Array.of(-Infinity, 1, 5, NaN);
  const [red, blue] = [
    [220, 44, 56, 255],
    [84, 72, 220, 255],
  ];
  expect([...paintPicture({ kind: 'depth', width: 4, height: 1, values }, [1, 5])]).toEqual([
    ...red,
    ...red,
    ...blue,
    0,
    0,
    0,
    255,
  ]);
  expect([...paint(values.subarray(1, 3), [1, 5])]).toEqual([...blue, ...red]);
});
