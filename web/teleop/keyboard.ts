import { isReplaying } from '../rollouts/runs.ts';
import { usePeer } from '../store/network.ts';
import { holds, press, release, releaseDevice, useDriving } from './driving.ts';
import { axesOfKey, focusOf, isModified, TAKES_TEXT } from './keys.ts';

/**
 * The keys whose release has not been seen. `repeat` is not enough: on some systems, the first
 * event of a held key after the page gets the focus back looks like a press.
 */
const down = new Set<string>();

function showHeldOver(heldOver: boolean): void {
  if (heldOver !== useDriving.getState().heldOver) useDriving.setState({ heldOver });
}

function onKeyDown(event: KeyboardEvent): void {
  // While Command is down, a Mac reports no other key's release.
  if (isModified(event)) return releaseDevice('keyboard');
  const { code, repeat } = event;
  const axes = axesOfKey(event, focusOf(event));
  if (!axes || !usePeer.getState().connection || isReplaying()) return;
  // No shortcut hears of it, whatever letter this layout puts on the key.
  event.preventDefault();
  event.stopPropagation();
  if (repeat || down.has(code)) showHeldOver(!holds(code));
  else press(code, 'keyboard', { axes });
  down.add(code);
}

function onKeyUp({ code }: KeyboardEvent): void {
  release(code);
  if (down.delete(code)) showHeldOver(false);
}

export function followKeyboard(): void {
  addEventListener('keydown', onKeyDown, { capture: true });
  addEventListener('keyup', onKeyUp, { capture: true });
  addEventListener('focusin', (event) => focusOf(event)(TAKES_TEXT) && releaseDevice('keyboard'));
}
