import { expect, it } from 'vitest';
import { broken, offered, PARTS, recorded } from './record.ts';

it.each(Object.keys(PARTS))('the %s is as recorded', async (part) => {
  const [before, now] = [recorded(part), await offered(part)];
  expect(broken(before, now), 'This breaks a promise').toEqual([]);
  const added = now.filter((line) => !before.includes(line));
  expect(added, 'If this is to be a promise, run "npm run promises"').toEqual([]);
});

it.each([
  ['A.f(x: number): void', 'A.f(y: number): void', true],
  ['A.f(x: number): void', 'A.f(x?: number, more?: B): void', true],
  ['A.f(): void', 'A.f(more?: B): void', true],
  ['A.f(): { a: B; }', 'A.f(): { a: B; c?: D; }', true],
  ['A.f(x: number): void', 'A.f(x: number, more: B): void', false],
  ['A.f(x?: number): void', 'A.f(x: number): void', false],
  ['A.f(x: number): void', 'A.f(x: string): void', false],
  ['A.f(x: number): B', 'A.f(x: number): B | undefined', false],
  ['A.size: number', 'A.length: number', false],
  ['sultana robot --id NAME', 'sultana robot --id', false],
  ['p/msg/M: int32 a', 'p/msg/M: int32 a, int32 b', false],
])('%s is kept by %s: %s', (promise, now, isKept) => {
  expect(broken([promise], [now])).toEqual(isKept ? [] : [`gone: ${promise}`]);
});

it('takes a new option, unless it is required', () => {
  const before = ['AOptions.a?: B'];
  expect(broken(before, [...before, 'AOptions.c?: B'])).toEqual([]);
  expect(broken(before, [...before, 'AOptions.c: B'])).toEqual(['now required: AOptions.c: B']);
});
