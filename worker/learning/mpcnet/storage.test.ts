import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCheckpoint, writeCheckpoint } from './checkpoint.ts';
import { pack, unpack } from './pack.ts';
import { Random } from './random.ts';
import { ReplayMemory } from './replay-memory.ts';

const RUNS = { seed: 1, numRuns: 100 };

it('plain data comes back from its bytes', () => {
  const key = fc.constantFrom('a', '$', '$$', 'text', 'entries', '');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.double(), fc.string(), fc.boolean(), fc.constant(null), fc.bigInt()),
      fc.oneof(fc.float32Array(), fc.float64Array(), fc.uint8Array(), fc.uint32Array()),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(key, tie('value'), { noNullPrototype: true }),
      fc.array(fc.tuple(key, tie('value')), { maxLength: 3 }).map((entries) => new Map(entries)),
    ),
  }));
  fc.assert(
    fc.property(value, (data) => {
      expect(unpack(pack(data))).toEqual(data);
    }),
    RUNS,
  );
  expect(unpack(pack({ bytes: Buffer.from([1, 2]) }))).toEqual({ bytes: Uint8Array.of(1, 2) });
});

it('packed data that is cut short is refused', () => {
  const bytes = pack({ samples: new Float32Array(5) });
  for (let end = 0; end < bytes.length; end++)
    expect(() => unpack(bytes.subarray(0, end))).toThrow();
});

it('a checkpoint with any byte changed, or cut anywhere, is refused by its name', () => {
  const checkpoint = { learner: { iteration: 3, parameters: Float32Array.of(1, 2) } };
  const bytes = writeCheckpoint(checkpoint);
  expect(readCheckpoint(bytes, 'run.bin')).toEqual(checkpoint);
  bytes.forEach((byte, i) => {
    expect(() => readCheckpoint(bytes.with(i, byte ^ 1), 'run.bin')).toThrow(/^run\.bin: /);
    expect(() => readCheckpoint(bytes.subarray(0, i), 'run.bin')).toThrow(/^run\.bin: /);
  });
  expect(() => readCheckpoint(bytes.with(8, 2), 'run.bin')).toThrow(/newer Sultana .* format 2/);
});

it('the memory keeps the newest samples whole, and draws from all of them', () => {
  const sizes = fc.array(fc.nat(12), { minLength: 1 });
  const check = (capacity, counts) => {
    const memory = new ReplayMemory(capacity, 2);
    let added = 0;
    for (const count of [1, ...counts]) {
      memory.add(Float32Array.from({ length: 2 * count }, (_, i) => added + (i >> 1)));
      added += count;
    }
    const kept = [...Array(added).keys()].slice(-capacity);
    expect(memory.contents().flatMap((part) => [...part])).toEqual(kept.flatMap((n) => [n, n]));
    const batch = new Float32Array(400);
    memory.draw(batch, new Random(0, 0));
    expect(new Set(batch)).toEqual(new Set(kept));
    expect(batch.every((value, i) => value === batch[i ^ 1])).toBe(true);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 8 }), sizes, check), RUNS);
});
