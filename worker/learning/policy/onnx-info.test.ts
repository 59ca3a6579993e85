import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { affineNetwork } from '../../../testing/policies.ts';
import { SourceError } from '../../formats/problem.ts';
import { writeOnnx } from '../onnx-writer.ts';
import { readOnnxInfo } from './onnx-info.ts';

const read = (bytes: Uint8Array) => readOnnxInfo(bytes, 'walk.onnx');
const SMALL = writeOnnx({ ...affineNetwork(3, [1, 2]), metadata: { trained: 'here' } });

describe('an ONNX file', () => {
  it('gives back the tensors, metadata and weight files that were written', () => {
    const name = fc.string({ unit: 'grapheme' });
    const size = fc.oneof(fc.integer({ min: 1, max: 2 ** 40 }), fc.constantFrom('batch', -1));
    const values = fc.array(fc.record({ name, shape: fc.array(size, { maxLength: 4 }) }), {
      maxLength: 3,
    });
    const files = fc.uniqueArray(fc.string({ minLength: 1 }), { maxLength: 3 });
    fc.assert(
      fc.property(
        values,
        values,
        fc.dictionary(name, name),
        files,
        (inputs, outputs, metadata, externalData) => {
          const initializers = externalData.map((location) => ({
            name: '\u0001weight',
            shape: [1],
            data: new Float32Array(1),
            external: { location, offset: 0 },
          }));
          const expected = (tensors: typeof inputs) =>
            tensors.map((tensor) => ({
              name: tensor.name,
              type: 'float32',
              shape: tensor.shape.map((length) => (Number(length) > 0 ? length : null)),
            }));
          expect(read(writeOnnx({ inputs, outputs, nodes: [], initializers, metadata }))).toEqual({
            inputs: expected(inputs),
            outputs: expected(outputs),
            metadata: new Map(Object.entries(metadata)),
            externalData,
          });
        },
      ),
      { seed: 3, numRuns: 100 },
    );
  });

  it('does not count weights among its inputs', () => {
    const model = affineNetwork(3, [1, 2]);
    const { inputs } = read(
      writeOnnx({ ...model, inputs: [{ name: 'b', shape: [2] }, ...model.inputs] }),
    );
    expect(inputs.map(({ name }) => name)).toEqual(['obs']);
  });

  it('is read or refused whatever is done to its bytes', () => {
    const edits = fc.array(fc.tuple(fc.nat(SMALL.length - 1), fc.nat(255)), { maxLength: 4 });
    fc.assert(
      fc.property(edits, fc.nat(2 * SMALL.length), (changes, length) => {
        const bytes = SMALL.slice();
        for (const [at, byte] of changes) bytes[at] = byte;
        try {
          read(bytes.subarray(0, length));
        } catch (error) {
          if (!(error instanceof SourceError)) throw error;
        }
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it('says what is wrong with a file that is not one', () => {
    expect(() => read(new Uint8Array())).toThrow('walk.onnx: this is not a whole ONNX model');
    expect(() => read(SMALL.subarray(0, 60))).toThrow('cut short');
    expect(() => read(Buffer.from('version https://git-lfs.github.com/spec/v1\n'))).toThrow(
      'git lfs pull',
    );
    expect(() => read(new Uint8Array(10_000_002).fill(8))).toThrow('more than 5,000,000 fields');
  });
});
