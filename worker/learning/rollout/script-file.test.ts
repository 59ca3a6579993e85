import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readScriptFile, writeScriptFile } from './script-file.ts';

const within = (min, max) => fc.double({ min, max, noNaN: true }).map((value) => value + 0);
const velocity = fc.tuple(within(-20, 20), within(-20, 20), within(-20, 20));
const files = fc.record(
  {
    script: fc.array(fc.record({ seconds: within(1, 60), command: velocity, ramp: within(0, 1) }), {
      minLength: 1,
    }),
    pushes: fc.array(fc.record({ time: within(0, 3600), velocity })),
    randomPushes: fc.record({ speed: within(0, 20), every: within(0.1, 60) }),
    terrain: within(0, 1),
    friction: within(0, 10),
    seed: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    restart: fc.boolean(),
  },
  { requiredKeys: ['script'] },
);

it('reads what it wrote, even as Notepad saves it', () => {
  const roundTrip = fc.property(files, (file) => {
    const text = writeScriptFile(file);
    expect(readScriptFile(text, 'a.yaml')).toEqual(file);
    const saved = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(readScriptFile(saved, 'a.yaml')).toEqual(file);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 40 });
});

const HEAD = 'sultanaRollout: 1\nscript:\n';
const segment = (fields) => `  - { command: [0, 0, 0], ${fields} }\n`;

it.each([
  ['speed: 1', /a\.yaml:1:.*not a rollout script/],
  ['sultanaRollout: 2\nlaps: 3', /a\.yaml:1:.*Update Sultana/],
  [HEAD + segment('seconds: 1, ramp: 2'), /a\.yaml:3:.*longer than its segment/],
  [HEAD + segment('seconds: .nan'), /a\.yaml:3:.*from 0\.01 to 3600/],
  [HEAD + segment('seconds: 2000').repeat(2), /more than 3600 s/],
  [`${HEAD}${segment('seconds: 1')}terain: 0.05`, /a\.yaml:4:.*not a known key.*terrain/],
])('refuses %j', (text, message) => {
  expect(() => readScriptFile(text, 'a.yaml')).toThrow(message);
});
