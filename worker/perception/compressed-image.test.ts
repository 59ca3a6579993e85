import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mutationsOf } from '../formats/testing/mutations.ts';
import { greyPng, png } from '../formats/testing/png.ts';
import { type CompressedImageMessage, decodeCompressedImage } from './compressed-image.ts';
import { causeOf } from './message.ts';
import { receiverOf } from './testing/messages.ts';

const receive = receiverOf<CompressedImageMessage>('sensor_msgs/msg/CompressedImage');
const decode = (format: string, ...parts: Uint8Array[]) =>
  decodeCompressedImage(receive({ format, data: Buffer.concat(parts) }));
const bytesOf = (array: Float32Array | Uint32Array) => new Uint8Array(array.buffer);

// Written by OpenCV, as image_transport has it do.
const [JPEG, DEPTH_PNG] = ['red-left.jpg', 'depth.png'].map((name) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url)),
);
const LEVELS = [0, 1000, 2500, 65_535, 1, 300];
const METRES = Float32Array.of(NaN, 1, 2.5, 65.535, 0.001, 0.3);
const NO_PARAMETERS = new Uint8Array(12);
// 4 × 1 pixels: one zero, then three readings that differ by +5, −1 and +16.
const RVL = bytesOf(Uint32Array.of(4, 1, 0x13a1_1840));

test.each(['jpeg', 'jpg', 'rgb8; jpeg compressed bgr8', ''])(
  'a JPEG called "%s" is sized',
  (format) => {
    expect(decode(format, JPEG, new Uint8Array(9))).toMatchObject({
      type: 'image/jpeg',
      width: 32,
      height: 16,
    });
  },
);

test('an 8-bit PNG is left to the browser, and a 16-bit one keeps its levels', () => {
  expect(
    decode(
      'png',
      png(
        [
          [
            [1, 2, 3],
            [4, 5, 6],
          ],
        ],
        { colorType: 2 },
      ),
    ),
  ).toMatchObject({ type: 'image/png', width: 2, height: 1 });
  expect(decode('mono16; png compressed', DEPTH_PNG)).toMatchObject({
    kind: 'level',
    values: Float32Array.from(LEVELS),
  });
  expect(decode('16UC1; png compressed', DEPTH_PNG)).toMatchObject({
    kind: 'depth',
    values: METRES,
  });
});

test.each(['16UC1; compressedDepth', '16UC1; compressedDepth png'])(
  '%s is in millimetres',
  (format) => {
    expect(decode(format, NO_PARAMETERS, DEPTH_PNG)).toEqual({
      kind: 'depth',
      width: 3,
      height: 2,
      values: METRES,
    });
  },
);

test('compressedDepth of 32FC1 is inverse depth', () => {
  const [a, b] = [100 * 101, 1 - (100 * 101) / 10];
  const levels = greyPng([[0, a / 2 + b, a / 0.5 + b]], { depth: 16 });
  expect(
    decode('32FC1; compressedDepth png', bytesOf(Float32Array.of(0, a, b)), levels),
  ).toMatchObject({ values: Float32Array.of(NaN, 2, 0.5) });
});

test('compressedDepth may be RVL', () => {
  expect(decode('16UC1; compressedDepth rvl', NO_PARAMETERS, RVL)).toMatchObject({
    width: 4,
    values: Float32Array.of(NaN, 0.005, 0.004, 0.02),
  });
});

test.each([
  ['jpeg', JPEG.subarray(0, -20), 'its JPEG is cut off'],
  ['h264', Uint8Array.of(0, 0, 0, 1), 'in the format "h264", is neither'],
  ['png', greyPng([[1]], { claimedSize: [50_000, 50_000] }), 'the limit is'],
  ['16UC1; compressedDepth', greyPng([[1]], { depth: 16, claimedSize: [9, 9] }), 'too few pixels'],
  ['16UC1; compressedDepth rvl', Buffer.concat([NO_PARAMETERS, RVL.subarray(0, 10)]), 'cut off'],
])('bad %s is refused', (format, data, cause) => {
  expect(() => decode(format, data)).toThrow(cause);
});

test.each([
  ['jpeg', JPEG],
  ['16UC1; compressedDepth', Buffer.concat([NO_PARAMETERS, DEPTH_PNG])],
  ['16UC1; compressedDepth rvl', Buffer.concat([NO_PARAMETERS, RVL])],
])('damaged %s is decoded, or refused with its cause', (format, sound) => {
  fc.assert(
    fc.property(mutationsOf(sound), (data) => {
      try {
        return decode(format, data).width > 0;
      } catch (error) {
        return causeOf(error) !== causeOf(new TypeError());
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});
