import { expect, it } from 'vitest';
import { DEFAULT_SETTINGS, withChanges } from './settings.ts';

it('takes its own defaults, and no change from undefined', () => {
  expect(withChanges(DEFAULT_SETTINGS, DEFAULT_SETTINGS).cameraSpeed).toBe(3);
  expect(withChanges(DEFAULT_SETTINGS, { gamma: undefined })).toEqual(DEFAULT_SETTINGS);
});

it.each([
  [{ fog: 1 }, 'There is no view setting "fog"'],
  [{ cameraSpeed: 31 }, 'cameraSpeed must be from 0.1 to 30, not 31'],
  [{ gamma: NaN }, 'gamma must be a finite number'],
  [{ shapes: true }, 'shapes must be one of visual, collision, both, not true'],
  [{ shadows: 'yes' }, 'shadows must be true or false'],
  [{ background: 'bleu' }, 'background must be a colour'],
  [{ background: [1, 2] }, 'background must be a colour'],
  [{ background: null }, 'background must be a colour'],
  [{ groundTexture: 'grass.png' }, 'groundTexture must be an image'],
  [{ shadowCenter: [1, 2] }, 'shadowCenter must have 3 entries'],
  [{ near: 2000 }, 'near, 2000, must be less than far, 1000'],
])('refuses %o', (changes, message) => {
  expect(() => withChanges(DEFAULT_SETTINGS, changes)).toThrow(message);
});
