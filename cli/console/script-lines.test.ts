import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectLimit } from '../../testing/limits.ts';
import { ScriptLines } from './script-lines.ts';

async function read(chunks) {
  const lines = new ScriptLines(Readable.from(chunks));
  const all = [];
  for (let line = await lines.next(); line; line = await lines.next())
    all.push([line.number, line.text]);
  return all;
}

test('any encoding and line ending reads the same, however it is cut into chunks', () => {
  const script = [
    '# A script',
    'call mode é語🐕 # why',
    '',
    "  call mode it's#1 '# 2' # 3 ",
    'quit',
  ];
  const encoders = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  ];
  const forms = [encoders, ['', '\uFEFF'], ['\n', '\r\n', '\r']].map((all) =>
    fc.constantFrom(...all),
  );
  const property = fc.asyncProperty(
    fc.tuple(...forms),
    fc.integer({ min: 1, max: 40 }),
    async ([encode, mark, end], size) => {
      const bytes = encode(mark + script.join(end));
      const chunks = [];
      for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
      expect(await read(chunks)).toEqual([
        [2, 'call mode é語🐕'],
        [4, "call mode it's#1 '# 2'"],
        [5, 'quit'],
      ]);
    },
  );
  return fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a line without end is refused', async () => {
  function* endless() {
    yield Buffer.from('list\n');
    for (;;) yield Buffer.alloc(65536, 'a');
  }
  await expect(read(endless())).rejects.toThrow('line 2: It is longer than 1 MB.');
});

test('a line may have 1 MB', () =>
  expectLimit(2 ** 20, 'line 1: It is longer', (length) => read([Buffer.alloc(length, 'a')])));
