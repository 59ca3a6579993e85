import { expect, it } from 'vitest';
import { axesOfKey } from './keys.ts';
import { Pilot, REPEAT_MS, STALL_MS } from './pilot.ts';

const key = (code, modifiers = {}, focus = '') =>
  axesOfKey(
    { code, ctrlKey: false, altKey: false, metaKey: false, shiftKey: false, ...modifiers },
    (selector) => focus !== '' && selector.includes(focus),
  );

function holding(...codes) {
  const pilot = new Pilot();
  for (const code of codes) pilot.press(code, 'keyboard', { axes: key(code)! });
  return pilot;
}

it('adds keys up, but makes neither two forward keys nor a diagonal faster than one', () => {
  expect(holding('KeyW', 'KeyD').intent.axes).toEqual([1, 0, -1]);
  expect(holding('KeyW', 'ArrowUp').intent.axes).toEqual([1, 0, 0]);
  expect(holding('KeyW', 'KeyS').intent.axes).toEqual([0, 0, 0]);
  const [forward, left] = holding('KeyW', 'KeyQ').intent.axes;
  expect(forward).toBeCloseTo(Math.SQRT1_2);
  expect(left).toBeCloseTo(Math.SQRT1_2);
});

it('leaves keys to fields, shortcuts, sliders and the camera', () => {
  expect(key('KeyW', {}, 'textarea')).toBeUndefined();
  expect(key('KeyW', {}, 'dialog *')).toBeUndefined();
  for (const modifier of ['ctrlKey', 'altKey', 'metaKey'])
    expect(key('KeyD', { [modifier]: true })).toBeUndefined();
  expect(key('ArrowUp', { shiftKey: true })).toBeUndefined();
  expect(key('ArrowUp', {}, '[role=treeitem]')).toBeUndefined();
  expect(key('KeyW', {}, '[role=treeitem]')).toEqual([1, 0, 0]);
});

it('obeys only the device that was pressed last, of those that ask for something', () => {
  const pilot = holding('KeyW');
  pilot.press('stick', 'touch', { axes: [0, 0, 0] });
  expect(pilot.intent).toMatchObject({ device: 'keyboard', axes: [1, 0, 0] });
  pilot.move('stick', { axes: [0, 0.5, 0] });
  expect(pilot.intent).toMatchObject({ device: 'touch', axes: [0, 0.5, 0] });
  pilot.interrupt('touch');
  expect(pilot.intent).toMatchObject({ device: 'keyboard', axes: [1, 0, 0] });
});

it('ignores a control that was held through an interruption, until it is pressed anew', () => {
  const pilot = holding('KeyW');
  pilot.interrupt();
  pilot.move('KeyW', { axes: [1, 0, 0] });
  expect(pilot.intent).toEqual({ axes: [0, 0, 0], joints: [] });
  pilot.press('KeyW', 'keyboard', { axes: [1, 0, 0] });
  expect(pilot.intent.axes).toEqual([1, 0, 0]);
});

it('sends a change at once, and the same again only when it is due', () => {
  const pilot = holding('KeyW');
  expect(pilot.poll(0)?.axes).toEqual([1, 0, 0]);
  expect(pilot.poll(REPEAT_MS - 1)).toBeUndefined();
  expect(pilot.poll(REPEAT_MS)?.axes).toEqual([1, 0, 0]);
  pilot.release('KeyW');
  expect(pilot.poll(REPEAT_MS + 1)?.axes).toEqual([0, 0, 0]);
});

it('lets a release in first after a stall, and still drives on a page that always stalls', () => {
  const pilot = holding('KeyW');
  const sent = [0, 1, 2, 3].map((n) => pilot.tick(n * (STALL_MS + 1)) !== undefined);
  expect(sent).toEqual([true, false, true, false]);
});
