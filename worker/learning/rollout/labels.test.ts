import { expect, it } from 'vitest';
import { Observer } from '../policy/observer.ts';
import { policyLabels } from './labels.ts';

it.each([
  ['byTerm', 'oldestFirst'],
  ['byTerm', 'newestFirst'],
  ['byFrame', 'oldestFirst'],
  ['byFrame', 'newestFirst'],
])('labels each number where the observer puts it: %s, %s', (layout, order) => {
  const manifest = {
    joints: ['hip', 'knee'],
    observations: [
      { term: 'jointPositions', history: 2 },
      { term: 'baseHeight', history: 3 },
    ],
    history: { layout, order },
    action: { kind: 'position' },
  };
  const input = new Float32Array(7);
  let call = 0;
  const observer = new Observer(
    manifest,
    input,
    ({ term }) =>
      () =>
        term === 'baseHeight' ? [call] : [10 + call, 20 + call],
  );
  while (++call <= 3) observer.observe();

  const named = policyLabels(manifest).observation.map(({ group, name }, i) => [
    `${group} ${name}`,
    input[i],
  ]);
  expect(Object.fromEntries(named)).toEqual({
    'jointPositions hip': 13,
    'jointPositions knee': 23,
    'jointPositions (t−1) hip': 12,
    'jointPositions (t−1) knee': 22,
    'baseHeight 0': 3,
    'baseHeight (t−1) 0': 2,
    'baseHeight (t−2) 0': 1,
  });
});
