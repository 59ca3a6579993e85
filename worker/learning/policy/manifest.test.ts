import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SourceError } from '../../formats/problem.ts';
import { isManifest, readManifest, termSizes, writeManifest } from './manifest.ts';
import { PRESETS } from './presets.ts';

const TEXT = `sultanaPolicy: 1
model: walk.onnx
period: 0.02
joints: [hip, knee]
observations:
  - angularVelocity
  - { term: jointPositions, scale: [1, 2], history: 3 }
  - { term: gaitClock, period: 0.8, offsets: [0, 0.5] }
  - { term: heightScan, points: [3, 2], spacing: 1e-1 }
history: { layout: byFrame, order: newestFirst }
action:
  kind: position
  kp: [20, 30]
  kd: 0.5
tensors: { action: "11", observation: 0 }
`;
const read = (text: string | Uint8Array) => readManifest(text, 'walk.yaml');

describe('a manifest', () => {
  it('gives the size of each term', () => {
    expect(termSizes(read(TEXT))).toEqual([
      { term: 'angularVelocity', size: 3, history: 1, total: 3 },
      { term: 'jointPositions', size: 2, history: 3, total: 6 },
      { term: 'gaitClock', size: 4, history: 1, total: 4 },
      { term: 'heightScan', size: 6, history: 1, total: 6 },
    ]);
    expect(read(TEXT).tensors).toEqual({ observation: 0, action: '11' });
  });

  it.each([read(TEXT), ...Object.values(PRESETS)])(
    'survives YAML, JSON and cloning: $model',
    (manifest) => {
      for (const text of [
        writeManifest(manifest),
        JSON.stringify(manifest),
        JSON.stringify(manifest, null, '\t'),
      ]) {
        expect(isManifest(text)).toBe(true);
        expect(structuredClone(read(text))).toEqual(manifest);
      }
    },
  );

  it('keeps any names as they are', () => {
    const odd = fc.constantFrom(
      '1',
      '1e3',
      'null',
      'TRUE',
      'tRuE',
      '-0x1',
      '~',
      '__proto__',
      '<<',
      'a: b',
      '#',
      '.Inf',
    );
    const name = fc.oneof(odd, fc.string({ minLength: 1, unit: 'grapheme' }));
    fc.assert(
      fc.property(fc.uniqueArray(name, { minLength: 2, maxLength: 2 }), name, (joints, model) => {
        const manifest = { ...read(TEXT), joints, model };
        expect(read(writeManifest(manifest))).toEqual(manifest);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('reads as Windows saves it', () => {
    const text = `\uFEFF${TEXT.replaceAll('\n', '\r\n')}`;
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le')]) {
      expect(isManifest(bytes)).toBe(true);
      expect(read(bytes)).toEqual(read(TEXT));
    }
  });

  it('takes its choices in any letter case', () => {
    expect(read(TEXT.replace('angularVelocity', 'AngularVelocity'))).toEqual(read(TEXT));
  });

  it('is told from other YAML', () => {
    expect(isManifest('gains:\n  kp: 3\n# sultanaPolicy: 1')).toBe(false);
  });

  it.each([
    ['sultanaPolicy: 1', 'sultanaPolicy: 2\nfuture: 1', /:1:1: .*a newer Sultana/],
    ['period: 0.02', 'period: 0,02', /:3:1: period is "0,02"/],
    ['period: 0.02', 'period: 0.02\nperiod: 1', /:4:1: the key "period" is given twice/],
    ['period: 0.02', '__proto__: {}', /:3:1: __proto__ is not a known key/],
    ['model: walk.onnx\n', '', /model is missing/],
    ['[hip, knee]', '[hip, hip]', /:4:15: joints\[1\] repeats "hip"/],
    [
      '- angularVelocity',
      '- gyro',
      /:6:5: observations\[0\].term is "gyro". Give one of linearVelocity/,
    ],
    ['- angularVelocity', '- swingPhase', /:6:5: .*needs feet/],
    [
      'scale: [1, 2]',
      'scale: [1, 2, 3]',
      /:7:\d+: observations\[1\].scale has 3 entries where 2 are needed/,
    ],
    ['scale: [1, 2]', 'clip: [1, -1]', /:7:\d+: .*runs from 1 down to -1/],
    ['history: 3', 'history: 1e9', /:7:\d+: .*from 1 to 1000/],
    ['points: [3, 2]', 'points: [3000, 2000]', /:9:5: .*more than 10,000 points/],
    [/^history.*\n/m, '', /:7:\d+: observations\[1\].history has no layout/],
    ['kp: [20, 30]', 'kp: [20]', /:13:3: action.kp has 1 entries where 2/],
    ['kd: 0.5', 'kd: .nan', /:14:3: action.kd is NaN/],
    [
      'kd: 0.5',
      'Kd: 0.5',
      /:14:3: action.Kd is not a known key. The keys here are kind, offset, kp, kd/,
    ],
  ])('refuses %s as %s', (from, to, message) => {
    expect(() => read(TEXT.replace(from, to))).toThrow(message);
  });

  it('is read or refused whatever is done to its text', () => {
    const piece = fc.constantFrom(
      '',
      '[',
      '{',
      ': ',
      '- ',
      '\n',
      '"',
      '*a',
      'null',
      '-1',
      '[]',
      '{}',
    );
    fc.assert(
      fc.property(fc.nat(TEXT.length), fc.nat(12), piece, (at, cut, put) => {
        try {
          read(TEXT.slice(0, at) + put + TEXT.slice(at + cut));
        } catch (error) {
          if (!(error instanceof SourceError)) throw error;
        }
      }),
      { seed: 2, numRuns: 150 },
    );
  });
});
