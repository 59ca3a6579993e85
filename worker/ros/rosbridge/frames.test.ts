import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FrameReader } from './frames.ts';
import { schemaFromTypedefs } from './typedefs.ts';

const SEEDED = { seed: 8, numRuns: 100 };
const fragment = (fields) =>
  JSON.stringify({ op: 'fragment', id: 1, data: '', num: 0, total: 2, ...fields });

it('joins the fragments of several messages, in any order', () => {
  const mixed = fc
    .tuple(
      fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1 }),
      fc.integer({ min: 1, max: 30 }),
    )
    .chain(([texts, size]) => {
      const frames = texts.map((msg, id) => ({ op: 'publish', id, msg }));
      const pieces = frames.flatMap((frame, id) =>
        JSON.stringify(frame)
          .match(new RegExp(`.{1,${size}}`, 'gs'))
          .map((data, num, all) => fragment({ id, data, num, total: all.length })),
      );
      return fc.tuple(
        fc.constant(frames),
        fc.shuffledSubarray(pieces, { minLength: pieces.length }),
      );
    });
  fc.assert(
    fc.property(mixed, ([frames, pieces]) => {
      const reader = new FrameReader();
      expect(
        pieces.flatMap((piece) => reader.read(piece) ?? []).sort((a, b) => a.id - b.id),
      ).toEqual(frames);
    }),
    SEEDED,
  );
});

it('forgets the oldest of too many unfinished messages', () => {
  const reader = new FrameReader();
  for (let id = 0; id <= 16; id++) reader.read(fragment({ id, data: '{"op":' }));
  const finish = (id) => reader.read(fragment({ id, data: '"x"}', num: 1 }));
  expect([finish(1), finish(0)]).toEqual([{ op: 'x' }, undefined]);
});

it.each([
  [fragment({ total: 10_001 }), /more than 10,000 fragments/],
  [fragment({ num: 2 }), /no usable id, data, num or total/],
  [fragment({ id: {} }), /no usable id/],
  [new Uint8Array(5000).fill(0x81), /CBOR that cannot be read.*depth/],
  [Uint8Array.of(0x9b, 0, 0, 0, 255, 0, 0, 0, 0), /CBOR that cannot be read/],
])('refuses frame %#', (frame, error) => {
  expect(() => new FrameReader().read(frame)).toThrow(error);
});

it('reads CBOR as RFC 8949 and RFC 8746 give it', () => {
  // {"op": "x", "__proto__": 85(h'0000c03f'), "n": -2^63}
  const bytes = Buffer.from(
    'a3626f706178695f5f70726f746f5f5fd855440000c03f616e3b7fffffffffffffff',
    'hex',
  );
  expect(Object.entries(new FrameReader().read(new Uint8Array(bytes)))).toEqual([
    ['op', 'x'],
    ['__proto__', Float32Array.of(1.5)],
    ['n', -(2n ** 63n)],
  ]);
});

it('reads any frame, or refuses it as malformed', () => {
  const fields = fc.dictionary(
    fc.constantFrom('id', 'data', 'num', 'total'),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const reader = new FrameReader();
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), fc.json(), fields.map(fragment)), (frame) => {
      try {
        reader.read(frame);
      } catch (error) {
        expect(error.code).toBe('protocol');
      }
    }),
    { ...SEEDED, numRuns: 400 },
  );
});

it("reads the typedefs of rosapi's releases", () => {
  const typedef = {
    fieldnames: ['_on', 'reals', 'words', 'bounded', 'grid', 'raw'],
    fieldtypes: ['boolean', 'sequence<double>', 'string', 'lab/Part, 3', 'float', 'octet'],
    fieldarraylen: [-1, -1, 0, 0, 9, -1],
  };
  expect(schemaFromTypedefs([typedef, { type: 'lab/Part' }])).toBe(
    'bool on\nfloat64[] reals\nstring[] words\nlab/Part[] bounded\nfloat32[9] grid\nbyte raw\n===\nMSG: lab/Part',
  );
  expect(() => schemaFromTypedefs([{ fieldnames: ['a\nint8 b'], fieldtypes: ['int8'] }])).toThrow(
    /no usable name/,
  );
});
