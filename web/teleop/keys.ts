// The driving keys, by their place on the keyboard and not by their letter.
import type { Vec3 } from '../../worker/math/spatial.ts';

const AXES = new Map<string, Vec3>([
  ['KeyW', [1, 0, 0]],
  ['KeyS', [-1, 0, 0]],
  ['KeyA', [0, 0, 1]],
  ['KeyD', [0, 0, -1]],
  ['KeyQ', [0, 1, 0]],
  ['KeyE', [0, -1, 0]],
  ['ArrowUp', [1, 0, 0]],
  ['ArrowDown', [-1, 0, 0]],
  ['ArrowLeft', [0, 0, 1]],
  ['ArrowRight', [0, 0, -1]],
]);

export const TAKES_TEXT =
  'input:not([type=range], [type=checkbox]), select, textarea, [contenteditable], dialog *';
const TAKES_ARROWS = 'input[type=range], [role=treeitem], [role=tab], [role=slider]';

type Keystroke = Pick<KeyboardEvent, 'code' | 'ctrlKey' | 'altKey' | 'metaKey' | 'shiftKey'>;

export function isModified({ ctrlKey, altKey, metaKey }: Keystroke): boolean {
  return ctrlKey || altKey || metaKey;
}

/** Forward, left and yaw, or nothing if this keystroke is not for driving. */
export function axesOfKey(
  key: Keystroke,
  focusIn: (selector: string) => boolean,
  shiftIsDeadman = false,
): Vec3 | undefined {
  const axes = AXES.get(key.code);
  if (!axes || isModified(key) || focusIn(TAKES_TEXT)) return undefined;
  // With Shift, the arrows orbit the camera.
  const orbits = key.shiftKey && !shiftIsDeadman;
  const taken = key.code.startsWith('Arrow') && (orbits || focusIn(TAKES_ARROWS));
  return taken ? undefined : axes;
}

export function focusOf({ target }: Event): (selector: string) => boolean {
  return (selector) => target instanceof Element && target.matches(selector);
}
