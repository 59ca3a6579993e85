import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import lz4 from 'lz4js';
import { expect, it } from 'vitest';
import { decodeLz4 } from './lz4.ts';

function decoded(packed, size) {
  const out = new Uint8Array(size);
  decodeLz4(packed, out);
  return Buffer.from(out);
}

it('decodes the reference compressor’s linked blocks, with all their optional fields', () => {
  // Made of these bytes by `lz4 -9 -B4 -BD -BX --content-size`.
  let x = 1;
  const plain = Buffer.alloc(140_000).map((_, i) => {
    x = (x * 75 + 74) % 65_537;
    return i % 20_000 < 300 ? x : i % 20_000 < 9000 ? i % 7 : 0;
  });
  const frame = readFileSync(new URL('fixtures/linked-blocks.lz4', import.meta.url));
  const skippable = Buffer.of(0x53, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9);
  const twice = decoded(Buffer.concat([frame, skippable, frame]), 2 * plain.length);
  expect(twice.equals(Buffer.concat([plain, plain]))).toBe(true);
});

it('decodes what another compressor makes, and refuses any other size or a part of it', () => {
  const run = fc.tuple(
    fc.uint8Array({ minLength: 1, maxLength: 60 }),
    fc.integer({ min: 1, max: 400 }),
  );
  fc.assert(
    fc.property(fc.array(run, { minLength: 1 }), fc.nat(), (runs, cut) => {
      const plain = Buffer.concat(runs.map(([bytes, length]) => Buffer.alloc(length, bytes)));
      const packed = lz4.compress(plain);
      expect(decoded(packed, plain.length).equals(plain)).toBe(true);
      for (const off of [-1, 1]) expect(() => decoded(packed, plain.length + off)).toThrow(/LZ4/);
      expect(() => decoded(packed.subarray(0, cut % packed.length), plain.length)).toThrow(/LZ4/);
    }),
    { seed: 10 },
  );
});
