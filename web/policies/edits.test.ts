import { expect, it } from 'vitest';
import { checkManifest } from '../../worker/learning/policy/check-manifest.ts';
import { PRESETS } from '../../worker/learning/policy/presets.ts';
import {
  moved,
  parseNumbers,
  parseWords,
  withEntry,
  withJoints,
  withLayout,
  withValue,
} from './edits.ts';

const GO1 = PRESETS['go1-joystick'];

it.each([
  ['0.25', [0.25]],
  ['0,25', [0.25]],
  ['−1, 1', [-1, 1]],
  ['1,2,3', [1, 2, 3]],
  ['(0.1,-1.8)', [0.1, -1.8]],
  ['[2. 2.\t1e-2]', [2, 2, 0.01]],
])('reads %s as numbers', (text, numbers) => {
  expect(parseNumbers(text)).toEqual(numbers);
});

it('refuses words among numbers, and reads names as Python prints them', () => {
  expect(() => parseNumbers('1 two')).toThrow(RangeError);
  expect(parseWords("['hip', 'knee']")).toEqual(['hip', 'knee']);
});

it('removes a mapping with its last entry', () => {
  const stated = withValue(GO1, ['tensors', 'action'], 'out');
  expect(stated.tensors).toEqual({ action: 'out' });
  expect(withValue(stated, ['tensors', 'action'], undefined)).toStrictEqual(GO1);
});

it('has a layout only while a term has a history', () => {
  const long = withLayout(withValue(GO1, ['observations', 0, 'history'], 3));
  expect(checkManifest(long).history).toEqual({ layout: 'byTerm', order: 'oldestFirst' });
  expect(withLayout(withValue(long, ['observations', 0, 'history'], undefined))).toEqual(GO1);
});

it('moves and removes a joint with all its numbers', () => {
  const stiff = withEntry(GO1, ['action', 'kp'], 2, 50, 0);
  const { joints, defaultPose, action, physics } = withJoints(stiff, (list) =>
    moved(list, 2, 0).slice(0, 2),
  );
  expect(joints).toEqual(['FR_calf_joint', 'FR_hip_joint']);
  expect(defaultPose).toEqual([-1.8, 0.1]);
  expect(action).toMatchObject({ kp: [50, 35], kd: 0, maxEffort: [35.55, 23.7] });
  expect(physics!.friction).toEqual([1, 0.3]);
  expect(withEntry(stiff, ['action', 'kp'], 2, 35, 0)).toEqual(GO1);
});
