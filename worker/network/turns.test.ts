import { expect, it } from 'vitest';
import { takeTurns } from './turns.ts';

it('does one piece a turn, in order, and a piece that is given again goes last', () => {
  const [loop, done] = [[], []];
  const defer = takeTurns((turn) => loop.push(turn));
  const a = () => done.push('a') === 1 && defer(a);
  const b = () => done.push('b');
  for (const work of [a, b, a]) defer(work);

  for (const expected of [['a'], ['a', 'b'], ['a', 'b', 'a']]) {
    expect(loop).toHaveLength(1);
    loop.shift()();
    expect(done).toEqual(expected);
  }
  expect(loop).toEqual([]);
});

it('goes on after a piece that throws', () => {
  const [loop, done] = [[], []];
  const defer = takeTurns((turn) => loop.push(turn));
  defer(() => JSON.parse(''));
  defer(() => done.push('b'));
  expect(loop.shift()).toThrow(SyntaxError);
  loop.shift()();
  expect(done).toEqual(['b']);
});
