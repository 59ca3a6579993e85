// The manual's programs run against the built package, and print what their comments say.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

it.each([
  'README.md',
  'docs/library.md',
  'docs/parameters.md',
  'docs/network.md',
  'docs/sensors.md',
  'docs/raft.md',
])('the example in %s runs', (page) => {
  const [, program] = /```js\n(.*?)```/s.exec(readFileSync(page, 'utf8'));
  const [, promised] = /console\.log\(.*\); \/\/ (.*)/.exec(program);
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    input: program,
    encoding: 'utf8',
  });
  expect(printed.replace(/\p{Cc}\[\d+m/gu, '').trim()).toBe(promised);
});
