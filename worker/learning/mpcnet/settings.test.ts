import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ParameterContainer } from '../../parameters/container.ts';
import { QUADRUPED } from './robots/quadruped.ts';
import { declareSettings, loadSettings, readSettings, settingsFor } from './settings.ts';

function read(content, robot = QUADRUPED) {
  const container = declareSettings(new ParameterContainer(), robot);
  loadSettings(container, content, 'run.yaml');
  return readSettings(container);
}

it("a file changes some of a robot's defaults, however it was saved", () => {
  const text =
    '# A short run\nbatch_size: 64\nlearning_rate: 1e-3\nloss: Cloning\niterations: 2e4\n';
  const changes = { batchSize: 64, learningRate: 0.001, loss: 'cloning', iterations: 20_000 };
  const marked = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const content of [text, Buffer.from(marked), Buffer.from(marked, 'utf16le')])
    expect(read(content)).toEqual(settingsFor(QUADRUPED, changes));
  expect(read('')).toMatchObject(QUADRUPED.defaults);
});

it.each([
  ['batchsize: 64', 'batchsize'],
  ['batch_size: 0', 'batch_size'],
  ['batch_size: 1.5', 'batch_size'],
  ['batch_size: [1, 2]', 'batch_size'],
  ['learning_rate: fast', 'learning_rate'],
  ['learning_rate: -0.1', 'learning_rate'],
  ['learning_rate: .nan', 'learning_rate'],
  ['learning_rate: 0,01', 'learning_rate'],
  ['learning_rate:', 'learning_rate'],
  ['iterations: 1e99', 'iterations'],
  ['family: transformer', 'family'],
  ['synchronous: 3', 'synchronous'],
  ['data: {tasks: 3}', 'data/tasks'],
  ['tasks: {dtype: double, value: 0.5}', 'tasks'],
])('%s is refused by name and line', (line, name) => {
  expect(() => read(`seed: 1\n${line}\n`)).toThrow(new RegExp(`^run\\.yaml:2:.*${name}`));
});

it('a robot that has no engine is refused one', () => {
  expect(() => read('simulator: engine', { defaults: {} })).toThrow(/simulator/);
});

it('a faulty setting from code is refused by name', () => {
  expect(() => settingsFor(QUADRUPED, { batchSize: NaN })).toThrow(/batch_size/);
  expect(() => settingsFor(QUADRUPED, { batches: 3 })).toThrow(/batches/);
});

it('the manual lists every setting', () => {
  const manual = readFileSync('docs/training.md', 'utf8');
  const names = declareSettings(new ParameterContainer(), QUADRUPED).parameterNames();
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

it('takes each setting up to the bounds that the manual gives, and none past them', () => {
  const rows = readFileSync('docs/training.md', 'utf8').matchAll(
    /^\| `(\w+)` +\|[^|]+\|[^|]+\| (?:(\S+) to )?(\d\S*|32 bits) +\|/gm,
  );
  const POWERS = { '10⁻⁸': 1e-8, '10⁶': 1e6, '10⁸': 1e8, '32 bits': 2 ** 32 - 1 };
  const number = (text) => POWERS[text] ?? Number(text.replaceAll(',', ''));
  const bounds = Array.from(rows).flatMap(([, name, least, most]) => [
    [name, number(most), 1],
    ...(least ? [[name, number(least), -1]] : []),
  ]);
  expect(bounds).toHaveLength(22);
  for (const [name, bound, outward] of bounds) {
    const past = bound + outward * (bound > 10 ? 1 : bound / 10);
    read(`${name}: ${bound}`);
    expect(() => read(`${name}: ${past}`)).toThrow(
      new RegExp(`${name}.* ${past} is (above|below)`),
    );
  }
});
